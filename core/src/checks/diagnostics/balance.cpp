#include "checks/diagnostics/balance.hpp"

#include <algorithm>
#include <cmath>

#include "checks/diagnostics/dose_histogram.hpp"

namespace bnnw::internal {
namespace {

/// Weighted sums over the rows of an arm where a covariate is present. The first lane of each is
/// under the sampling weights, and the second under the final weights.
struct ArmMoments {
  Double2 mass{};
  Double2 x{};
  Double2 xx{};
  Double2 t{};
  Double2 tt{};
  Double2 xt{};

  [[nodiscard]] double average(int lane) const { return x[lane] / mass[lane]; }
  [[nodiscard]] double variance() const { return xx[0] / mass[0] - square(average(0)); }
  [[nodiscard]] double correlation(int lane) const {
    const double spreadX = xx[lane] - square(x[lane]) / mass[lane];
    const double spreadT = tt[lane] - square(t[lane]) / mass[lane];
    if (!(spreadX > 1e-12 * xx[lane] && spreadT > 1e-12 * tt[lane])) return 0;
    return (xt[lane] - x[lane] * t[lane] / mass[lane]) / std::sqrt(spreadX * spreadT);
  }
};

/// An arm's rows, with what every covariate's moments need of them.
struct ArmRows {
  ArmRows(const Dataset& data, const Arm& arm, const Vector& finalWeights) : rows(arm.rows) {
    for (const auto row : rows) {
      weights.push_back(Double2{data.sampling.masses[row], finalWeights[row]});
      if (arm.isCurve()) doses.push_back(data.treatment.doseScaling(data.treatment.values[row]));
    }
  }

  [[nodiscard]] ArmMoments momentsOf(const float* values) const {
    ArmMoments sums;
    for (Size i = 0; i < rows.size(); ++i) {
      const double x = values[rows[i]];
      if (std::isnan(x)) continue;
      sums.mass += weights[i];
      sums.x += weights[i] * x;
      sums.xx += weights[i] * (x * x);
      if (doses.empty()) continue;
      sums.t += weights[i] * doses[i];
      sums.tt += weights[i] * square(doses[i]);
      sums.xt += weights[i] * (x * doses[i]);
    }
    return sums;
  }

  /// Those of each level's indicator.
  [[nodiscard]] std::vector<ArmMoments> momentsOf(const Grouping& grouping) const {
    ArmMoments all;
    std::vector<ArmMoments> levels(grouping.levels());
    for (Size i = 0; i < rows.size(); ++i) {
      const double dose = doses.empty() ? 0 : doses[i];
      all.mass += weights[i];
      all.t += weights[i] * dose;
      all.tt += weights[i] * square(dose);
      levels[grouping.levelOf[rows[i]]].x += weights[i];
      levels[grouping.levelOf[rows[i]]].xt += weights[i] * dose;
    }
    for (ArmMoments& level : levels) level = {all.mass, level.x, level.x, all.t, all.tt, level.xt};
    return levels;
  }

  const Rows& rows;
  std::vector<Double2> weights;
  Vector doses;
};

double finiteOrZero(double value) { return std::isfinite(value) ? value : 0; }

std::vector<Balance> measureBalance(const Dataset& data, const Vector& weights) {
  const std::vector<Arm>& arms = data.treatment.arms;
  const Size against =
      data.treatment.hasCurve() ? arms.size() - 1 : *data.treatment.findArm(data.reference);
  std::vector<ArmRows> armRows;
  armRows.reserve(arms.size());
  for (const Arm& arm : arms) armRows.emplace_back(data, arm, weights);

  std::vector<Balance> table;
  const auto addRows = [&](const std::string& name, const auto& momentsIn) {
    const ArmMoments base = momentsIn(against);
    for (Size arm = 0; arm < arms.size(); ++arm) {
      if (arm == against) continue;
      const ArmMoments own = momentsIn(arm);
      // A covariate that is constant within both groups is measured in its overall spread, 1.
      const double variance = (own.variance() + base.variance()) / 2;
      const double spread = variance > 1e-12 ? std::sqrt(variance) : 1;
      table.push_back({name, BalanceMeasure::Difference, arms[arm].value,
                       finiteOrZero((own.average(0) - base.average(0)) / spread),
                       finiteOrZero((own.average(1) - base.average(1)) / spread)});
    }
    if (data.treatment.hasCurve()) {
      table.push_back({name, BalanceMeasure::Correlation, std::nullopt,
                       finiteOrZero(base.correlation(0)), finiteOrZero(base.correlation(1))});
    }
  };
  const Covariates& covariates = data.covariates;
  for (Size j = 0; j < covariates.given; ++j) {
    const std::vector<float> values = covariates.columns[j].values();
    addRows(covariates.names[j], [&](Size arm) { return armRows[arm].momentsOf(values.data()); });
  }
  for (const Grouping& grouping : covariates.groupings) {
    std::vector<std::vector<ArmMoments>> moments;
    moments.reserve(arms.size());
    for (const ArmRows& rows : armRows) moments.push_back(rows.momentsOf(grouping));
    for (Size level = 0; level < grouping.levels(); ++level) {
      if (!grouping.hasColumn[level])
        addRows(grouping.columnName(level), [&](Size arm) { return moments[arm][level]; });
    }
  }
  return table;
}

/// The weights of one person in each of some rows.
Vector perPerson(const Dataset& data, const Vector& weights, RowsView rows) {
  Vector own = gather(weights, rows);
  const double typical =
      data.sampling.peopleIn(allRows(data.rows())) / static_cast<double>(data.rows());
  for (Size i = 0; i < own.size(); ++i) own[i] *= typical / data.sampling.peopleAt(rows[i]);
  return own;
}

std::vector<OutcomeLoss> lossByArm(const Dataset& data) {
  const Treatment& treatment = data.treatment;
  std::vector<Rows> all(treatment.arms.size());
  for (std::uint32_t row = 0; row < data.rows(); ++row) all[treatment.armOf[row]].push_back(row);
  std::vector<OutcomeLoss> losses;
  for (Size arm = 0; arm < all.size(); ++arm) {
    const double rows = data.sampling.peopleIn(all[arm]);
    losses.push_back({treatment.arms[arm].value, static_cast<int>(rows),
                      static_cast<int>(rows - data.sampling.peopleIn(treatment.arms[arm].rows))});
  }
  return losses;
}

}  // namespace

WeightSummary summariseWeights(const Vector& weights) {
  const Vector ascending = sorted(weights);
  const auto at = [&](double probability) { return sortedQuantile(ascending, probability); };
  return {at(0),    at(0.01), at(0.25), at(0.5),
          at(0.75), at(0.99), at(1),    histogram(weights, 0, at(1), 40)};
}

Group describeArm(const Dataset& data, const Arm& arm, const Vector& weights) {
  double total = 0;
  double squares = 0;
  double largest = 0;
  for (const auto row : arm.rows) {
    const double each = weights[row] / data.sampling.peopleAt(row);
    total += weights[row];
    squares += weights[row] * each;
    largest = std::max(largest, each);
  }
  return {arm.value, static_cast<int>(data.sampling.peopleIn(arm.rows)),
          finiteOrZero(square(total) / squares), finiteOrZero(largest / total)};
}

void describeWeighting(const Dataset& data, const Vector& weights, Diagnostics& diagnostics) {
  diagnostics.balance = measureBalance(data, weights);
  diagnostics.weights =
      summariseWeights(perPerson(data, weights, data.outcome.observedAmong(allRows(data.rows()))));
  for (const Arm& arm : data.treatment.arms)
    diagnostics.groups.push_back(describeArm(data, arm, weights));
  if (data.treatment.hasCurve()) {
    diagnostics.doses = doseHistogram(data.treatment.observedDoses(), false);
    diagnostics.logDoses = doseHistogram(data.treatment.observedDoses(), true);
  }
  if (data.lacksOutcomes()) diagnostics.outcomeLoss = lossByArm(data);
  if (data.sampling.hasClusters()) diagnostics.clusters = static_cast<int>(data.sampling.units());
}

}  // namespace bnnw::internal
