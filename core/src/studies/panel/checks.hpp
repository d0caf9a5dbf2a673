#pragma once

#include "results/summary.hpp"
#include "studies/panel/averages.hpp"
#include "studies/panel/regression.hpp"

namespace bnnw::internal {

/// Standardised differences between the cohorts and their comparisons, averaged as the overall
/// effect averages the cells.
class PooledBalance {
 public:
  void add(const Panel& panel, const CohortCovariates& covariates, const BatchFit& fit);
  [[nodiscard]] std::vector<Balance> rows(double treatment) const;

 private:
  std::vector<std::string> names_;
  /// Before and after weighting.
  std::vector<Double2> sums_;
  double mass_ = 0;
};

/// Warnings about the table as it was given.
std::vector<Warning> guardPanel(const Sample& given, const PanelTable& table);

/// Fills in `panel`, the rows' weights and their diagnostics, and warns of all that was left out.
void describePanel(const Panel& panel, const std::vector<BatchFit>& fits, Result& result);

/// Warns of what bears on the `overall` effect. The tables and the balance are in `result`.
void warnAboutCells(const Panel& panel, const std::vector<BatchFit>& fits,
                    const List<Answer>& answers, const CellAverage& overall, Result& result);

}  // namespace bnnw::internal
