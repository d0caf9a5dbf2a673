#pragma once

#include <cmath>

#include "data/sampling.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {

/// A panel by unit and period, whatever the order of its rows. An *entry* is the mean of the rows
/// that one unit has in one period.
class PanelTable {
 public:
  /// Throws `Error` for a panel that cannot be used. `untreated` is the treatment's value for that,
  /// if it is not evident.
  PanelTable(const Sample& given, std::optional<double> untreated);

  [[nodiscard]] Size units() const { return firstTreated.size(); }
  [[nodiscard]] Size periods() const { return times.size(); }
  [[nodiscard]] bool isNeverTreated(Size unit) const { return firstTreated[unit] == periods(); }
  /// The place in `entries`, or `none`.
  [[nodiscard]] std::uint32_t entry(Size unit, Size period) const {
    return entryAt_[unit * periods() + period];
  }
  /// NaN where it was not observed.
  [[nodiscard]] double outcome(Size unit, Size period) const {
    return entry(unit, period) == none ? NAN : entries.outcome[entry(unit, period)];
  }
  [[nodiscard]] bool isSeen(Size unit, Size period) const {
    return !std::isnan(outcome(unit, period));
  }
  [[nodiscard]] Size firstPeriodOf(Size unit) const;
  /// A row for each unit, with its weight, its cluster, and its covariates in `period`, or else in
  /// its first.
  [[nodiscard]] Sample sampleOf(RowsView some, std::optional<Size> period) const;

  /// For messages.
  [[nodiscard]] std::string timeText(Size period) const;
  [[nodiscard]] std::string unitsText(RowsView some) const;

  static constexpr std::uint32_t none = UINT32_MAX;

  Vector times;
  /// Each period's number, which also counts the periods that no row has.
  std::vector<int> steps;
  /// Its weights are the mean of those of its rows.
  Sample entries;
  /// For each given row, or `none` if its treatment is unknown.
  Rows entryOfRow;

  /// By unit: a period, or their number for a unit that is never treated.
  Rows firstTreated;
  /// By unit: its weight in its first period, which treatment cannot have changed.
  Vector weights;
  /// By unit. Empty if each is its own.
  std::vector<int> clusters;

  bool holdsFirstTreated = false;
  /// The treatment's two values, or 0 and 1 if it holds times.
  double untreatedValue = 0;
  double treatedValue = 1;

 private:
  void findPeriods(VectorView given);
  void gatherEntries(const Sample& given, const std::vector<Rows>& rowsByUnit);
  void readSwitches(const Sample& given, const std::vector<Rows>& rowsByUnit);
  void readFirstTimes(const Sample& given, const std::vector<Rows>& rowsByUnit);
  void readClusters(const Sample& given, const std::vector<Rows>& rowsByUnit);
  /// The first period at or after a time.
  [[nodiscard]] std::uint32_t periodFrom(double time) const;

  PanelColumns names_;
  Rows entryAt_;
};

}  // namespace bnnw::internal
