#include "learn/treatment_fits.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "data/folds.hpp"
#include "learn/regression/start.hpp"

namespace bnnw::internal {
namespace {

/// The regressions together need no more rows than this.
constexpr Size assignmentRows = 16'000;
constexpr Size minAssignmentRows = 3'000;
/// No regression can vouch for a smaller chance.
constexpr float minChance = 1e-3F;

/// Members and others are sampled apart, so that a rare level keeps its rows.
AssignmentFit membership(const Dataset& data, const std::function<bool(Size)>& isMember, Size most,
                         Random& random) {
  Rows members;
  Rows others;
  for (std::uint32_t row = 0; row < data.rows(); ++row)
    (isMember(row) ? members : others).push_back(row);
  const Size taken =
      std::min(members.size(), std::max(most / 2, most - std::min(most, others.size())));
  Problem problem{gather(members, subsample(members.size(), taken, random)),
                  std::vector<float>(taken, 1), Objective::Logistic, false};
  for (const auto i : subsample(others.size(), most - taken, random))
    problem.rows.push_back(others[i]);
  problem.labels.resize(problem.rows.size());
  const double odds = static_cast<double>(members.size()) / static_cast<double>(others.size());
  const double sampledOdds =
      static_cast<double>(taken) / static_cast<double>(problem.rows.size() - taken);
  return {std::move(problem), {}, std::log(odds / sampledOdds)};
}

AssignmentFit doseScore(const Treatment& treatment, Size most, Random& random) {
  const Rows& rows = treatment.arms.back().rows;
  Problem problem{
      gather(rows, subsample(rows.size(), most, random)), {}, Objective::Squared, false};
  const Vector scores = treatment.normalScores();
  for (const auto row : problem.rows) {
    problem.labels.push_back(
        treatment.interpolate(row, [&](Size slot) { return static_cast<float>(scores[slot]); }));
  }
  return {std::move(problem), {}};
}

Size firstFitted(const Treatment& treatment) {
  return !treatment.hasCurve() && treatment.arms.size() == 2 ? 1 : 0;
}

std::vector<float> predictionsOf(const Dataset& data, const AssignmentFit& fit) {
  const Rows rows = allRows(data.rows());
  std::vector<float> values = fit.model.observed({data, fit.problem, rows}).values;
  for (Size at = 0; at < values.size() && fit.problem.objective == Objective::Logistic; at += 4) {
    store(&values[at], logistic(load(&values[at]) + static_cast<float>(fit.shift)));
  }
  values.resize(rows.size());
  return values;
}

}  // namespace

std::vector<AssignmentFit> fitAssignment(const Dataset& data) {
  const Treatment& treatment = data.treatment;
  Random random(data.settings.seed, Purpose::Dictionary, {});
  const Size most = std::max(assignmentRows / (treatment.arms.size() - firstFitted(treatment)),
                             minAssignmentRows);
  std::vector<AssignmentFit> fits;
  for (Size arm = firstFitted(treatment); arm < treatment.arms.size(); ++arm) {
    const auto isMember = [&](Size row) { return treatment.armOf[row] == arm; };
    fits.push_back(treatment.arms[arm].isCurve() ? doseScore(treatment, most, random)
                                                 : membership(data, isMember, most, random));
  }
  if (data.lacksOutcomes()) {
    fits.push_back(membership(
        data, [&](Size row) { return data.outcome.isObserved(row); }, most, random));
  }
  for (AssignmentFit& fit : fits)
    fit.model = fitStart(data, fit.problem, BoostingStart::Smooth, random);
  return fits;
}

Assignment::Assignment(const Dataset& data, const std::vector<AssignmentFit>& fits)
    : chances(data.treatment.arms.size(), data.rows()) {
  const Treatment& treatment = data.treatment;
  const Size first = firstFitted(treatment);
  for (Size arm = first; arm < chances.columns; ++arm) {
    const AssignmentFit& fit = fits[arm - first];
    const std::vector<float> values = predictionsOf(data, fit);
    if (!treatment.arms[arm].isCurve()) {
      std::copy(values.begin(), values.end(), chances[arm]);
      continue;
    }
    doseCentres = values;
    Vector misses;
    for (Size i = 0; i < fit.problem.rows.size(); ++i)
      misses.push_back(fit.problem.labels[i] - values[fit.problem.rows[i]]);
    doseSpread = std::max(standardDeviation(misses), 1e-3);
  }
  // The arm without a regression of its own takes the chance that is left.
  float* rest = first > 0              ? chances[0]
                : treatment.hasCurve() ? chances[chances.columns - 1]
                                       : nullptr;
  for (Size row = 0; row < data.rows(); ++row) {
    float total = 0;
    for (Size arm = 0; arm < chances.columns; ++arm) total += chances[arm][row];
    if (rest != nullptr) rest[row] = 1 - std::exchange(total, 1);
    for (Size arm = 0; arm < chances.columns; ++arm)
      chances[arm][row] = std::clamp(chances[arm][row] / (total + 1e-30F), minChance, 1.0F);
  }
  if (data.lacksOutcomes()) responseChances = predictionsOf(data, fits.back());
}

Assignment Assignment::within(RowsView rows) const {
  Assignment own;
  own.chances = Frame(chances.columns, rows.size());
  for (Size arm = 0; arm < chances.columns; ++arm) {
    for (Size i = 0; i < rows.size(); ++i) own.chances[arm][i] = chances[arm][rows[i]];
  }
  if (!doseCentres.empty()) own.doseCentres = gather(doseCentres, rows);
  own.doseSpread = doseSpread;
  if (!responseChances.empty()) own.responseChances = gather(responseChances, rows);
  return own;
}

Vector Assignment::chancesOf(Size row) const {
  Vector own(chances.columns);
  for (Size arm = 0; arm < own.size(); ++arm) own[arm] = chances[arm][row];
  return own;
}

}  // namespace bnnw::internal
