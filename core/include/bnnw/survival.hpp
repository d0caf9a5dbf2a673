#pragma once

#include <optional>
#include <vector>

namespace bnnw {

/// One step of a curve: the share at `time`, were the whole population given `treatment`.
struct CurvePoint {
  double treatment = 0;
  double time = 0;
  double estimate = 0;
  std::optional<double> stdError{};
  std::optional<double> lower{};
  std::optional<double> upper{};
  /// A band that holds for all times and treatments at once.
  std::optional<double> bandLower{};
  std::optional<double> bandUpper{};
  /// The arm's people who were still followed at that time. Empty along a dose, as the next is.
  std::optional<int> atRisk{};
  /// The arm's own Kaplan-Meier or Aalen-Johansen estimate.
  std::optional<double> unadjusted{};
};

struct AtRisk {
  double time = 0;
  int count = 0;
};

/// How follow-up ended for the people of a level, an atom or (without `treatment`) the doses.
struct ArmFollowUp {
  std::optional<double> treatment{};
  int events = 0;
  int competing = 0;
  int censored = 0;
  double longest = 0;
  /// At a few round times, which are the same in every arm.
  std::vector<AtRisk> atRisk{};
};

}  // namespace bnnw
