#pragma once

#include <vector>

#include "results/estimates.hpp"

namespace bnnw::internal {

/// A response or an effect, before its interval.
struct Line {
  Focus focus;
  double treatment = 0;
  Statistic statistic;
};

/// `minProbability` is the least that a row about chances can be: 0, -1 for a difference, and
/// nothing for a slope.
std::vector<Response> withIntervals(const std::vector<Line>& lines, double confidence,
                                    std::optional<double> minProbability);

/// Fills in the responses, effects, coefficients, slopes and draws, with intervals and bands.
void addTables(const std::vector<Estimates>& all, Result& result);

}  // namespace bnnw::internal
