#pragma once

#include <vector>

#include "data/dataset.hpp"
#include "data/random.hpp"

namespace bnnw::internal {

/// Two disjoint sets of rows, each ascending.
struct Split {
  Rows training;
  Rows heldOut;
};

/// One partition of the rows into folds, stratified by level or dose. See `Sampling::foldUnits`.
class Folds {
 public:
  Folds(const Dataset& data, Size repeat);

  [[nodiscard]] Size repeat() const { return repeat_; }
  [[nodiscard]] Size count() const { return rows_.size(); }
  [[nodiscard]] Size sampleRows() const { return foldOf_.size(); }
  [[nodiscard]] const Rows& rows(Size fold) const { return rows_[fold]; }
  [[nodiscard]] Split split(Size fold) const;

 private:
  Size repeat_;
  std::vector<Rows> rows_;
  std::vector<std::uint8_t> foldOf_;
};

/// Holds out one in `parts` of the units that `rows` belong to, as positions within `rows`.
Split holdOut(const Dataset& data, RowsView rows, Size parts, Random& random);

/// At most `most` of the positions below `count`, drawn without replacement, in ascending order.
Rows subsample(Size count, Size most, Random& random);

}  // namespace bnnw::internal
