#pragma once

#include <optional>
#include <string>
#include <vector>

namespace bnnw {

/// The columns that make a sample a panel. Its treatment then either has two values, and says
/// whether the unit is treated in that period, or holds each unit's first treated time: 0, NaN or a
/// time after the last if it has none.
struct PanelColumns {
  /// Each row's unit, numbered from 0. Empty if the sample is no panel.
  std::vector<int> units{};
  /// Each row's time. Every different value is a period.
  std::vector<double> times{};
  std::string unitName = "unit";
  std::string timeName = "time";
  /// For messages, if given: a label for each unit, and for each period in ascending order.
  std::vector<std::string> unitLabels{};
  std::vector<std::string> timeLabels{};
};

/// Whom a cohort is compared with: the units that are never treated, or all that are not yet.
enum class PanelComparison { Never, NotYet };

/// An average effect on the treated. Only `estimate` is set where the draws say nothing.
struct PanelEffect {
  double estimate = 0;
  std::optional<double> stdError{};
  std::optional<double> lower{};
  std::optional<double> upper{};
  /// A band that holds for all rows of its table at once.
  std::optional<double> bandLower{};
  std::optional<double> bandUpper{};
  /// The treated units that it rests on.
  int units = 0;
};

struct PeriodEffect : PanelEffect {
  /// 0 is the first treated period. Changes are measured from the one before, whose effect is 0.
  int period = 0;
};

struct CohortEffect : PanelEffect {
  /// The time at which its units are first treated.
  double cohort = 0;
};

/// How the comparison units were made like the cohort: by the chosen method, by a regression on
/// those units alone, or not at all, as no covariate varies.
enum class CellAdjustment { Weighting, Regression, None };

struct CellEffect : CohortEffect {
  double time = 0;
  int period = 0;
  int comparisonUnits = 0;
  /// The cohort's mean before treatment, plus the mean change of the units that are seen at both
  /// times. Less `estimate`, it is the path of the comparison.
  double observed = 0;
  CellAdjustment adjustment = CellAdjustment::None;
};

/// Wald's test of every earlier cell, or for small cohorts that of the largest earlier period.
enum class TrendTest { Wald, Largest };

struct PreTrends {
  /// Of parallel trends before treatment. Empty without draws, or with only one period before.
  std::optional<double> pValue{};
  std::optional<TrendTest> test{};
  /// The steady gap in trend, per period, that would bring the overall effect to zero, and that
  /// would bring its interval to zero.
  double drift = 0;
  std::optional<double> driftAtLimit{};
  /// The largest gap in trend between two periods before treatment.
  std::optional<double> largestStep{};
  /// The multiples of that step which would do the same, if every later step were so large.
  std::optional<double> breakdown{};
  std::optional<double> breakdownAtLimit{};
};

struct PanelSummary {
  int units = 0;
  int periods = 0;
  /// The rows that are in some cell.
  int rows = 0;
  int neverTreated = 0;
  /// Units that are in no cell, such as those that are treated from the start.
  int leftOut = 0;
  /// Whether the treatment column holds the first treated time.
  bool holdsFirstTreated = false;
};

}  // namespace bnnw
