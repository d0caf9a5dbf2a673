#include "fit/fitter.hpp"

#include <algorithm>

#include "numeric/statistics.hpp"

namespace bnnw::internal {

FitSlopes::FitSlopes(Matrix inverseCurvature, VectorView rawResiduals)
    : reach(std::move(inverseCurvature)), residuals(padded(rawResiduals.size())) {
  const auto [lowest, highest] = rangeOf(rawResiduals);
  const double scale = std::max({-lowest, highest, 1e-300});
  for (double& entry : reach.values) entry *= scale;
  for (Size i = 0; i < rawResiduals.size(); ++i)
    residuals[i] = static_cast<float>(rawResiduals[i] / scale);
}

}  // namespace bnnw::internal
