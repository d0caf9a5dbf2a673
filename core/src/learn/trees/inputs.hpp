#pragma once

#include "data/dataset.hpp"
#include "learn/trees/tree.hpp"

namespace bnnw::internal {

/// Rows and slots as the trees see them. The features are the covariates' columns, then the
/// categories, and last the treatment.
class TreeInputs {
 public:
  /// `further` columns come after the covariates'.
  TreeInputs(const Dataset& data, Size maxBins, bool usesTreatment,
             const std::vector<BinnedColumn>& further = {});

  [[nodiscard]] const BinnedRows& slots() const { return slots_; }
  [[nodiscard]] BinnedRows read(RowsView rows, bool withTreatment) const;
  /// The covariate that each feature was made from. Empty for a further column.
  [[nodiscard]] std::vector<std::string> sources() const;

 private:
  const Dataset& data_;

  std::vector<BinnedColumn> columns_;
  std::vector<unsigned> shifts_;
  std::vector<Size> bins_;
  std::vector<const Grouping*> categories_;
  /// For each of those, the bin of each level. The rarest share bin 0.
  std::vector<std::vector<std::uint8_t>> levelBins_;
  BinnedRows slots_;
};

}  // namespace bnnw::internal
