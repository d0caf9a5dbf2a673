#pragma once

#include <functional>

#include "data/random.hpp"
#include "learn/trees/grower.hpp"
#include "learn/trees/inputs.hpp"

namespace bnnw::internal {

/// Boosted trees that fit signals in sample. They need no held-out rows, since they go on only
/// while they find more than they would in shuffled ones.
class TreeFits {
 public:
  /// `further` are inputs beside the covariates, for all rows of the sample.
  TreeFits(const Dataset& data, RowsView rows, Random& random,
           const std::vector<BinnedColumn>& further = {});

  /// How many times more the best cuts of a few trees find in `residuals` than luck would. These go
  /// with the rows, as `Signals::Signal::values` do.
  double evidenceIn(Frame residuals);
  /// For every row of the sample.
  std::vector<float> fit(Frame residuals, Size maxTrees);

  [[nodiscard]] const TreeInputs& inputs() const { return inputs_; }

  /// For each input, what the cuts in it have gained.
  Vector gains;

 private:
  /// Adds a tree and takes it out of the residuals. Gives the shares of their squares that it
  /// found: with all its cuts, and with its best few.
  Double2 grow(Frame& residuals, std::vector<Tree>& trees);
  Double2 luckIn(const Frame& residuals);

  const Dataset& data_;
  Random& random_;

  TreeInputs inputs_;
  BinnedRows features_;
  Grower grower_;
};

/// Goes through all rows of the sample, a few hundred at a time.
void forBlocksOfRows(const Dataset& data, const std::function<void(RowsView)>& visit);

}  // namespace bnnw::internal
