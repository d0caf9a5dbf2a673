#include "data/outcome.hpp"

#include <algorithm>
#include <tuple>

#include "data/text.hpp"
#include "data/validation.hpp"

namespace bnnw::internal {

Outcome::Outcome(std::string named, Vector given, const Options& options)
    : name(std::move(named)), values(std::move(given)) {
  Vector present = values;
  std::erase_if(present, [](double value) { return std::isnan(value); });
  std::tie(lowest, highest) = rangeOf(present);
  if (!(lowest < highest)) {
    refuse(
        "constant-outcome", "Outcome ", inQuotes(name),
        " is the same in every row, so there is no effect to find. Choose a column that varies.");
  }
  const double range = highest - lowest;
  checkSpread("Outcome", name, range);
  isBinary = std::all_of(present.begin(), present.end(), [](double y) { return y == 0 || y == 1; });
  if (!isBinary) {
    for (double& share : present) share = (share - lowest) / range;
    scaling = {lowest + range * mean(present), range * standardDeviation(present)};
  }
  link = options.link.value_or(isBinary ? Link::Logit : Link::Identity);
  if (link != Link::Identity && !isBinary && options.thresholds.empty()) {
    refuse("invalid-option", "A logit or probit link models a probability, but outcome ",
           inQuotes(name), " holds values other than 0 and 1. Leave out the link, recode ",
           "the outcome, or give thresholds.");
  }
}

Outcome::Outcome(const Outcome& whole, RowsView rows)
    : name(whole.name),
      values(gather(whole.values, rows)),
      lowest(whole.lowest),
      highest(whole.highest),
      scaling(whole.scaling),
      isBinary(whole.isBinary),
      link(whole.link) {
  for (const Vector& each : whole.companions) companions.push_back(gather(each, rows));
}

Rows Outcome::observedAmong(Rows rows) const {
  std::erase_if(rows, [&](Size row) { return !isObserved(row); });
  return rows;
}

}  // namespace bnnw::internal
