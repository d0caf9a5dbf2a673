#pragma once

#include <functional>

#include "studies/study.hpp"

namespace bnnw::internal {

/// A study's outcomes. One of categories stands for several: the share of each.
class Outcomes {
 public:
  /// `sample` is a working sample, which lives as long as the call.
  using Pose = std::function<void(const Sample& sample, const Sampling* sampling)>;

  /// Calls `pose` once with all the outcomes, or once for each where they drop different rows.
  Outcomes(const Sample& given, const Options& options, const Pose& pose);

  /// An answer for each outcome in turn, with the shares of categories made to add up to 1, and its
  /// result speaking of the rows as they were given.
  [[nodiscard]] std::vector<Answer> settle(const List<Answer>& answers) const;

 private:
  void poseAll(const Sample& given, const Options& options, const Pose& pose);

  std::vector<GivenRows> rows_;
  /// Where the shares of each outcome of categories start and end.
  std::vector<std::pair<Size, Size>> shares_;
};

/// One result of those of several outcomes. `tested` has, for each of their effects in turn, the
/// statistic whose p-value it reports.
Result joinOutcomes(std::vector<Result> results, const std::vector<Statistic>& tested);

}  // namespace bnnw::internal
