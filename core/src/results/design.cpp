#include "results/design.hpp"

#include <algorithm>
#include <cmath>

#include "data/text.hpp"
#include "inference/linear_draws.hpp"
#include "learn/propensity.hpp"

namespace bnnw::internal {
namespace {

/// Each row's sampling weight over its known chance, as a share of its arm's total.
Vector sharesInArms(const Dataset& data, const Vector& weights) {
  Vector totals(data.treatment.arms.size());
  for (Size row = 0; row < data.rows(); ++row) totals[data.treatment.armOf[row]] += weights[row];
  Vector shares = weights;
  for (Size row = 0; row < data.rows(); ++row) shares[row] /= totals[data.treatment.armOf[row]];
  return shares;
}

/// The largest of many statistics that chance alone would leave standard normal.
class LargestGap {
 public:
  explicit LargestGap(const Sampling& sampling) : sampling_(sampling) {}

  /// The statistic is the sum of `terms`, one for each row. The `typical` ones have the size that
  /// the lot gives on average: a trait that a small arm happens to lack shows little variance
  /// itself.
  void add(const std::string& name, const Vector& terms, const Vector& typical) {
    double variance = 0;
    for (const Vector* each : {&terms, &typical}) {
      const Vector parts = sampling_.partsOf(each->data());
      variance = std::max(variance, dot(parts.data(), parts));
    }
    // What the design balances exactly leaves only rounding.
    if (!(variance > 1e-9 * dot(terms.data(), terms))) return;
    ++count_;
    const double gap = std::abs(sum(terms)) / std::sqrt(variance);
    if (gap < largest_) return;
    largest_ = gap;
    check_.column = name;
  }

  /// By Bonferroni's bound, with Wallace's normal approximation to Student's t.
  [[nodiscard]] RandomizationCheck check() const {
    const double degrees = std::min(sampling_.degreesOfFreedom(), 1e9);
    const double normal = std::sqrt(degrees * std::log1p(square(largest_) / degrees)) *
                          (8 * degrees + 1) / (8 * degrees + 3);
    return {check_.column, count_ == 0 ? 1 : std::min(1.0, 2 * count_ * normalProbability(-normal)),
            static_cast<int>(sampling_.blocks)};
  }

 private:
  const Sampling& sampling_;
  RandomizationCheck check_;
  double largest_ = 0;
  double count_ = 0;
};

/// Weights that add up to zero, and the same at their typical size.
struct ArmContrast {
  Vector weights;
  Vector typical;
};

/// Each arm against the first, and along a curve the dose's rank.
std::vector<ArmContrast> contrastsOf(const Dataset& data, const Frame& chances,
                                     const Vector& shares) {
  const Treatment& treatment = data.treatment;
  std::vector<ArmContrast> contrasts;
  for (Size arm = 1; arm < treatment.arms.size(); ++arm) {
    ArmContrast own{Vector(data.rows()), Vector(data.rows())};
    for (Size row = 0; row < data.rows(); ++row) {
      const Size got = treatment.armOf[row];
      if (got != arm && got != 0) continue;
      own.weights[row] = got == 0 ? -shares[row] : shares[row];
      own.typical[row] = own.weights[row] * std::sqrt(chances[got][row] / chances[arm - got][row]);
    }
    contrasts.push_back(std::move(own));
  }
  if (!treatment.hasCurve()) return contrasts;
  const auto onCurve = [&](Size row) {
    return treatment.arms[treatment.armOf[row]].isCurve() ? shares[row] : 0;
  };
  Vector trend(data.rows());
  for (Size row = 0; row < data.rows(); ++row)
    trend[row] = onCurve(row) * (treatment.slotOf[row] + double{treatment.fractionOf[row]});
  const double centre = sum(trend);
  for (Size row = 0; row < data.rows(); ++row) trend[row] -= onCurve(row) * centre;
  contrasts.push_back({trend, trend});
  return contrasts;
}

RandomizationCheck checkRandomization(const Dataset& data, const Frame& chances) {
  const std::vector<float>& masses = data.sampling.masses;
  Vector weights(data.rows());
  for (Size row = 0; row < data.rows(); ++row)
    weights[row] = masses[row] / double{chances[data.treatment.armOf[row]][row]};
  const Vector shares = sharesInArms(data, weights);
  const std::vector<ArmContrast> contrasts = contrastsOf(data, chances, shares);
  LargestGap gaps(data.sampling);
  Vector terms(data.rows());
  Vector typical(data.rows());
  const auto compare = [&](const std::string& name, const auto& valueAt) {
    double centre = 0;
    for (Size row = 0; row < data.rows(); ++row) centre += masses[row] * double{valueAt(row)};
    centre /= static_cast<double>(data.rows());
    for (const ArmContrast& contrast : contrasts) {
      for (Size row = 0; row < data.rows(); ++row) {
        terms[row] = contrast.weights[row] * (valueAt(row) - centre);
        typical[row] = contrast.typical[row] * (valueAt(row) - centre);
      }
      gaps.add(name, terms, typical);
    }
  };
  std::vector<float> values(padded(data.rows()));
  for (Size j = 0; j < data.covariates.count(); ++j) {
    data.covariates.columns[j].readWinsorised(allRows(data.rows()), values.data());
    compare(data.covariates.names[j], [&](Size row) { return values[row]; });
  }

  // Under the right chances each arm stands for the whole, in number and in those chances.
  const Column& known = data.randomization->probability;
  if (!known.values.empty() && chances.columns == 2)
    compare(known.name, [&](Size row) { return known.values[row]; });
  for (Size arm = 0; arm < chances.columns && !known.values.empty(); ++arm) {
    for (Size row = 0; row < data.rows(); ++row) {
      terms[row] = (data.treatment.armOf[row] == arm ? weights[row] : 0) - masses[row];
      typical[row] = std::copysign(masses[row] * std::sqrt(1 / chances[arm][row] - 1), terms[row]);
    }
    gaps.add(known.name, terms, typical);
  }
  return gaps.check();
}

/// The differences of the arms' means under the known weights, with the same multipliers.
void addPlainEffects(const Estimates& mean, const Propensity& propensity, Result& result) {
  const Dataset& data = mean.focus.data();
  const std::vector<float> known =
      inversePropensityWeights(data, Target(data, propensity.arms), propensity);
  Vector weights(data.rows());
  for (Size row = 0; row < data.rows(); ++row)
    weights[row] = data.outcome.isObserved(row) ? known[row] * data.sampling.masses[row] : 0;
  const Vector shares = sharesInArms(data, weights);
  const double scale = data.outcome.scaling.spread;
  Vector means(data.reported.size());
  for (Size arm = 0; arm < means.size(); ++arm) {
    for (const auto row : data.treatment.arms[arm].rows)
      means[arm] += shares[row] * data.outcome.standardised(row);
  }
  LinearDraws linear(data, means, mean.draws.rows);
  for (Size arm = 0; arm < means.size(); ++arm) {
    std::vector<float> influence(data.rows());
    for (const auto row : data.treatment.arms[arm].rows)
      influence[row] =
          static_cast<float>(shares[row] * (data.outcome.standardised(row) - means[arm]));
    linear.addCoefficient(influence, mean.widening);
  }
  const Matrix draws = std::move(linear).finish();
  const Size base = data.referenceIndex();
  for (Size arm = 0; arm < means.size(); ++arm) {
    if (arm == base) continue;
    Statistic plain{scale * (means[arm] - means[base]), Vector(draws.rows)};
    for (Size draw = 0; draw < draws.rows; ++draw)
      plain.draws[draw] = scale * (draws[draw][arm] - draws[draw][base]);
    const Statistic adjusted = mean.statisticOf([&](VectorView fit) {
      return mean.model.response(fit, data.reported[arm]) -
             mean.model.response(fit, data.reference);
    });
    PlainEffect& row = result.plainEffects.emplace_back(
        PlainEffect{{data.reported[arm], data.reference, data.outcome.name},
                    intervalOf(plain, data.settings.confidence)});
    const double error = standardDeviation(adjusted.draws);
    if (row.stdError && error > 1e-9 * scale) row.efficiency = square(*row.stdError / error);
  }
}

void describeSurvey(const SurveyDesign& design, Result& result) {
  result.diagnostics.survey = design;
  if (design.lonelyStrata == 0) return;
  result.warnings.push_back(
      {"lonely-stratum",
       text(design.lonelyStrata, " of the ", design.strata, " strata ",
            design.lonelyStrata == 1 ? "has" : "have",
            " a single sampling unit. Such a unit is measured from the mean of the whole sample, "
            "which "
            "errs towards wide intervals. If rows were taken out beforehand, give the whole survey "
            "and choose rows with the option \"where\". Otherwise merge like strata.")});
}

}  // namespace

void describeDesign(const Estimates& mean, Result& result) {
  const Dataset& data = mean.focus.data();
  if (data.sampling.isSurvey) describeSurvey(data.sampling.strata()->design, result);
  if (!data.randomization) return;
  const Propensity propensity(data);
  if (!data.treatment.hasCurve()) addPlainEffects(mean, propensity, result);
  const RandomizationCheck check = checkRandomization(data, propensity.arms);
  result.diagnostics.randomization = check;
  constexpr double notablePValue = 0.001;
  if (check.pValue >= notablePValue) return;
  const bool isChance = check.column == data.randomization->probability.name;
  result.warnings.push_back(
      {"randomization-check",
       text(isChance ? "The chances in " : "The arms differ in ", inQuotes(*check.column),
            isChance ? " do not fit who got which " + inQuotes(data.treatment.name)
                     : " by more than chance allows",
            check.pValue < 1e-6 ? " (p < 0.000001). " : formatted(" (p = %.6f). ", check.pValue),
            isChance ? "With two levels they must be each row's chance of being treated, and with "
                       "more its chance of the level that it got."
                     : "Check that it was measured before the treatment, and that the chances were "
                       "the same for all rows, or name the blocks. If the treatment was not dealt "
                       "by lot, leave out the option \"randomized\".")});
}

}  // namespace bnnw::internal
