#pragma once

#include <optional>

#include "data/sampling.hpp"
#include "data/treatment.hpp"

namespace bnnw::internal {

/// How a treatment was dealt by lot: with the same chances for all, within blocks, or with a known
/// chance for each row. Nothing is then learned about the treatment.
struct Randomization {
  /// Empty unless the sample or the options say that it was. Throws `Error` for a design that
  /// cannot be used.
  static std::optional<Randomization> of(const Sample& sample, const Options& options,
                                         const Treatment& treatment, const Sampling& sampling);

  /// Arms by rows.
  [[nodiscard]] Frame propensity(const Treatment& treatment, const Sampling& sampling) const;

  /// See `Sample::probability`. It may be empty.
  Column probability;
  /// Of two arms, the one whose chance that is.
  Size treated = 1;
};

inline bool isRandomized(const Sample& sample, const Options& options) {
  return options.randomized || !sample.blocks.values.empty() || !sample.probability.values.empty();
}

}  // namespace bnnw::internal
