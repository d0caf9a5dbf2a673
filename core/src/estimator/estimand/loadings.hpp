#pragma once

#include "estimator/estimand/model.hpp"

namespace bnnw::internal {

/// A weighted least-squares response is a weighted sum of the outcomes. These are its weights,
/// which also show roughly which rows any other fit rests on.
class Loadings {
 public:
  Loadings(const Model& model, const Vector& weights);

  /// Adds `factor` times each row's loading in the response at `treatment`.
  void add(double treatment, double factor, Vector& loadings) const;
  /// How many equal, independent rows would make that response as precise.
  [[nodiscard]] double effectiveRows(double treatment) const;

 private:
  [[nodiscard]] Vector reachAt(double dose) const;

  const Dataset& data_;
  const Model& model_;
  const Vector& weights_;
  /// For the curve: its rows, its basis at them, and the inverse of their weighted products.
  Rows rows_;
  DoublePieces basis_;
  Matrix inverse_;
  /// Their products under the squared weights.
  Matrix squares_;
};

}  // namespace bnnw::internal
