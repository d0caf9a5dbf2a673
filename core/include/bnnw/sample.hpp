#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bnnw/panel.hpp"

namespace bnnw {

/// A named column, as long as the sample's treatment. NaN marks a missing value.
struct Column {
  std::string name{};
  std::vector<double> values{};
  /// If given, the column holds categories, and its values index this list.
  std::vector<std::string> levels{};
};

/// A table as numbers. Covariates and outcomes may be missing, as NaN.
struct Sample {
  std::vector<double> treatment{};
  std::vector<double> outcome{};
  /// Column after column, each as long as `treatment`.
  std::vector<double> covariates{};
  /// Positive sampling weights, or empty.
  std::vector<double> weights{};
  /// Rows with the same number are one cluster. Empty for independent rows.
  std::vector<int> clusters{};

  /// Names appear in messages and diagnostics. Covariates default to "x1", "x2", ...
  std::string treatmentName = "treatment";
  std::string outcomeName = "outcome";
  std::vector<std::string> covariateNames{};
  /// If given, the treatment is discrete and its values index this list.
  std::vector<std::string> levelNames{};
  /// The named level that plainly means that nothing was done, if one does. Among numbers it is 0.
  std::optional<int> controlLevel{};
  /// If given, a list for each covariate. One with levels is a category, and its values index its
  /// list. Of two levels the second gets the indicator.
  std::vector<std::vector<std::string>> covariateLevels{};
  /// How many independent people each row stands for: whole numbers from 1, or empty.
  std::vector<double> frequency{};
  /// Outcomes after the first. Each may be missing in rows of its own, and their draws are joint.
  std::vector<Column> furtherOutcomes{};
  /// If given, the outcome is a length of follow-up, and this says how that ended: 0 by censoring,
  /// 1 by the event, and 2 by a competing event.
  std::vector<int> status{};
  /// As `Column::levels`, for the first outcome. Each category's share is then an outcome, named
  /// "outcome=level".
  std::vector<std::string> outcomeLevels{};

  /// A survey's strata, numbered from 0, or empty. Clusters are read within them.
  std::vector<int> strata{};
  /// For a subpopulation: how many clusters, or else rows, each stratum has in the whole survey.
  std::vector<int> stratumSizes{};
  /// The blocks within which the treatment was randomised, as categories.
  Column blocks{};
  /// Or each row's known chance of the level that is not the control (else the higher one). With
  /// over two levels it is the chance of the level that the row got.
  Column probability{};
  /// A column of two values that moves the treatment, and reaches the outcome in no other way.
  /// Effects are then the compliers'. Of two levels the first is the one without encouragement.
  Column instrument{};
  PanelColumns panel{};
  /// The names of covariates that hold days since 1970. Learners also see their calendar parts.
  std::vector<std::string> dates{};
};

}  // namespace bnnw
