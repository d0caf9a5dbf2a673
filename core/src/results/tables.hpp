#pragma once

#include "results/estimates.hpp"

namespace bnnw::internal {

/// A row of a table, with what it was made from.
struct Line {
  Focus focus;
  Statistic statistic;
  Effect row;
};

/// Each has its interval. A band covers a curve's doses, or all the levels and values of `at` of
/// one kind of estimand.
std::vector<Line> responseLines(const std::vector<const Estimates*>& all);
std::vector<Line> effectLines(const std::vector<const Estimates*>& all);

/// Fills in the responses, effects, coefficients, slopes and draws.
void addTables(const std::vector<Estimates>& all, Result& result);

}  // namespace bnnw::internal
