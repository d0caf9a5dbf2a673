#include "checks/guards/guards.hpp"

namespace bnnw::internal {

std::vector<Warning> guardTable(const Excerpt& excerpt, const Treatment& treatment,
                                bool codesSettled) {
  const RankedTable table(excerpt);
  std::vector<Warning> warnings;
  warnAboutLeaks(table, warnings);
  warnAboutConsequences(table, treatment, warnings);
  warnAboutOutliers(table, warnings);
  if (!codesSettled) warnAboutCodes(table, warnings);
  return warnings;
}

}  // namespace bnnw::internal
