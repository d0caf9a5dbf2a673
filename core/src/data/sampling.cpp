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

/// Numbers the ids from 0 in their order, and gives how many differ.
Size numberIds(const Vector& ids, Rows& numbers) {
  if (ids.empty()) return 0;
  const Rows order = ascendingOrder(ids);
  numbers.assign(ids.size(), 0);
  std::uint32_t number = 0;
  for (Size i = 1; i < ids.size(); ++i) {
    if (ids[order[i]] != ids[order[i - 1]]) ++number;
    numbers[order[i]] = number;
  }
  return Size{number} + 1;
}

/// Ids that differ where either does. `outer` is below 2^20, or empty.
Vector nestedIds(const auto& outer, const auto& inner) {
  Vector ids(inner.begin(), inner.end());
  for (Size row = 0; row < ids.size() && !outer.empty(); ++row) ids[row] += 0x1p32 * outer[row];
  return ids;
}

Size renumber(const Rows& whole, RowsView rows, Rows& numbers) {
  return whole.empty() ? 0 : numberIds(nestedIds(Rows(), gather(whole, rows)), numbers);
}

}  // namespace

Sampling::Sampling(const Sample& sample)
    : masses(sample.weights.empty() ? std::vector<float>(sample.treatment.size(), 1)
                                    : averagingOne(sample.weights)),
      isSurvey(!sample.strata.empty()),
      people_(sample.frequency.begin(), sample.frequency.end()),
      units_(masses.size()) {
  // A row that stands for many people is as informative as they are.
  temperedMasses = hasCounts() || sample.weights.empty() ? masses : tempered(masses);
  if (!sample.clusters.empty())
    units_ = numberIds(nestedIds(sample.strata, sample.clusters), clusterOf_);
  blocks = numberIds(sample.blocks.values, blockOf);
  multipliers_ = units_;
  multiplierOf_ = clusterOf_;
  stratify(sample);
}

void Sampling::clusterBy(const std::vector<double>& ids) {
  multipliers_ = units_ = numberIds(ids, clusterOf_);
  multiplierOf_ = clusterOf_;
}

Sampling::Sampling(const Sampling& whole, RowsView rows)
    : masses(gather(whole.masses, rows)),
      temperedMasses(gather(whole.temperedMasses, rows)),
      splitsClusters(whole.splitsClusters),
      isSurvey(whole.isSurvey),
      dealsUnits(whole.dealsUnits),
      units_(rows.size()),
      multipliers_(whole.multipliers_),
      strata_(whole.strata_) {
  masses = averagingOne(Vector(masses.begin(), masses.end()));
  if (whole.hasCounts()) people_ = gather(whole.people_, rows);
  for (const auto row : rows)
    multiplierOf_.push_back(static_cast<std::uint32_t>(whole.multiplierOf(row)));
  if (whole.hasClusters()) units_ = renumber(whole.clusterOf_, rows, clusterOf_);
  blocks = renumber(whole.blockOf, rows, blockOf);
}

void Sampling::stratify(const Sample& sample) {
  const auto byUnit = [&](const auto& byRow) {
    Rows own(units_);
    for (Size row = 0; row < masses.size(); ++row)
      own[unitOf(row)] = static_cast<std::uint32_t>(byRow[row]);
    return own;
  };
  Rows multiplierOfUnit;
  if (blocks > 0) {
    Rows levelOf;
    Rows cellOf;
    numberIds(sample.treatment, levelOf);
    numberIds(nestedIds(blockOf, levelOf), cellOf);
    const Rows cellOfUnit = byUnit(cellOf);
    dealsUnits = true;
    for (Size row = 0; row < masses.size(); ++row)
      dealsUnits &= cellOfUnit[unitOf(row)] == cellOf[row];
    if (dealsUnits && !isSurvey)
      strata_ =
          std::make_shared<Strata>(blockStrata(byUnit(blockOf), cellOfUnit, multiplierOfUnit));
  }
  if (isSurvey)
    strata_ = std::make_shared<Strata>(
        surveyStrata(byUnit(sample.strata), sample.stratumSizes, multiplierOfUnit));
  if (!strata_) return;
  multipliers_ = strata_->stratumOf.size();
  multiplierOf_.resize(masses.size());
  for (Size row = 0; row < masses.size(); ++row) multiplierOf_[row] = multiplierOfUnit[unitOf(row)];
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
