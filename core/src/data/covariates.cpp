#include "data/covariates.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "data/shapes.hpp"
#include "data/text.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

using Edges = std::array<float, 256>;

/// Upper edges of the bins, padded with infinity. Returns how many are real.
Size findEdges(const float* values, Size rows, Size mostBins, Edges& edges) {
  constexpr Size mostRows = 8192;
  std::vector<float> sample;
  float lowest = std::numeric_limits<float>::infinity();
  float highest = -lowest;
  for (Size row = 0; row < rows; ++row) {
    lowest = std::min(lowest, values[row]);
    highest = std::max(highest, values[row]);
  }
  for (Size row = 0; row < rows; row += (rows / mostRows) | 1U) {
    if (!std::isnan(values[row])) sample.push_back(values[row]);
  }
  // The extremes join the sample so that a rare indicator still gets its own bin.
  if (lowest < highest) sample.insert(sample.end(), {lowest, highest});
  std::sort(sample.begin(), sample.end());

  std::vector<Size> ends;
  for (Size i = 1; i < sample.size(); ++i) {
    if (sample[i] != sample[i - 1]) ends.push_back(i);
  }
  edges.fill(std::numeric_limits<float>::infinity());
  Size count = 0;
  Size start = 0;
  for (Size k = 0; k < ends.size() && count + 1 < mostBins; ++k) {
    const Size binsLeft = mostBins - count;
    const Size nextEnd = k + 1 < ends.size() ? ends[k + 1] : sample.size();
    // Cut when the next value would overfill the bin, or when each value can have its own.
    if ((nextEnd - start) * binsLeft > sample.size() - start || ends.size() - k < binsLeft) {
      edges[count++] = sample[ends[k] - 1];
      start = ends[k];
    }
  }
  return count;
}

bool holdsColumn(const Vector& columns, const Vector& column) {
  for (Size start = 0; start < columns.size(); start += column.size()) {
    if (std::equal(column.begin(), column.end(), columns.data() + start)) return true;
  }
  return false;
}

}  // namespace

BinnedColumn binColumn(const float* values, Size rows, Size mostBins) {
  Edges edges;
  BinnedColumn column;
  column.bins = findEdges(values, rows, mostBins, edges) + 2;
  column.binOf.resize(rows);
  const Size firstStep = std::bit_ceil(column.bins - 1) / 2;
  for (Size row = 0; row < rows; ++row) {
    const float value = values[row];
    Size below = 0;
    for (Size step = firstStep; step > 0; step /= 2) {
      below += step * static_cast<Size>(edges[below + step - 1] < value);
    }
    const bool missing = std::isnan(value);
    column.binOf[row] = missing ? 0 : static_cast<std::uint8_t>(below + 1);
    column.hasMissing |= missing;
  }
  return column;
}

Covariates::Covariates(const Sample& sample) : values(0, sample.treatment.size()) {
  const Size rows = values.rows;
  const Size given = sample.covariates.size() / rows;
  values.values.reserve(given * values.stride());
  const auto add = [&](VectorView column, std::string name) {
    const Scaling scaling = Scaling::of(column);
    float* standardised = values.addColumn();
    for (Size row = 0; row < rows; ++row) {
      standardised[row] = static_cast<float>(std::clamp(scaling(column[row]), -1e30, 1e30));
    }
    binned.push_back(binColumn(standardised, rows, 255));
    shapes.push_back(smoothShapes(standardised, binned.back()));
    names.push_back(std::move(name));
  };
  for (Size j = 0; j < given; ++j) {
    add({&sample.covariates[j * rows], rows},
        sample.covariateNames.empty() ? text("x", j + 1) : sample.covariateNames[j]);
  }

  Vector indicators;
  for (Size j = 0; j < given; ++j) {
    if (!binned[j].hasMissing) continue;
    Vector missing(rows);
    for (Size row = 0; row < rows; ++row) missing[row] = binned[j].binOf[row] == 0 ? 1 : 0;
    if (holdsColumn(sample.covariates, missing) || holdsColumn(indicators, missing)) continue;
    indicators.insert(indicators.end(), missing.begin(), missing.end());
    add(missing, names[j] + " (missing)");
  }
}

}  // namespace bnnw::internal
