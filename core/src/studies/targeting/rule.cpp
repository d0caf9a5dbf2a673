#include "studies/targeting/rule.hpp"

#include <algorithm>

#include "studies/targeting/model.hpp"
#include "studies/targeting/rule_search.hpp"

namespace bnnw::internal {
namespace {

constexpr Size maxRuleColumns = 8;
/// What a cut must add to be worth reading, in standard deviations of the predictions.
constexpr double cutPenalty = 0.015;

/// Levels go by their best gain. Missing numbers go to the end whose gain is nearer theirs.
OrderedBins orderBins(const Modifier& column, const Matrix& gains) {
  Matrix totals(column.bins, gains.columns);
  Rows counts(column.bins);
  for (Size row = 0; row < gains.rows; ++row) {
    ++counts[column.binOf[row]];
    for (Size k = 0; k < gains.columns; ++k) totals[column.binOf[row]][k] += gains[row][k];
  }
  Vector keys;
  for (Size bin = 0; bin < column.bins; ++bin) {
    keys.push_back(*std::max_element(totals[bin] + 1, totals[bin] + gains.columns) /
                   std::max(totals[bin][0], 1e-300));
  }
  if (column.levels.empty()) {
    const Size missing = column.missingBin();
    const bool isLow =
        std::abs(keys[missing] - keys[0]) < std::abs(keys[missing] - keys[missing - 1]);
    for (Size bin = 0; bin < column.bins; ++bin) keys[bin] = static_cast<double>(bin);
    if (isLow) keys[missing] = -1;
  }
  OrderedBins ordered{&column, {}, Rows(column.bins)};
  for (const auto bin : ascendingOrder(keys)) {
    ordered.placeOf[bin] = static_cast<std::uint32_t>(ordered.bins.size());
    if (counts[bin] > 0) ordered.bins.push_back(bin);
  }
  return ordered;
}

RuleCondition conditionOf(const OrderedBins& axis, Size at, Size side) {
  const Modifier& column = *axis.column;
  const Size missing = column.missingBin();
  std::vector<bool> holds(column.bins);
  for (Size k = 0; k < axis.bins.size(); ++k) holds[axis.bins[k]] = (k >= at) == (side == 1);
  RuleCondition condition{column.column};
  condition.missing = holds[missing];
  for (Size k = 0; k < column.levels.size(); ++k) {
    if (holds[std::min(k, missing - 1)]) condition.levels.push_back(column.levels[k]);
  }
  if (column.levels.empty() && axis.bins[at - 1] != missing && axis.bins[at] != missing)
    (side == 1 ? condition.atLeast : condition.below) = column.cuts[axis.bins[at] - 1];
  return condition;
}

/// `actions` go by leaf, and `groupOf` has the leaf of each row that judges.
void judgeRule(const EffectScores& scores, const Rows& groupOf, const Rows& actions, Size everyone,
               TreatmentRule& rule) {
  const TargetingRequest& request = scores.request;
  const auto values = scores.statistics(groupOf, actions.size(), [&](const Matrix& totals) {
    const auto gain = [&](const double* sums, Size action) {
      return action == 0 ? 0 : request.sign() * sums[action] - request.costs[action - 1] * sums[0];
    };
    const Vector all = combineRows(totals, Vector(actions.size(), 1));
    const double mass = std::max(all[0], 1e-300);
    double value = 0;
    double atRandom = 0;
    for (Size leaf = 0; leaf < actions.size(); ++leaf) {
      value += gain(totals[leaf], actions[leaf]) / mass;
      atRandom += totals[leaf][0] / mass * (gain(all.data(), actions[leaf]) / mass);
    }
    return Vector{value, value - gain(all.data(), everyone) / mass, value - atRandom};
  });
  const Statistic* next = values.data();
  for (Gain* gain : {&rule.value, &rule.overEveryone, &rule.overRandom})
    *gain = gainOf(intervalOf(*next++, request.data.settings.confidence));
}

}  // namespace

Split splitForRule(const Folds& folds) {
  Split split;
  for (Size fold = 0; fold < folds.count(); ++fold) {
    Rows& part = 2 * fold < folds.count() ? split.training : split.heldOut;
    for (const auto row : folds.rows(fold)) part.push_back(row);
  }
  return split;
}

TreatmentRule findRule(const EffectScores& scores, const std::vector<EffectTerms>& models) {
  // Predictions are steadier than scores. They are taken at all rows, so the budget holds for all.
  const TargetingRequest& request = scores.request;
  const Rows rows = allRows(request.data.rows());
  Matrix gains(rows.size(), 1 + models.size());
  Vector unimportance(request.modifiers.columns.size());
  double penalty = 0;
  for (Size level = 0; level < models.size(); ++level) {
    const Vector effects = request.modifiers.predict(models[level], rows);
    for (const auto row : rows) {
      gains[row][0] = scores.population[row];
      gains[row][1 + level] =
          gains[row][0] * (request.sign() * effects[row] - request.costs[level]);
    }
    addMultiple(unimportance, -1, variationByModifier(request, models[level]));
    penalty = std::max(penalty, cutPenalty * standardDeviation(effects) +
                                    1e-9 * std::abs(effects[0] - request.costs[level]));
  }
  std::vector<OrderedBins> axes;
  for (const auto k : ascendingOrder(unimportance)) {
    if (axes.size() < maxRuleColumns)
      axes.push_back(orderBins(request.modifiers.columns[k], gains));
  }
  const RuleTree tree = searchRules(axes, gains, penalty, request.options);

  const auto sideOf = [&](const RuleCut& cut, Size row) -> Size {
    return axes[cut.axis].placeOf[axes[cut.axis].column->binOf[row]] >= cut.at;
  };
  const auto leafOf = [&](Size row) {
    const Size side = sideOf(tree.root, row);
    return static_cast<std::uint32_t>(2 * side + sideOf(tree.branches[side].cut, row));
  };
  std::array<RuleLeaf, 4> leaves;
  Rows actions;
  for (Size leaf = 0; leaf < leaves.size(); ++leaf) {
    const RuleBranch& branch = tree.branches[leaf / 2];
    const Size action = branch.actions[leaf % 2];
    actions.push_back(static_cast<std::uint32_t>(action));
    leaves[leaf].treatment = action == 0 ? request.data.reference : request.levels[action - 1];
    for (const auto& [cut, side] : {std::pair{tree.root, leaf / 2}, {branch.cut, leaf % 2}}) {
      if (cut.at > 0) leaves[leaf].conditions.push_back(conditionOf(axes[cut.axis], cut.at, side));
    }
  }
  TreatmentRule rule;
  for (const auto row : rows) {
    leaves[leafOf(row)].share += scores.population[row];
    rule.choices.push_back(leaves[leafOf(row)].treatment);
  }
  for (RuleLeaf& leaf : leaves) {
    if (leaf.share > 0) rule.tree.push_back(std::move(leaf));
  }
  const Vector totals = combineRows(gains, Vector(rows.size(), 1));
  const auto everyone =
      static_cast<Size>(std::max_element(totals.begin() + 1, totals.end()) - totals.begin());
  rule.everyone = request.levels[everyone - 1];
  Rows groupOf(rows.size(), leaves.size());
  for (const auto row : splitForRule(scores.nuisances.folds).heldOut) groupOf[row] = leafOf(row);
  judgeRule(scores, groupOf, actions, everyone, rule);
  return rule;
}

}  // namespace bnnw::internal
