#include "learn/network/radial.hpp"

#include <algorithm>
#include <cmath>

#include "data/folds.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// Few units tell the metric well enough, and each step takes time with their square.
constexpr Size trainedUnits = 96;
constexpr int maxMetricSteps = 20;
/// It stops after this many steps in a row that add less than 1 to the evidence, or a hundredth of
/// it.
constexpr int metricPatience = 4;
constexpr double metricRate = 0.3;
/// Of the normal prior on the metric's off-diagonal entries, relative to their row's diagonal.
constexpr double turnPrecision = 2;

/// Appends -|u|^2 / 2 and 1 to the columns u, in either order. The product of two such rows is then
/// -|u - v|^2 / 2.
Frame withSquares(Frame points, bool squaresFirst) {
  const Size count = points.columns;
  points.keepColumns(count + 2);
  float* squares = points[squaresFirst ? count : count + 1];
  for (Size k = 0; k < count; ++k) {
    for (Size at = 0; at < points.stride(); at += 4)
      store(squares + at, load(squares + at) - 0.5F * load(points[k] + at) * load(points[k] + at));
  }
  std::fill_n(points[squaresFirst ? count + 1 : count], points.rows, 1.0F);
  return points;
}

/// The derivative in the metric, from `pulls`: minus the derivative in each unit's log, by row.
Matrix metricGradient(const RadialLayer& layer, const Frame& inputs, const Frame& pulls) {
  // The sum of pull (x - c)(x - c)' over rows and units, expanded.
  const Frame& centres = layer.centres;
  const std::vector<float> ones(pulls.columns, 1);
  std::vector<float> byRow(pulls.stride());
  combine({ones.data(), 1, 0, 1}, columnsOf(pulls), byRow.data());
  Matrix scatter = weightedGram(inputs, byRow.data());
  const Vector moments = longDotProducts(columnsOf(pulls), columnsOf(inputs));
  for (Size unit = 0; unit < pulls.columns; ++unit) {
    const double total = longSum(pulls[unit], pulls.stride());
    const double* own = &moments[unit * inputs.columns];
    for (Size j = 0; j < inputs.columns; ++j) {
      for (Size k = 0; k < inputs.columns; ++k)
        scatter[j][k] +=
            (total * centres[j][unit] - own[j]) * centres[k][unit] - centres[j][unit] * own[k];
    }
  }
  return multiply(scatter, layer.metric);
}

/// Fits the output weights, moves each label's ridge towards its best (MacKay), and gives the
/// derivative of the negative log marginal likelihood in the metric.
Matrix fitOutputs(RadialNetwork& network, const Frame& inputs, const Frame& labels,
                  Vector& ridges) {
  Frame units = network.layer(inputs);
  const auto rows = static_cast<double>(inputs.rows);
  const Matrix gram = weightedGram(units, std::vector<float>(units.stride(), 1).data());
  const Vector moments = longDotProducts(columnsOf(labels), columnsOf(units));
  const Size count = gram.rows;
  network.weights = Matrix(labels.columns, count);
  network.evidence = 0;
  // The derivative in the units is a mixture of them and of the labels.
  Matrix mixture(count, count + labels.columns);
  for (Size k = 0; k < labels.columns; ++k) {
    Matrix precision = gram;
    for (Size j = 0; j < count; ++j) precision[j][j] += ridges[k] + 1e-5 * gram[j][j];
    double logDeterminant = 0;
    const Matrix inverse = invertPositive(precision, &logDeterminant);
    const VectorView own{&moments[k * count], count};
    const Vector weights = multiply(inverse, own);
    std::copy(weights.begin(), weights.end(), network.weights[k]);
    const Columns label{labels[k], 1, labels.stride()};
    const double total = longDotProducts(label, label)[0] + 1e-30;
    const double noise = std::max(total - dot(weights.data(), own), 1e-4 * total) / rows;
    network.evidence += (rows * std::log(total / rows / noise) - logDeterminant +
                         static_cast<double>(count) * std::log(ridges[k])) /
                        2;
    auto freedom = static_cast<double>(count);
    for (Size j = 0; j < count; ++j) {
      freedom -= ridges[k] * inverse[j][j];
      for (Size l = 0; l < count; ++l)
        mixture[j][l] -= inverse[j][l] + weights[j] * weights[l] / noise;
      mixture[j][count + k] = weights[j] / noise;
    }
    ridges[k] = std::clamp(noise * freedom / (dot(weights.data(), weights) + 1e-30), 0.02, 200.0);
  }
  units.values.insert(units.values.end(), labels.values.begin(), labels.values.end());
  units.columns += labels.columns;
  Frame pulls = mixed(mixture, units);
  multiplyInto(pulls[0], pulls[0], units[0], pulls.values.size());
  return metricGradient(network.layer, inputs, pulls);
}

}  // namespace

Frame RadialLayer::operator()(const Frame& inputs) const {
  const Frame at = withSquares(mixed(metric, centres, true), true);
  const Frame points = withSquares(mixed(metric, inputs, true), false);
  Frame units(at.rows, inputs.rows);
  combine({at[0], at.rows, 1, at.stride()}, columnsOf(points), units[0]);
  for (Size k = 0; k < units.values.size(); k += 4) {
    // Products of smaller values would be subnormal, and slow.
    const Float4 exponent = load(&units.values[k]);
    store(&units.values[k], exponent > -14 ? exponential(exponent) : Float4{});
  }
  for (Size unit = 0; unit < units.columns; ++unit)
    std::fill(units[unit] + units.rows, units[unit] + units.stride(), 0.0F);
  return units;
}

Frame RadialNetwork::predict(const Frame& inputs) const { return mixed(weights, layer(inputs)); }

Frame RadialNetwork::gradients(const Frame& inputs) const {
  // Each unit pulls towards its centre.
  const Frame centres = mixed(layer.metric, layer.centres, true);
  Matrix pulls(centres.columns + 1, centres.rows);
  for (Size k = 0; k < pulls.rows; ++k) {
    for (Size unit = 0; unit < centres.rows; ++unit)
      pulls[k][unit] = weights[0][unit] * (k < centres.columns ? centres[k][unit] : 1);
  }
  const Frame sums = mixed(pulls, layer(inputs));
  Frame slopes = mixed(layer.metric, inputs, true);
  for (Size k = 0; k < slopes.columns; ++k) {
    for (Size i = 0; i < slopes.rows; ++i)
      slopes[k][i] = sums[k][i] - slopes[k][i] * sums[slopes.columns][i];
  }
  return slopes;
}

RadialNetwork trainRadialNetwork(const Frame& inputs, const Frame& labels, const Vector& scales,
                                 Random& random) {
  const Size count = inputs.columns;
  RadialNetwork network{
      {Matrix(count, count),
       gatherRows(inputs,
                  subsample(inputs.rows, std::min(trainedUnits, inputs.rows / 4), random))}};
  // Each row of the metric has a log scale, on the diagonal, so that an idle input fades fast.
  Matrix parameters(count, count);
  for (Size j = 0; j < count; ++j) parameters[j][j] = std::log(scales[j]);
  Vector ridges(labels.columns, 2);
  std::vector<Double2> moments(count * count);
  RadialNetwork best;
  for (int step = 1, idle = 0; step <= maxMetricSteps && idle < metricPatience; ++step) {
    Matrix& metric = network.layer.metric;
    for (Size j = 0; j < count; ++j) {
      for (Size k = 0; k < count; ++k)
        metric[j][k] = std::exp(parameters[j][j]) * (j == k ? 1 : parameters[j][k]);
    }
    const Matrix gradient = fitOutputs(network, inputs, labels, ridges);
    network.priorVariance = 1 / *std::min_element(ridges.begin(), ridges.end());
    idle = step == 1 || network.evidence > best.evidence + std::max(1.0, best.evidence / 100)
               ? 0
               : idle + 1;
    if (step == 1 || network.evidence > best.evidence) best = network;
    // Adam, with a short memory. A slope of less than 1 in log likelihood counts for little.
    const Double2 memory{0.6, 0.9};
    const Double2 seen{1 - std::pow(memory[0], step), 1 - std::pow(memory[1], step)};
    for (Size j = 0; j < count; ++j) {
      for (Size k = 0; k < count; ++k) {
        const double slope = j == k
                                 ? dot(gradient[j], {metric[j], count})
                                 : gradient[j][k] * metric[j][j] + turnPrecision * parameters[j][k];
        Double2& own = moments[j * count + k];
        own = memory * own + (1 - memory) * Double2{slope, slope * slope};
        const double move = metricRate * own[0] / seen[0] / (std::sqrt(own[1] / seen[1]) + 1);
        parameters[j][k] -= j == k ? 2 * move : move;
      }
    }
  }
  return best;
}

}  // namespace bnnw::internal
