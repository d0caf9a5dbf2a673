#include <cmath>

#include "bnnw/bnnw.hpp"
#include "data/text.hpp"
#include "inference/intervals.hpp"

namespace bnnw {

Interval contrast(const Result& result, const std::vector<double>& weights) {
  using namespace internal;
  const Size whole = result.responses.size();
  if ((weights.size() != whole && weights.size() != whole + result.subgroupResponses.size()) ||
      result.draws.size() != whole) {
    refuse("invalid-option", "The contrast has ", weights.size(), " weights, and the result has ",
           result.responses.size(), " responses. Give one weight for each, 0 for those left out.");
  }
  std::vector<Statistic> responses(weights.size());
  Statistics terms;
  for (Size i = 0; i < weights.size(); ++i) {
    if (!std::isfinite(weights[i])) {
      refuse("invalid-option", "Weight ", i + 1, " of the contrast is not finite. Give a number.");
    }
    const Response& row = i < whole ? result.responses[i] : result.subgroupResponses[i - whole];
    responses[i] = {row.estimate, i < whole ? result.draws[i] : result.subgroupDraws.at(i - whole)};
    terms.push_back(&responses[i]);
  }
  return intervalOf(weightedSum(terms, weights), result.settings.confidence);
}

}  // namespace bnnw
