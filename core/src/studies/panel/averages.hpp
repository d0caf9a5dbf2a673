#pragma once

#include "bnnw/result.hpp"
#include "studies/panel/cells.hpp"

namespace bnnw::internal {

using Cells = std::vector<const Cell*>;

/// An average of cells in which every treated unit and period counts by its weight. The cohorts'
/// sizes are estimates, so they vary in the draws too.
struct CellAverage {
  CellAverage(const Panel& panel, const Cells& cells);

  /// With few clusters the draws have no far tails, and their spread is noisy. Bands and tests of
  /// many effects then take Student's distribution, as if the effects were independent.
  [[nodiscard]] bool hasFewClusters() const { return degrees_ < fewClusters - 1; }
  /// The normal deviate that is as unlikely as the estimate, and the error that is as unlikely as
  /// a normal deviate.
  [[nodiscard]] double normalScore() const;
  [[nodiscard]] double errorAt(double score) const;

  Statistic effect;
  Size units = 0;
  /// The independent units on each side.
  Size treatedClusters = 0;
  Size comparisonClusters = 0;

 private:
  double degrees_ = 0;
  /// Before the draws were widened.
  double stdError_ = 0;
};

/// Those of the treated periods.
Cells treatedCells(const std::vector<BatchFit>& fits);

/// The mean outcome of the units and periods that some cells are about.
Statistic treatedMean(const Panel& panel, const Cells& cells);

/// Fills in `eventStudy`, `cohorts`, `cells` and `preTrends`.
void addPanelTables(const Panel& panel, const std::vector<BatchFit>& fits, const Statistic& overall,
                    Result& result);

}  // namespace bnnw::internal
