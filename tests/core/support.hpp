#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include "bnnw/bnnw.hpp"
#include "data/random.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::testing {

using namespace bnnw::internal;

inline double normal(Random& random) {
  const double radius = std::sqrt(-2 * std::log(random.uniform()));
  return radius * std::cos(2 * std::numbers::pi * random.uniform());
}

enum class Kind { Binary, Levels, Continuous, Mixed };

/// Y(t) = t + 1.2 x1 + 0.9 x2 + noise, which is normal with this spread. The first two of the three
/// covariates also drive the treatment.
constexpr double outcomeSpread = 1.8027756377319946;

inline Sample confounded(Kind kind, Size rows, std::uint64_t seed) {
  Random random(seed);
  Sample sample;
  sample.covariates.resize(3 * rows);
  for (double& value : sample.covariates) value = normal(random);
  for (Size row = 0; row < rows; ++row) {
    const double index = 0.8 * sample.covariates[row] + 0.6 * sample.covariates[rows + row];
    const double latent = 0.5 * index + normal(random);
    double treatment = latent;
    if (kind == Kind::Binary) treatment = latent > 0;
    if (kind == Kind::Levels) treatment = (latent > -0.5) + (latent > 0.5);
    if (kind == Kind::Mixed) treatment = std::max(0.0, latent + 0.5);
    sample.treatment.push_back(treatment);
    sample.outcome.push_back(treatment + 1.5 * index + normal(random));
  }
  return sample;
}

/// `confounder` drives both the treatment and the outcome. The effect is 1.
inline Sample drivenBy(Size rows, Size covariates, std::uint64_t seed,
                       const std::function<double(const Vector&)>& confounder) {
  Random random(seed);
  Sample sample;
  sample.covariates.resize(rows * covariates);
  Vector own(covariates);
  for (Size row = 0; row < rows; ++row) {
    for (Size j = 0; j < covariates; ++j)
      sample.covariates[j * rows + row] = own[j] = normal(random);
    const double drive = confounder(own);
    sample.treatment.push_back(random.uniform() < 1 / (1 + std::exp(-drive)));
    sample.outcome.push_back(sample.treatment.back() + drive + normal(random));
  }
  return sample;
}

inline Result run(const Sample& sample, const Options& options = {}) {
  return estimate(sample, options, {.threads = 0});
}

inline bool warns(const Result& result, const std::string& code) {
  return std::any_of(result.warnings.begin(), result.warnings.end(),
                     [&](const Warning& warning) { return warning.code == code; });
}

/// The code and message with which the analysis is refused, or nothing.
inline std::string refusal(const Sample& sample, const Options& options = {}) {
  try {
    run(sample, options);
  } catch (const Error& error) {
    return error.code() + ": " + error.what();
  }
  return "";
}

}  // namespace bnnw::testing
