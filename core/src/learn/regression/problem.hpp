#pragma once

#include <optional>

#include "data/dataset.hpp"
#include "learn/trees/booster.hpp"

namespace bnnw::internal {

/// How far the learned mean lies above a cut-off. It alone tells much of P(Y <= cut-off), which
/// would otherwise have to be learned from a coarser signal.
struct Guide {
  /// Slots by all rows.
  const Frame* mean = nullptr;
  /// The cut-off at each slot.
  std::vector<float> cutOffs;
  /// The spread of the outcome about its mean.
  float spread = 1;
};

/// A function of the treatment and covariates, or of the covariates alone, to learn.
struct Problem {
  Rows rows;
  /// One for each of `rows`: 0 or 1 for the logistic objective, and otherwise of order 1.
  std::vector<float> labels;
  Objective objective = Objective::Squared;
  bool usesTreatment = true;
  std::optional<Guide> guide{};
  /// Takes `Sampling::temperedMasses` in place of the sampling weights.
  bool isTempered = false;
  /// For the dictionary: slopes alone, and no row is left out of its own level's effects.
  bool isPlainInSample = false;

  [[nodiscard]] const std::vector<float>& weights(const Dataset& data) const {
    return isTempered ? data.sampling.temperedMasses : data.sampling.masses;
  }
};

}  // namespace bnnw::internal
