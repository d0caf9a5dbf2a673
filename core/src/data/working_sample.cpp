#include "data/working_sample.hpp"

#include <algorithm>
#include <cmath>

#include "data/categorical.hpp"
#include "data/text.hpp"
#include "data/validation.hpp"
#include "numeric/statistics.hpp"
#include "rules.hpp"

namespace bnnw::internal {
namespace {

/// An analysis of this many rows takes a few seconds, and more copies would teach it nothing.
constexpr Size maxCopies = 100'000;
/// Single precision cannot resolve the sampling error of more people than this.
constexpr double maxPeople = 1e9;

void checkCounts(const Vector& counts) {
  const auto bad = std::find_if(counts.begin(), counts.end(), [](double count) {
    return !(count >= 1) || count != std::floor(count);
  });
  if (bad != counts.end()) {
    refuse("invalid-value", "The frequency is ", *bad, " in row ", bad - counts.begin() + 1,
           ", and must be a whole number from 1. For sampling weights, use \"weights\".");
  }
  if (sum(counts) > maxPeople) {
    refuse("limit-exceeded", "The frequencies add up to ", sum(counts),
           ", and the limit is 1,000,000,000. If they are sampling weights, use \"weights\".");
  }
}

/// How many rows each row becomes.
Vector copiesOf(const Sample& sample) {
  const Size rows = sample.treatment.size();
  if (sample.frequency.empty()) return Vector(rows, 1);
  const Size allowed = std::min<Size>(
      rules::mostRows, rules::mostCells / std::max<Size>(1, sample.covariates.size() / rows));
  const double people = sum(sample.frequency);
  if (people <= static_cast<double>(std::min(allowed, std::max(maxCopies, 2 * rows))))
    return sample.frequency;
  // A quarter of the spare rows is shared equally, so that a rare kind of row is in every fold.
  const auto spare = static_cast<double>(std::min(maxCopies, allowed - std::min(allowed, rows)));
  Vector copies;
  for (const double count : sample.frequency) {
    copies.push_back(std::min(
        count, 1 + std::floor(spare * (0.25 / static_cast<double>(rows) + 0.75 * count / people))));
  }
  return copies;
}

}  // namespace

Sample withRows(const Sample& from, RowsView rows) {
  const auto pick = [&](auto&... columns) {
    ((columns = columns.empty() ? columns : gather(columns, rows)), ...);
  };
  Sample sample = from;
  pick(sample.treatment, sample.outcome, sample.weights, sample.clusters, sample.frequency);
  pick(sample.status);
  pick(sample.strata, sample.blocks.values, sample.probability.values, sample.instrument.values);
  pick(sample.panel.units, sample.panel.times);
  for (Column& each : sample.furtherOutcomes) pick(each.values);
  sample.covariates.clear();
  for (Size start = 0; start < from.covariates.size(); start += from.treatment.size()) {
    for (const auto row : rows) sample.covariates.push_back(from.covariates[start + row]);
  }
  return sample;
}

WorkingSample::WorkingSample(const Sample& given, const Options& options, bool dropsMissing)
    : given_(given), changed_(withCategories(given, options)) {
  const auto isMissing = [](double value) { return std::isnan(value); };
  dropsMissing &= std::any_of(given.outcome.begin(), given.outcome.end(), isMissing);
  if (given.frequency.empty() && !dropsMissing) return;
  checkCounts(given.frequency);
  checkSample(given);
  const Vector copies = copiesOf(given);
  for (std::uint32_t row = 0; row < copies.size(); ++row) {
    bool isDropped = dropsMissing && isMissing(given.outcome[row]);
    for (const Column& each : given.furtherOutcomes) isDropped &= isMissing(each.values[row]);
    if (!isDropped) sourceOf.insert(sourceOf.end(), static_cast<Size>(copies[row]), row);
  }
  changed_ = withRows(sample(), sourceOf);
  if (given.frequency.empty() || copies == given.frequency) {
    changed_->frequency.clear();
    return;
  }
  changed_->weights.resize(sourceOf.size(), 1);
  for (Size row = 0; row < sourceOf.size(); ++row)
    changed_->weights[row] *= changed_->frequency[row] /= copies[sourceOf[row]];
}

}  // namespace bnnw::internal
