#pragma once

#include <optional>
#include <string>
#include <vector>

namespace bnnw {

/// Which way the outcome should move.
enum class Preference { Higher, Lower };

struct LevelCost {
  /// As messages name it: the level's name, or its number.
  std::string level{};
  double cost = 0;
};

struct TargetingOptions {
  /// Of treating one row, on the outcome's scale.
  double cost = 0;
  /// In place of that, one for each level but the reference.
  std::vector<LevelCost> costs{};
  /// The largest share of the population that the rule may treat.
  double budget = 1;
  /// Of the rule: 1 or 2.
  int depth = 2;
  /// Those that predictions and the rule may use. Empty: all.
  std::vector<std::string> covariates{};
  Preference prefer = Preference::Higher;
};

/// A covariate, cut into bins. The last bin is for missing values.
struct ModelColumn {
  std::string column{};
  /// A number's bin is how many of these it reaches.
  std::vector<double> cuts{};
  /// A category's bin is its place here. The rarest share the last bin but one.
  std::vector<std::string> levels{};
};

/// A function of one of the model's columns, with a value for each bin.
struct ModelFactor {
  int column = 0;
  std::vector<double> values{};
};

/// A coefficient times the product of some of the model's factors.
struct ModelTerm {
  double treatment = 0;
  double coefficient = 0;
  std::vector<int> factors{};
};

/// A row's predicted effect of a level is the sum of that level's terms.
struct EffectModel {
  std::vector<ModelColumn> columns{};
  std::vector<ModelFactor> factors{};
  std::vector<ModelTerm> terms{};
};

/// Only `estimate` is set without draws.
struct Gain {
  double estimate = 0;
  std::optional<double> stdError{};
  std::optional<double> lower{};
  std::optional<double> upper{};
};

/// How much more than the average row the top `share` of the ranking gains.
struct GainPoint : Gain {
  double treatment = 0;
  double share = 0;
  std::optional<double> bandLower{};
  std::optional<double> bandUpper{};
};

/// The area under that curve (AUTOC).
struct GainArea : Gain {
  double treatment = 0;
  /// Of the test that the ranking is no better than chance. It agrees with the interval.
  std::optional<double> pValue{};
};

/// The observed effect in a fifth of the ranking. The first is predicted to gain most.
struct FifthEffect : Gain {
  double treatment = 0;
  int fifth = 0;
  double predicted = 0;
};

/// A covariate's share in the variation of the predictions.
struct EffectModifier {
  double treatment = 0;
  std::string covariate{};
  double share = 0;
};

/// It holds for a value within its limits or among its levels, and for a missing one if `missing`.
/// With neither limits nor levels, it only asks whether the value is missing.
struct RuleCondition {
  std::string column{};
  std::optional<double> atLeast{};
  std::optional<double> below{};
  std::vector<std::string> levels{};
  bool missing = false;
};

struct RuleLeaf {
  /// From the root down.
  std::vector<RuleCondition> conditions{};
  double treatment = 0;
  /// Of the population.
  double share = 0;
};

/// Gains are for each row of the population, less costs, on rows that did not choose the rule.
struct TreatmentRule {
  std::vector<RuleLeaf> tree{};
  /// Over treating no one.
  Gain value{};
  /// Over giving `everyone` to all.
  Gain overEveryone{};
  /// Over giving the same treatments to as many rows, at random.
  Gain overRandom{};
  /// The best single level but the reference.
  double everyone = 0;
  /// The level for each row.
  std::vector<double> choices{};
};

/// Tables have rows for each level but the reference. A gain is an effect, or minus the effect if
/// lower outcomes are preferred.
struct Targeting {
  /// For each of those levels in turn: each row's effect, from a learner that was not given the
  /// row. NaN for a row that was dropped, as its choice is.
  std::vector<std::vector<double>> predictions{};
  std::vector<GainPoint> curve{};
  std::vector<GainArea> areas{};
  std::vector<FifthEffect> fifths{};
  std::vector<EffectModifier> modifiers{};
  TreatmentRule rule{};
  /// For new rows: the average of the folds' models.
  EffectModel model{};
};

}  // namespace bnnw
