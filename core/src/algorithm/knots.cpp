#include "algorithm/knots.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// Seven knots at 1,500 effective rows, growing at the rate that suits a curve with two
/// derivatives.
constexpr double knotsPerFifthRoot = 1.55;
/// Past this, only the data ask for more.
constexpr Size maxKnotsByRows = 10;
/// Half of the rows leave each draw, and the rest must still pin the curve down.
constexpr Size minRowsPerKnot = 12;

Size maxKnotsFor(const Dataset& data) {
  const Treatment& treatment = data.treatment;
  return std::clamp<Size>(
      std::min(data.sampling.unitsIn(treatment.arms.back().rows) / minRowsPerKnot,
               treatment.distinctDoses),
      2, maxKnots);
}

/// What the rows alone call for.
Size minKnots(const Dataset& data, const std::vector<float>& weights) {
  if (data.settings.tuning.curve.knots > 0)
    return std::min(static_cast<Size>(data.settings.tuning.curve.knots),
                    data.treatment.distinctDoses);
  const Arm& arm = data.treatment.arms.back();
  double rows = std::min(effectiveRows(data, weights).back(),
                         static_cast<double>(data.sampling.unitsIn(arm.rows)));
  if (data.outcome.isBinary) {
    const double risk = mean(gather(data.outcome.values, arm.rows));
    rows *= 4 * risk * (1 - risk);
  }
  const auto byRows = static_cast<Size>(std::lround(knotsPerFifthRoot * std::pow(rows, 0.2)));
  return std::min(std::clamp<Size>(byRows, 3, maxKnotsByRows), maxKnotsFor(data));
}

/// Rows of the curve with the covariates' part taken out of their outcomes.
struct PartialResiduals {
  PartialResiduals(const Dataset& data, const std::vector<float>& stabilised,
                   const OutOfFold& learned) {
    constexpr Size maxRows = 40'000;
    const Treatment& treatment = data.treatment;
    const Frame table = learned.empty() ? Frame(1, data.rows()) : learned[meanTable];
    std::vector<float> averages;
    for (Size slot = 0; slot < treatment.slots(); ++slot)
      averages.push_back(static_cast<float>(longSum(table[slot % table.columns], table.stride()) /
                                            static_cast<double>(table.rows)));
    const Rows& all = treatment.arms.back().rows;
    for (Size i = 0; i < all.size(); i += all.size() / maxRows + 1) {
      const Size row = all[i];
      const float average = treatment.interpolate(row, [&](Size slot) { return averages[slot]; });
      rows.push_back(all[i]);
      values.push_back(winsorise(data.outcome.standardised(row) - treatment.observed(table, row)) +
                       average);
      // With the covariates' part gone, uneven weights would only make chance bends look real.
      weights.push_back(data.sampling.temperedMasses[row] *
                        (learned.empty() ? stabilised[row] : 1));
    }
    weights.resize(padded(rows.size()));
  }

  Rows rows;
  Vector values;
  Vector weights;
};

/// A spline's weighted squared error, and how much of it each coefficient would remove by chance.
struct SplineError {
  double squares = 0;
  double noise = 0;
};

SplineError errorWith(const Dataset& data, const PartialResiduals& partial, Size knots) {
  const Vector doses = gather(data.treatment.values, partial.rows);
  const SplineBasis basis(doses, VectorView(partial.weights).first(doses.size()),
                          splineKnots(data.treatment.doses, knots), 1);
  const DoubleFrame functions = basis.frame(doses, basis.size());
  const Vector fit = leastSquaresFitter(DoublePieces(functions), partial.values)
                         ->fit(partial.weights, {})
                         .coefficients;
  SplineError error;
  Matrix byUnit(data.sampling.hasClusters() ? data.sampling.units() : doses.size(), fit.size());
  for (Size i = 0; i < doses.size(); ++i) {
    double miss = partial.values[i];
    for (Size k = 0; k < fit.size(); ++k) miss -= fit[k] * functions[k][i];
    error.squares += partial.weights[i] * miss * miss;
    double* sums = byUnit[data.sampling.hasClusters() ? data.sampling.unitOf(partial.rows[i]) : i];
    for (Size k = 0; k < fit.size(); ++k) sums[k] += partial.weights[i] * miss * functions[k][i];
  }
  error.noise = dot(byUnit.values.data(), byUnit.values) / sum(partial.weights) /
                    static_cast<double>(fit.size()) +
                1e-12;
  return error;
}

}  // namespace

KnotCount countKnots(const Focus& focus, const Nuisances& nuisances,
                     const BalancedWeights& weights) {
  const Dataset& data = focus.data();
  if (!data.treatment.hasCurve()) return {};
  const Size fewest = minKnots(data, weights.values);
  const Size most = maxKnotsFor(data);
  if (data.settings.tuning.curve.knots > 0 || fewest >= most) return {fewest};
  const PartialResiduals partial(data, weights.values, nuisances.mean);
  Size chosen = fewest;
  SplineError least = errorWith(data, partial, fewest);
  // Another spline must gain this much chi-square beyond AIC's charge, which chance seldom gives.
  constexpr double margin = 8;
  for (Size knots = fewest, failures = 0; knots < most && failures < 2;) {
    knots = std::min(most, knots + knots / 2);
    const SplineError error = errorWith(data, partial, knots);
    ++failures;
    if ((least.squares - error.squares) / error.noise <
        2 * static_cast<double>(knots - chosen) + margin)
      continue;
    std::tie(chosen, least, failures) = std::tuple{knots, error, 0};
  }
  // The best fit still has a bias like its standard error, so it gets two knots more.
  return {chosen == fewest ? fewest : std::min(most, chosen + 2)};
}

CurveChoice curveWithin(const Focus& focus, const CurveChoice& whole) {
  if (!focus.isSubgroup() || !whole.basis) return whole;
  const Dataset& data = focus.data();
  const Size degree = std::min(static_cast<Size>(*whole.degree), data.supportedDegree());
  const double share =
      static_cast<double>(data.rows()) / static_cast<double>(focus.comparison().data().rows());
  const auto knots = static_cast<Size>(
      std::lround(static_cast<double>(whole.spline->size()) * std::pow(share, 0.2)));
  const auto spline = splineFor(data, std::min(std::max<Size>(knots, 3), maxKnotsFor(data)), 1);
  return {
      data.settings.curve == Curve::Spline ? spline : polynomialBasis(data.treatment.doses, degree),
      spline,
      static_cast<int>(degree),
      {}};
}

std::shared_ptr<const SplineBasis> splineFor(const Dataset& data, Size knots, Size degree) {
  const Treatment& treatment = data.treatment;
  const Rows& rows = treatment.arms.back().rows;
  const std::vector<float> weights = gather(data.sampling.masses, rows);
  return std::make_shared<SplineBasis>(
      gather(treatment.values, rows), Vector(weights.begin(), weights.end()),
      splineKnots(treatment.doses, std::max(knots, degree + 1)), degree);
}

}  // namespace bnnw::internal
