#pragma once

#include "data/covariates.hpp"
#include "studies/panel/cells.hpp"

namespace bnnw::internal {

/// The covariates of a cohort and of all that it may be compared with, as they were at its base.
class CohortCovariates {
 public:
  CohortCovariates(const Panel& panel, Batch frame);

  [[nodiscard]] const std::vector<std::string>& names() const { return covariates_.names; }
  /// One of those, standardised, for each unit of a batch.
  [[nodiscard]] Vector column(Size index, const Batch& batch) const;
  /// What a batch's changes are regressed on: the columns, and the trends that the learners predict
  /// from the comparison units alone, where those are enough.
  [[nodiscard]] std::vector<Vector> regressors(const Batch& batch);

 private:
  [[nodiscard]] Vector learnTrend(RowsView periods) const;

  const Panel& panel_;
  Batch frame_;
  Sample sample_;
  Covariates covariates_;
  /// By unit, its row in the frame.
  Rows rowOf_;
  /// For each side that has one.
  std::optional<std::vector<Vector>> trends_;
};

/// Each cell's mean change among the treated, less what a regression among the comparison units
/// predicts for them. Nothing is learned from the treated, so one is enough. Without regressors it
/// is the plain difference in differences.
BatchFit regressCells(const Panel& panel, const Batch& batch, std::vector<Vector> regressors);

}  // namespace bnnw::internal
