#include <algorithm>
#include <cmath>
#include <set>

#include "checks/guards/guards.hpp"
#include "data/text.hpp"

// A consequence of the treatment is the same in every control and varies among the treated. A rule
// of eligibility is the reverse, and is no mistake.

namespace bnnw::internal {
namespace {

struct ArmSplit {
  const Excerpt& excerpt;
  const Arm& arm;

  [[nodiscard]] bool holds(Size row) const { return excerpt.treatment.values[row] == *arm.value; }
  /// Rows, or the clusters that they are in.
  [[nodiscard]] double units(RowsView rows) const {
    if (excerpt.clusters.empty()) return static_cast<double>(rows.size());
    std::set<double> clusters;
    for (const auto row : rows) clusters.insert(excerpt.clusters[row]);
    return static_cast<double>(clusters.size());
  }
};

/// If among `rows` only those outside the arm are `marked`, and not by chance: their share there.
template <typename Marked>
std::optional<double> shareOutsideOnly(const ArmSplit& split, RowsView rows, const Marked& marked) {
  Size inside = 0;
  Size slips = 0;
  Size found = 0;
  for (const auto row : rows) {
    inside += split.holds(row) ? 1 : 0;
    if (marked(row)) ++(split.holds(row) ? slips : found);
  }
  if (inside == 0 || found == 0) return {};
  const double share = static_cast<double>(found) / static_cast<double>(rows.size() - inside);
  if (share < 0.05 || static_cast<double>(slips) > 0.01 * share * static_cast<double>(inside))
    return {};
  Rows own;
  Rows others;
  Rows markedOthers;
  for (const auto row : rows) {
    (split.holds(row) ? own : others).push_back(row);
    if (!split.holds(row) && marked(row)) markedOthers.push_back(row);
  }
  // The hypergeometric chance that every marked unit falls outside the arm.
  const double outside = split.units(others);
  const double all = outside + split.units(own);
  const auto markedUnits = static_cast<int>(split.units(markedOthers));
  double logChance = 0;
  for (int k = 0; k < markedUnits; ++k) logChance += std::log((outside - k) / (all - k));
  return logChance < std::log(1e-7) ? std::optional(share) : std::nullopt;
}

/// The place, among the column's values, of the commonest in the arm.
Size commonestIn(const ArmSplit& split, const Ranked& column) {
  Size best = 0;
  std::ptrdiff_t most = 0;
  for (Size k = 0; k < column.distinct(); ++k) {
    const RowsView rows = column.rowsAt(k);
    const auto count =
        std::count_if(rows.begin(), rows.end(), [&](Size row) { return split.holds(row); });
    if (count > most) best = k, most = count;
  }
  return best;
}

/// What marks the covariate as following from the treatment, or nothing.
std::string consequenceEvidence(const ArmSplit& split, const GivenColumn& given,
                                const Ranked& column, bool isControl, bool mayBeControl) {
  const std::string where =
      text(" in all or nearly all rows where ", inQuotes(split.excerpt.treatment.name), " is ",
           inQuotes(split.arm.label), ", but ");
  if (column.hasGaps()) {
    const Rows rows = allRows(column.values.size());
    const auto isPresent = [&](Size row) { return !std::isnan(column.values[row]); };
    if (const auto share = shareOutsideOnly(split, rows, isPresent))
      return text("missing", where, "present in ", percent(*share), " of the others");
  }
  // Without an evident control, a mere yes or no may as well be a rule of eligibility.
  if (column.distinct() < 2 || !(isControl || (mayBeControl && column.distinct() > 2))) return "";
  const double usual = column.valueAt(commonestIn(split, column));
  const auto differs = [&](Size row) { return column.values[row] != usual; };
  const auto share = shareOutsideOnly(split, column.order, differs);
  if (!share) return "";
  return text(given.levels.empty() ? text(usual) : inQuotes(given.levels[static_cast<Size>(usual)]),
              where, "something else in ", percent(*share), " of the others");
}

}  // namespace

void warnAboutConsequences(const RankedTable& table, const Treatment& treatment,
                           std::vector<Warning>& warnings) {
  const Excerpt& excerpt = table.excerpt;
  const auto evident = excerpt.control ? treatment.findArm(*excerpt.control) : std::nullopt;
  std::vector<std::string> names;
  std::string first;
  for (Size j = 0; j < table.covariates.size(); ++j) {
    for (Size arm = 0; arm < treatment.arms.size(); ++arm) {
      if (treatment.arms[arm].isCurve()) continue;
      const std::string evidence =
          consequenceEvidence({excerpt, treatment.arms[arm]}, excerpt.covariates[j],
                              table.covariates[j], arm == evident.value_or(0), !evident);
      if (evidence.empty()) continue;
      if (names.empty()) first = evidence;
      names.push_back(excerpt.covariates[j].name);
      break;
    }
  }
  if (names.empty()) return;
  const std::vector<std::string> others(names.begin() + 1, names.end());
  warnings.push_back(
      {"post-treatment",
       text("Covariate ", inQuotes(names[0]), " looks like a consequence of the treatment: it is ",
            first, ". ", others.empty() ? "" : "The like holds for " + quotedList(others) + ". ",
            "Adjusting for a consequence distorts the effect, in any population. Leave ",
            others.empty() ? "it out, unless it was" : "them out, unless they were",
            " settled before the treatment."),
       {},
       names});
}

}  // namespace bnnw::internal
