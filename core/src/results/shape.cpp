#include "results/shape.hpp"

#include <algorithm>

#include "data/text.hpp"

namespace bnnw::internal {

std::vector<CurveTest> testShape(const Estimates& fit, const CurveChoice& curve) {
  std::vector<CurveTest> tests;
  for (const Hypothesis hypothesis :
       {Hypothesis::Flat, Hypothesis::Linear, Hypothesis::Polynomial}) {
    const int degree =
        hypothesis == Hypothesis::Polynomial ? *curve.degree : static_cast<int>(hypothesis);
    const Matrix departures = curve.spline->departuresFrom(static_cast<Size>(degree));
    std::vector<Statistic> family;
    for (Size k = 0; k < departures.rows; ++k) {
      family.push_back(fit.statisticOf([&](VectorView all) {
        return dot(departures[k], all.first(fit.model.size()).last(departures.columns));
      }));
    }
    if (const auto pValue = testAllZero(family))
      tests.push_back({fit.focus.estimand().key, hypothesis, *pValue});
  }
  return tests;
}

void warnAboutMisfit(const Dataset& data, const CurveChoice& curve,
                     const std::vector<CurveTest>& tests, std::vector<Warning>& warnings) {
  constexpr double level = 0.05;
  if (data.settings.curve != Curve::Polynomial) return;
  for (const CurveTest& test : tests) {
    if (test.hypothesis != Hypothesis::Polynomial || test.pValue >= level) continue;
    warnings.push_back(
        {"curve-misfit",
         text("A polynomial of degree ", *curve.degree, " does not fit the mean's curve in ",
              inQuotes(data.treatment.name), " (p ",
              test.pValue < 1e-3 ? "< 0.001" : formatted("= %.2g", test.pValue),
              "). Its intervals are for the nearest polynomial, and may miss the true curve. Use "
              "curve \"spline\".")});
  }
}

Statistic averageSlopeOf(const Estimates& fit) {
  const Vector doses = fit.focus.data().typicalDoses();
  const auto count = static_cast<double>(doses.size());
  if (fit.focus.estimand().link() != Link::Identity) {
    return fit.statisticOf([&](VectorView coefficients) {
      double total = 0;
      for (const double dose : doses) total += fit.model.slope(coefficients, dose);
      return total / count;
    });
  }
  // Without a link it is linear in the coefficients.
  Vector slopes(fit.model.size());
  for (Size k = 0; k < slopes.size(); ++k) {
    Vector unit(slopes.size());
    unit[k] = 1;
    for (const double dose : doses) slopes[k] += fit.model.slope(unit, dose) / count;
  }
  return fit.statisticOf([&](VectorView coefficients) { return dot(coefficients.data(), slopes); });
}

}  // namespace bnnw::internal
