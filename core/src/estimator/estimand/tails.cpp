#include "estimator/estimand/tails.hpp"

#include <algorithm>

#include "data/text.hpp"

namespace bnnw::internal {

double minTailRows(const Support& support) {
  constexpr double forEachCoefficient = 5;
  return forEachCoefficient * static_cast<double>(support.model.basis(support.arm).size());
}

std::vector<Warning> checkTail(const Support& support) {
  const EstimandRules& estimand = support.model.estimand();
  const double level = *estimand.key.at;
  const double behind =
      std::min(level, 1 - level) * effectiveSize(gather(support.weights, support.arm.rows));
  if (behind >= minTailRows(support)) return {};
  return {{"extreme-quantile",
           text("Only about ", formatted("%.1f", behind), " effective rows ", support.arm.place(),
                " lie beyond ", estimand.title(), ", too few to trust it or its interval. ",
                "Ask for a level nearer 0.5, or gather more rows.")}};
}

}  // namespace bnnw::internal
