#include "data/sampling.hpp"

#include <algorithm>

#include "numeric/sorting.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

/// Rounding to single precision also makes the result blind to the weights' scale.
std::vector<float> averagingOne(VectorView weights) {
  const double average = mean(weights);
  std::vector<float> scaled;
  scaled.reserve(weights.size());
  for (const double weight : weights)
    scaled.push_back(static_cast<float>(std::max(weight / average, 1e-30)));
  return scaled;
}

/// The highest power of the masses that keeps most of the rows effective.
std::vector<float> tempered(const std::vector<float>& masses) {
  constexpr double minEffectiveShare = 0.7;
  Vector powers(masses.size());
  for (double power = 1;; power -= 0.125) {
    for (Size row = 0; row < powers.size(); ++row) powers[row] = std::pow(masses[row], power);
    if (effectiveSize(powers) >= minEffectiveShare * static_cast<double>(powers.size()))
      return averagingOne(powers);
  }
}

}  // namespace

Sampling::Sampling(const Sample& sample)
    : masses(sample.weights.empty() ? std::vector<float>(sample.treatment.size(), 1)
                                    : averagingOne(sample.weights)),
      people_(sample.frequency.begin(), sample.frequency.end()),
      units_(masses.size()) {
  // A row that stands for many people is as informative as they are.
  temperedMasses = hasCounts() || sample.weights.empty() ? masses : tempered(masses);
  numberClusters({sample.clusters.begin(), sample.clusters.end()});
  multipliers_ = units_;
  multiplierOf_ = clusterOf_;
}

Sampling::Sampling(const Sampling& whole, RowsView rows)
    : masses(gather(whole.masses, rows)),
      temperedMasses(gather(whole.temperedMasses, rows)),
      splitsClusters(whole.splitsClusters),
      units_(rows.size()),
      multipliers_(whole.multipliers_) {
  masses = averagingOne(Vector(masses.begin(), masses.end()));
  if (whole.hasCounts()) people_ = gather(whole.people_, rows);
  for (const auto row : rows)
    multiplierOf_.push_back(static_cast<std::uint32_t>(whole.multiplierOf(row)));
  if (whole.hasClusters()) numberClusters({multiplierOf_.begin(), multiplierOf_.end()});
}

void Sampling::numberClusters(const std::vector<double>& ids) {
  if (ids.empty()) return;
  const Rows order = ascendingOrder(ids);
  clusterOf_.resize(ids.size());
  std::uint32_t cluster = 0;
  for (Size i = 1; i < ids.size(); ++i) {
    if (ids[order[i]] != ids[order[i - 1]]) ++cluster;
    clusterOf_[order[i]] = cluster;
  }
  units_ = Size{cluster} + 1;
}

Size Sampling::unitsIn(RowsView rows) const {
  std::vector<bool> seen(units());
  for (const auto row : rows) seen[unitOf(row)] = true;
  return static_cast<Size>(std::count(seen.begin(), seen.end(), true));
}

double Sampling::peopleIn(RowsView rows) const {
  if (!hasCounts()) return static_cast<double>(rows.size());
  double total = 0;
  for (const auto row : rows) total += people_[row];
  return std::round(total);
}

}  // namespace bnnw::internal
