#pragma once

#include <vector>

#include "data/random.hpp"
#include "data/target.hpp"

namespace bnnw::internal {

/// One row's covariates with another's treatment, and what the two weigh among observed rows and
/// among pairs in which treatment and covariates are independent.
struct Pair {
  std::uint32_t covariateRow = 0;
  std::uint32_t treatmentRow = 0;
  float observed = 0;
  float independent = 0;
};

/// Pairs as the network takes them.
struct PairBatch {
  PairBatch(Size inputCount, Size size) : inputs(inputCount, size), weights(2, size) {}

  Frame inputs;
  /// Observed, then independent.
  Frame weights;
};

/// Draws pairs whose weights estimate both averages of the network's loss without bias.
class PairSampler {
 public:
  /// Treatments are drawn from `rows`.
  PairSampler(const Dataset& data, const Target& target, RowsView rows);

  /// Appends a row's own pair, and `others` with other treatments.
  void addPairs(std::uint32_t row, Size others, Random& random, std::vector<Pair>& pairs) const;

  /// Fills the batch, with zero weights beyond the last pair.
  void fill(std::span<const Pair> pairs, PairBatch& batch) const;

  /// Copies these rows' covariates side by side, which makes them quick to read in any order.
  /// Until the next call, `fill` takes no other rows, unless there are none.
  void keepAtHand(RowsView rows);

  [[nodiscard]] Size inputs() const {
    return data_.coding.plain + data_.covariates.count() + levelInputs_.size();
  }

 private:
  void fillCovariates(std::span<const Pair> pairs, float* columns, Size stride) const;

  const Dataset& data_;
  const Target& target_;
  RowsView rows_;
  /// Each arm's share of the weight.
  Vector shares_;
  float populationScale_;
  /// For each grouping, by row: how its level leans towards each treatment.
  std::vector<std::vector<float>> levelInputs_;
  /// Row after row, and where each row of the sample starts.
  std::vector<float> atHand_;
  Rows startOf_;
};

/// The loss of log weights `bound * tanh(output / bound)`, summed over the batch. Replaces each
/// output by the loss's derivative in it.
double pairLoss(const PairBatch& batch, const NetworkTuning& tuning, float* outputs);

Float4 boundedLogWeight(Float4 output, double bound);

}  // namespace bnnw::internal
