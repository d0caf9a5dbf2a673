#include "checks/diagnostics/interval_warnings.hpp"

#include <algorithm>

#include "data/text.hpp"

namespace bnnw::internal {
namespace {

bool isAbout(const EstimandKey& row, const EstimandKey& key) {
  return row.estimand == key.estimand && row.at == key.at;
}

void warnAboutRange(const EstimandRules& estimand, Result& result) {
  for (const Response& row : result.responses) {
    if (!isAbout(row, estimand.key) || (row.estimate >= 0 && row.estimate <= 1)) continue;
    result.warnings.push_back({"chance-out-of-range",
                               text("The fitted chance is ", rounded(row.estimate), " at ",
                                    inQuotes(estimand.data.treatment.name), " = ", row.treatment,
                                    ", outside 0 to 1, because the identity link does not bound "
                                    "it. Leave out the link, or use \"logit\"."),
                               estimand.key});
    return;
  }
}

template <typename Row>
const Interval* findDegenerate(const std::vector<Row>& rows, const EstimandKey& key) {
  const auto found = std::find_if(rows.begin(), rows.end(), [&](const Row& row) {
    return isAbout(row, key) && row.lower &&
           !(*row.lower < *row.upper && *row.lower <= row.estimate && row.estimate <= *row.upper);
  });
  return found == rows.end() ? nullptr : &*found;
}

}  // namespace

void warnAboutIntervals(const EstimandRules& estimand, Result& result) {
  if (estimand.isProbability()) warnAboutRange(estimand, result);
  // These two already say that the interval is too narrow, and why.
  const auto explains = [&](const Warning& warning) {
    return warning.about && isAbout(*warning.about, estimand.key) &&
           (warning.code == "tied-outcomes" || warning.code == "separation");
  };
  if (std::any_of(result.warnings.begin(), result.warnings.end(), explains)) return;
  const Interval* row = findDegenerate(result.effects, estimand.key);
  if (row == nullptr) row = findDegenerate(result.responses, estimand.key);
  if (row == nullptr) row = findDegenerate(result.coefficients, estimand.key);
  if (row == nullptr) return;
  result.warnings.push_back(
      {"degenerate-interval",
       text("For ", estimand.title(), ", an estimate of ", rounded(row->estimate),
            " has the interval from ", rounded(*row->lower), " to ", rounded(*row->upper),
            *row->lower < *row->upper ? ", which does not hold it" : ", a single point",
            ". The draws are too few, or rest on too few different outcomes, so do not trust it. "
            "Use more draws, or ask for something that more rows bear on."),
       estimand.key});
}

}  // namespace bnnw::internal
