#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "bnnw/error.hpp"
#include "bnnw/options.hpp"
#include "bnnw/result.hpp"
#include "bnnw/sample.hpp"

namespace bnnw {

enum class Stage { Preparing, Learning, Bootstrap, Summary };

struct Progress {
  Stage stage = Stage::Preparing;
  /// The share of all the work that is done, from 0 to 1.
  double fraction = 0;
};

/// How to run. Nothing here changes the result.
struct Execution {
  /// Empty: one for each core. 0 runs in the calling thread.
  std::optional<int> threads{};
  /// Called after each task, one call at a time, from any thread. Return false to cancel, which
  /// makes `estimate` throw an `Error` with the code "cancelled".
  std::function<bool(const Progress&)> onProgress{};
};

/// Estimates what the treatment did to the outcome, assuming that the covariates hold everything
/// that drives both. Throws `Error` for input that it cannot answer.
Result estimate(Sample sample, const Options& options = {}, const Execution& execution = {});

/// The interval for the sum of `weights[i]` times `result.responses[i]`, from the stored draws.
Interval contrast(const Result& result, const std::vector<double>& weights);

}  // namespace bnnw
