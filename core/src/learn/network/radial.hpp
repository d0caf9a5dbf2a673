#pragma once

#include "data/random.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// Gaussian units exp(-|L'(x - c)|^2 / 2) about centres c, which share one metric L.
struct RadialLayer {
  /// A column for each unit. `inputs` has one for each input.
  [[nodiscard]] Frame operator()(const Frame& inputs) const;

  /// Inputs by directions.
  Matrix metric;
  /// A column for each input, and a row for each unit.
  Frame centres;
};

/// A network of one radial layer, with an output for each label.
struct RadialNetwork {
  [[nodiscard]] Frame predict(const Frame& inputs) const;
  /// The gradient of the first output, in the metric's directions, at each row.
  [[nodiscard]] Frame gradients(const Frame& inputs) const;

  RadialLayer layer;
  /// Labels by units.
  Matrix weights;
  /// The variance of a weight over that of the noise, for the label where that is largest.
  double priorVariance = 0;
  /// The log marginal likelihood, over that of noise alone.
  double evidence = 0;
};

/// Learns the metric by marginal likelihood, with the output weights integrated out. That turns it
/// towards the few directions in which the labels bend, and sets how sharply they may. The labels
/// are centred. `scales` start the metric's diagonal.
RadialNetwork trainRadialNetwork(const Frame& inputs, const Frame& labels, const Vector& scales,
                                 Random& random);

}  // namespace bnnw::internal
