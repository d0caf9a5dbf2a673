#include "checks/diagnostics/dose_histogram.hpp"

#include <algorithm>
#include <cmath>

namespace bnnw::internal {
namespace {

constexpr double doseBins = 40;

/// The step of which all doses lie a multiple above the lowest, or 0.
double latticeStep(const Vector& doses) {
  double step = INFINITY;
  for (Size i = 1; i < doses.size(); ++i) {
    if (doses[i] > doses[i - 1]) step = std::min(step, doses[i] - doses[i - 1]);
  }
  const auto isOn = [&](double dose) {
    const double steps = (dose - doses.front()) / step;
    return steps < 1e6 && std::abs(steps - std::round(steps)) < 1e-4;
  };
  return std::all_of(doses.begin(), doses.end(), isOn) ? step : 0;
}

}  // namespace

std::vector<HistogramBin> doseHistogram(const Vector& doses, bool isLogarithmic) {
  if (isLogarithmic && !(doses.front() > 0)) return {};
  const double step = latticeStep(doses);
  const double low = doses.front();
  const double high = doses.back();
  const double width = step > 0 ? step * std::ceil((high - low + step) / doseBins / step - 1e-6)
                                : (high - low) / doseBins;
  Vector edges{isLogarithmic ? std::max(low - step / 2, low / 2) : low - step / 2};
  for (int k = 1; k < doseBins; ++k) {
    double edge = isLogarithmic
                      ? std::exp(std::log(low) + (std::log(high) - std::log(low)) * k / doseBins)
                      : edges[0] + k * width;
    if (step > 0) edge = low + step * (std::floor((edge - low) / step + 1e-6) + 0.5);
    if (edge > edges.back() && edge < high) edges.push_back(edge);
  }
  edges.push_back(step > 0 && !isLogarithmic ? edges.back() + width : high + step / 2);
  std::vector<HistogramBin> bins;
  auto next = doses.begin();
  for (Size k = 1; k < edges.size(); ++k) {
    const auto end =
        k + 1 < edges.size() ? std::lower_bound(next, doses.end(), edges[k]) : doses.end();
    bins.push_back({edges[k - 1], edges[k], static_cast<int>(end - next)});
    next = end;
  }
  return bins;
}

}  // namespace bnnw::internal
