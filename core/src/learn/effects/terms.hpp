#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "bnnw/targeting.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// A covariate that effects may vary with.
struct Modifier : ModelColumn {
  [[nodiscard]] Size missingBin() const { return bins - 1; }

  Size bins = 0;
  std::vector<std::uint8_t> binOf;
  /// Its own among `Modifiers::shapes`.
  Size firstShape = 0;
  Size endShape = 0;
};

/// A line, step or hinge in one modifier, or the indicator of one of its bins.
struct Shape {
  Size modifier = 0;
  /// They add up to 1 over a modifier's shapes.
  double prior = 0;
  /// By bin, and of order 1.
  std::vector<float> values;
};

/// A coefficient times the product of a few shapes.
struct EffectTerm {
  static constexpr Size maxShapes = 3;

  double coefficient = 0;
  Size size = 0;
  std::array<std::uint32_t, maxShapes> shapes{};
};

/// A function of the covariates: the sum of its terms.
using EffectTerms = std::vector<EffectTerm>;

/// Nothing here looks at the treatment or the outcome.
struct Modifiers {
  /// `factor` times the term's product of shapes, at each of `rows`.
  [[nodiscard]] Vector product(const EffectTerm& term, RowsView rows, double factor) const;
  [[nodiscard]] Vector predict(const EffectTerms& terms, RowsView rows) const;

  std::vector<Modifier> columns;
  std::vector<Shape> shapes;
};

/// Adds `term` to the one that has the same shapes, if there is one.
void addTerm(EffectTerms& terms, EffectTerm term);

}  // namespace bnnw::internal
