#include "checks/sensitivity/bias_moments.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace bnnw::internal {
namespace {

/// Rows at even steps through the sample, at most about so many.
Rows spacedRows(const Dataset& data, Size most) {
  Rows rows;
  for (std::uint32_t row = 0; row < data.rows(); row += (data.rows() / most) | 1U)
    rows.push_back(row);
  return rows;
}

/// The Riesz representer of an arm's response is h(x) / E h over the chance of being in that arm
/// with an outcome; along a curve it is also divided by the dose's density, and smoothed by the
/// basis.
class RieszMoments {
 public:
  RieszMoments(const Model& model, const Nuisances& nuisances)
      : data_(model.data()),
        basis_(model.basis(data_.treatment.arms.back())),
        arms_(data_.treatment.arms.size()) {
    const Treatment& treatment = data_.treatment;
    const Rows rows = spacedRows(data_, treatment.hasCurve() ? 2000 : 100'000);
    const Propensity& propensity = nuisances.propensity;
    Vector masses;
    Vector onCurve;
    double share = 0;
    for (const auto row : rows) {
      const Vector chances = propensity.of(row);
      const double own = nuisances.target.expectedShare(chances);
      masses.push_back(data_.sampling.masses[row]);
      share += masses.back() * own;
      for (Size arm = 0; arm < arms_.size(); ++arm) {
        const double observed = nuisances.observedChance(
            treatment.arms[arm].firstSlot + treatment.arms[arm].slots / 2, row);
        const double term = masses.back() * square(own) / (chances[arm] * observed);
        arms_[arm] += term;
        if (treatment.arms[arm].isCurve()) onCurve.push_back(term);
      }
    }
    const double scale = sum(masses) / square(share);
    for (double& each : arms_) each *= scale;
    for (double& each : onCurve) each *= scale;
    if (treatment.hasCurve()) describeCurve(propensity, rows, masses, onCurve);
  }

  [[nodiscard]] double ofEffect(double treatment, double reference) const {
    double moment = 0;
    Vector direction(basis_.size());
    Vector values(direction.size());
    for (const auto& [dose, sign] : {std::pair{treatment, 1.0}, std::pair{reference, -1.0}}) {
      if (const auto arm = data_.treatment.findArm(dose)) {
        moment += arms_[*arm];
        continue;
      }
      basis_.evaluate(dose, values.size(), values.data());
      addMultiple(direction, sign, values);
    }
    return moment + (doses_.empty() ? 0 : along(direction));
  }

  [[nodiscard]] double ofAverageSlope() const {
    Vector direction(basis_.size());
    Vector values(direction.size());
    for (const double dose : doses_) {
      basis_.differentiate(dose, values.data());
      addMultiple(direction, 1 / static_cast<double>(doses_.size()), values);
    }
    return along(direction);
  }

 private:
  void describeCurve(const Propensity& propensity, RowsView rows, const Vector& masses,
                     const Vector& terms) {
    // Where the covariates nearly decide the dose, the mean square has no finite value without
    // this.
    constexpr double largestWeight = 1000;
    constexpr Size dosesPerDensity = 5;
    doses_ = data_.typicalDoses();
    const DoubleFrame functions = basis_.frame(doses_, basis_.size());
    Vector shares(doses_.size(), 1 / static_cast<double>(doses_.size()));
    shares.resize(functions.stride());
    inverse_ = invertPositive(weightedGram(functions, shares.data()));
    Vector densities(rows.size());
    double factor = 0;
    for (Size k = 0; k < doses_.size(); ++k) {
      // The weights change fast only in the tails.
      const bool isTail = std::min(k, doses_.size() - 1 - k) < 2 * dosesPerDensity;
      if (isTail || k % dosesPerDensity == 0) {
        const double score =
            data_.treatment.normalScore(doses_[isTail ? k : k + dosesPerDensity / 2]);
        for (Size i = 0; i < rows.size(); ++i)
          densities[i] = propensity.doseDensity(rows[i], score) + 1e-300;
        const double average = dot(masses.data(), densities) / sum(masses);
        factor = 0;
        for (Size i = 0; i < rows.size(); ++i)
          factor += terms[i] * std::min(average / densities[i], largestWeight);
      }
      shares[k] *= factor;
    }
    squares_ = weightedGram(functions, shares.data());
  }

  [[nodiscard]] double along(const Vector& direction) const {
    const Vector reach = multiply(inverse_, direction);
    return dot(reach.data(), multiply(squares_, reach));
  }

  const Dataset& data_;
  const Basis& basis_;
  Vector arms_;
  Vector doses_;
  Matrix inverse_;
  Matrix squares_;
};

/// The share of the variance of `values` that lies between groups of their rows.
double shareBetween(const Vector& values, RowsView groupOf, Size groups) {
  std::vector<Double2> sums(groups);
  const double centre = mean(values);
  double total = 1e-30;
  for (Size i = 0; i < values.size(); ++i) {
    sums[groupOf[i]] += Double2{values[i] - centre, 1};
    total += square(values[i] - centre);
  }
  double between = 0;
  for (const Double2& group : sums)
    between +=
        group[1] > 0 ? square(group[0]) / group[1] - total / static_cast<double>(values.size()) : 0;
  return std::max(0.0, between / total);
}

}  // namespace

BiasMoments measureBiasMoments(const Model& model, const Nuisances& nuisances) {
  const Frame mean = nuisances.mean[meanTable];
  const Dataset& data = model.data();
  const Rows rows = data.outcome.observedAmong(allRows(data.rows()));
  Vector squares;
  Double2 sums{};
  for (const auto row : rows) {
    squares.push_back(square(data.outcome.standardised(row) - data.treatment.observed(mean, row)));
    sums += data.sampling.masses[row] * Double2{squares.back(), 1};
  }
  const double variance = sums[0] / sums[1];
  Vector byUnit(data.sampling.units());
  for (Size i = 0; i < rows.size(); ++i) {
    byUnit[data.sampling.unitOf(rows[i])] += data.sampling.masses[rows[i]] *
                                             (squares[i] - variance) *
                                             data.sampling.multiplierSpread(rows[i]);
  }
  BiasMoments moments{variance * square(data.outcome.scaling.spread),
                      std::sqrt(dot(byUnit.data(), byUnit)) / (2 * sums[0] + 1e-300),
                      {},
                      {}};

  const RieszMoments riesz(model, nuisances);
  for (const double treatment : data.reported) {
    if (treatment != data.reference)
      moments.rieszSquares.push_back(riesz.ofEffect(treatment, data.reference));
  }
  if (data.treatment.hasCurve()) moments.rieszSquares.push_back(riesz.ofAverageSlope());
  // As when a few rows hold all the weight, and so leave the curve undetermined.
  if (!std::all_of(moments.rieszSquares.begin(), moments.rieszSquares.end(),
                   [](double each) { return each >= 0 && std::isfinite(each); }))
    moments.rieszSquares.clear();
  return moments;
}

std::vector<std::string> strongestConfounders(const Dataset& data, const Propensity& propensity,
                                              const Frame& mean) {
  constexpr Size count = 3;
  constexpr Size bins = 12;
  const Rows rows = spacedRows(data, 2000);
  Vector outcome;
  Vector treatment;
  for (const auto row : rows) {
    outcome.push_back(mean[mean.columns / 2][row]);
    treatment.push_back(propensity.doseCentres.empty() ? propensity.arms[0][row]
                                                       : propensity.doseCentres[row]);
  }
  // The columns of one category add up.
  std::map<std::string, Double2> shares;
  const auto add = [&](const std::string& name, const Rows& groupOf, Size groups) {
    shares[name] +=
        Double2{shareBetween(outcome, groupOf, groups), shareBetween(treatment, groupOf, groups)};
  };
  const Covariates& covariates = data.covariates;
  for (Size j = 0; j < covariates.count(); ++j) {
    add(covariates.sources[j], covariates.binned[j].merged(rows, bins), bins + 2);
  }
  for (const Grouping& each : covariates.groupings)
    add(each.name, gather(each.levelOf, rows), each.levels());
  std::vector<std::string> names;
  Vector weakness;
  for (const auto& [name, both] : shares) {
    names.push_back(name);
    weakness.push_back(-both[0] * both[1]);
  }
  names = gather(names, ascendingOrder(weakness));
  names.resize(std::min(count, names.size()));
  return names;
}

}  // namespace bnnw::internal
