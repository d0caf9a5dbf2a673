#pragma once

#include "bnnw/options.hpp"
#include "inference/functionals.hpp"
#include "studies/panel/table.hpp"

namespace bnnw::internal {

// A *cell* is a cohort's effect in one period (Callaway and Sant'Anna): the change in its outcome
// since its *base*, the period before its first treated one, less that of like untreated units.

/// With fewer than this on a side, intervals are rough.
constexpr Size fewClusters = 20;

/// The cells of a cohort that have the same units, and so can have the same weights.
struct Batch {
  [[nodiscard]] Size base() const { return cohort - 1; }
  [[nodiscard]] RowsView treatedUnits() const { return RowsView(units).first(treated); }
  [[nodiscard]] RowsView comparisonUnits() const { return RowsView(units).subspan(treated); }
  [[nodiscard]] Size treatedPeriods() const;
  /// Its treated periods and then its earlier ones, as far as it has any. Covariates may bear on
  /// trends in another way on each side, so each has a change of its own to learn.
  [[nodiscard]] std::vector<RowsView> sides() const;

  /// The first treated period.
  Size cohort = 0;
  /// The treated come first.
  Rows units;
  Size treated = 0;
  /// How many independent ones each side has.
  Size treatedClusters = 0;
  Size comparisonClusters = 0;
  Rows periods{};
  /// If it is one of the study's comparisons: the place of its first side's answer.
  std::optional<Size> answer{};
};

struct Cell {
  [[nodiscard]] bool isTreated() const { return period >= batch->cohort; }

  const Batch* batch = nullptr;
  Size period = 0;
  Statistic effect;
  /// The sum of the weights of its treated units.
  Statistic mass;
  /// With few clusters on one side: in each draw, the error of one cluster from the other.
  Vector borrowed{};
};

/// Both go with the units of a batch.
struct BatchFit {
  std::vector<Cell> cells;
  /// Each side's add up to 1.
  Vector weights;
  CellAdjustment adjustment = CellAdjustment::None;
};

/// What every part of a panel's analysis reads.
struct Panel {
  /// Throws `Error` for a panel that cannot be used.
  Panel(const Sample& given, const Options& options);

  /// The cells among some units, cohort after cohort. A cohort without a treated cell has none.
  [[nodiscard]] std::vector<Batch> batchesOf(RowsView units) const;
  /// A cohort and all that it may be compared with, as far as they are seen at its base.
  [[nodiscard]] Batch frameOf(RowsView units, Size cohort) const;
  /// For each unit of a batch.
  [[nodiscard]] Vector changes(const Batch& batch, Size period) const;
  /// For each unit: the mean of its changes to those of `periods` in which it can be compared.
  [[nodiscard]] Vector meanChanges(const Batch& batch, RowsView periods) const;
  /// The sampling weights of a batch's units, so scaled that each side's add up to 1.
  [[nodiscard]] Vector sharesOf(const Batch& batch) const;
  /// Draws of estimates whose errors are sums over `units`. Each has an influence for each.
  [[nodiscard]] std::vector<Statistic> drawn(RowsView units, VectorView estimates,
                                             const std::vector<Vector>& influences) const;
  [[nodiscard]] Statistic massOf(const Batch& batch) const;

  PanelTable table;
  /// Of the units.
  Sampling sampling;
  /// As they are used.
  Options settings;
};

}  // namespace bnnw::internal
