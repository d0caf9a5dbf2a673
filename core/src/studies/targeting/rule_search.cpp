#include "studies/targeting/rule_search.hpp"

#include <algorithm>

namespace bnnw::internal {
namespace {

/// For each axis, a row for each place: the totals of `gains` over some rows.
using AxisTotals = std::vector<Matrix>;

void addRow(double* to, const double* from, Size count, double factor = 1) {
  for (Size k = 0; k < count; ++k) to[k] += factor * from[k];
}

/// The best branch that spends at most 0, 1, ... `parts` parts of the budget.
std::vector<RuleBranch> bestBranches(const AxisTotals& totals, double penalty, double budget,
                                     Size parts) {
  std::vector<RuleBranch> best(parts + 1);
  const Size width = totals[0].columns;
  for (Size axis = 0; axis < totals.size(); ++axis) {
    const Matrix& own = totals[axis];
    std::array<Vector, 2> sides{Vector(width), combineRows(own, Vector(own.rows, 1))};
    for (Size at = 0; at < own.rows; ++at) {
      // Each bit says whether a side is treated.
      for (const unsigned treats : {0U, 2U, 1U, 3U}) {
        RuleBranch branch{at > 0 ? -penalty : 0, {axis, at}};
        double share = 0;
        for (Size side = 0; side < 2; ++side) {
          if (((treats >> side) & 1U) == 0) continue;
          const Vector& sums = sides[side];
          branch.actions[side] =
              static_cast<Size>(std::max_element(sums.begin() + 1, sums.end()) - sums.begin());
          branch.gain += sums[branch.actions[side]];
          share += sums[0];
        }
        const auto spent = static_cast<Size>(
            std::clamp(std::ceil(share / budget * static_cast<double>(parts) - 1e-9), 0.0, 1e9));
        if (spent <= parts && branch.gain > best[spent].gain) best[spent] = branch;
      }
      addRow(sides[0].data(), own[at], width);
      addRow(sides[1].data(), own[at], width, -1);
    }
  }
  for (Size k = 1; k <= parts; ++k) {
    if (best[k - 1].gain >= best[k].gain) best[k] = best[k - 1];
  }
  return best;
}

}  // namespace

RuleTree searchRules(const std::vector<OrderedBins>& axes, const Matrix& gains, double penalty,
                     const TargetingOptions& options) {
  const Size parts = options.budget < 1 ? 200 : 0;
  const auto placeOf = [&](Size axis, Size row) {
    return axes[axis].placeOf[axes[axis].column->binOf[row]];
  };
  // Moves a row's gains into, or out of, the totals.
  const auto move = [&](AxisTotals& totals, Size row, double factor) {
    for (Size axis = 0; axis < axes.size(); ++axis)
      addRow(totals[axis][placeOf(axis, row)], gains[row], gains.columns, factor);
  };
  AxisTotals none;
  none.reserve(axes.size());
  for (const OrderedBins& axis : axes) none.emplace_back(axis.bins.size(), gains.columns);
  AxisTotals all = none;
  for (Size row = 0; row < gains.rows; ++row) move(all, row, 1);

  RuleTree best{{}, {RuleBranch{0, {}}, bestBranches(all, penalty, options.budget, parts).back()}};
  double most = best.branches[1].gain;
  for (Size axis = 0; axis < axes.size() && options.depth > 1; ++axis) {
    std::vector<Rows> rowsAt(axes[axis].bins.size());
    for (std::uint32_t row = 0; row < gains.rows; ++row) rowsAt[placeOf(axis, row)].push_back(row);
    AxisTotals below = none;
    AxisTotals above = all;
    for (Size at = 1; at < rowsAt.size(); ++at) {
      for (const auto row : rowsAt[at - 1]) {
        move(below, row, 1);
        move(above, row, -1);
      }
      const auto left = bestBranches(below, penalty, options.budget, parts);
      const auto right = bestBranches(above, penalty, options.budget, parts);
      for (Size spent = 0; spent <= parts; ++spent) {
        const double gain = left[spent].gain + right[parts - spent].gain - penalty;
        // Rounding must not choose between two ways to write one rule.
        if (gain <= most + 1e-6 * penalty) continue;
        most = gain;
        best = {{axis, at}, {left[spent], right[parts - spent]}};
      }
    }
  }
  return best;
}

}  // namespace bnnw::internal
