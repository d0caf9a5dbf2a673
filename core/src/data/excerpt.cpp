#include "data/excerpt.hpp"

#include <algorithm>
#include <cmath>

#include "data/covariates.hpp"
#include "data/random.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

/// One row from each of many equal stretches, so that neither a sorted nor a periodic file
/// misleads.
Rows excerptRows(Size rows, Size columns) {
  const Size wanted = std::clamp<Size>(rows / 16, 2500, 20'000);
  const Size count = std::min({rows, wanted, std::max<Size>(500, 500'000 / columns)});
  const auto start = [&](Size k) { return static_cast<Size>(std::uint64_t{k} * rows / count); };
  Random random(rows);
  Rows chosen(count);
  for (Size k = 0; k < count; ++k) {
    chosen[k] = static_cast<std::uint32_t>(start(k) + random.below(start(k + 1) - start(k)));
  }
  random.shuffle(chosen);
  return chosen;
}

/// The highest values for a `side` of 1, and the lowest for -1.
std::vector<ValueCount> outermost(VectorView values, double side) {
  constexpr Size most = 10;
  std::vector<ValueCount> heaps;
  double bar = -HUGE_VAL;
  for (Size row = 0; row < values.size(); ++row) {
    const double value = values[row];
    if (!(side * value >= bar)) continue;
    Size place = 0;
    for (const ValueCount& heap : heaps) place += side * heap.value > side * value ? 1 : 0;
    if (place == heaps.size() || heaps[place].value != value) {
      heaps.insert(heaps.begin() + static_cast<std::ptrdiff_t>(place), {value, 0, row});
      if (heaps.size() > most) heaps.pop_back();
      if (heaps.size() == most) bar = side * heaps.back().value;
    }
    ++heaps[place].count;
  }
  return heaps;
}

GivenColumn givenColumn(std::string name, std::vector<std::string> levels, VectorView values,
                        RowsView rows) {
  GivenColumn column{std::move(name), std::move(levels), gather(values, rows)};
  if (column.levels.empty()) {
    column.lowest = outermost(values, -1);
    column.highest = outermost(values, 1);
  }
  return column;
}

}  // namespace

void Excerpt::setOutcome(const std::string& name, VectorView values) {
  outcome = givenColumn(name, {}, values, rows);
}

Excerpt::Excerpt(const Sample& sample) : sampleRows(sample.treatment.size()) {
  const Size given = sample.covariates.size() / sampleRows;
  rows = excerptRows(sampleRows, given + 2);
  treatment = givenColumn(sample.treatmentName, sample.levelNames, sample.treatment, rows);
  setOutcome(sample.outcomeName, sample.outcome);
  for (Size j = 0; j < given; ++j) {
    covariates.push_back(givenColumn(
        covariateName(sample, j),
        sample.covariateLevels.empty() ? std::vector<std::string>() : sample.covariateLevels[j],
        {&sample.covariates[j * sampleRows], sampleRows}, rows));
    covariates.back().isDate =
        std::count(sample.dates.begin(), sample.dates.end(), covariates.back().name) > 0;
  }
  if (!sample.clusters.empty()) {
    for (const auto row : rows) clusters.push_back(sample.clusters[row]);
  }
  if (sample.levelNames.empty() || sample.controlLevel) control = sample.controlLevel.value_or(0);
}

}  // namespace bnnw::internal
