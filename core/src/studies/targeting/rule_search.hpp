#pragma once

#include "studies/targeting/request.hpp"

namespace bnnw::internal {

/// A modifier's bins that hold rows, in the order along which a rule may cut them.
struct OrderedBins {
  const Modifier* column = nullptr;
  Rows bins;
  /// For each bin, its place among those.
  Rows placeOf;
};

/// Sends the rows whose place along `axis` is below `at` to side 0. With `at` 0 it is no cut.
struct RuleCut {
  Size axis = 0;
  Size at = 0;
};

/// A tree of one cut or none.
struct RuleBranch {
  double gain = -HUGE_VAL;
  RuleCut cut;
  /// For each side: 0 for the reference, or the column of the level in `gains`.
  std::array<Size, 2> actions{};
};

struct RuleTree {
  RuleCut root;
  std::array<RuleBranch, 2> branches;
};

/// The tree with the largest total gain, less `penalty` for each cut, among all that keep to the
/// depth and the budget. `gains` has each row's share of the population, and then what giving it
/// each level would add to that total.
RuleTree searchRules(const std::vector<OrderedBins>& axes, const Matrix& gains, double penalty,
                     const TargetingOptions& options);

}  // namespace bnnw::internal
