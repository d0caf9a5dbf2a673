#include "results/subgroup_tables.hpp"

#include <algorithm>
#include <span>

#include "checks/diagnostics/balance.hpp"
#include "data/text.hpp"
#include "results/tables.hpp"

namespace bnnw::internal {
namespace {

using Groups = std::span<const std::vector<Estimates>>;

void addColumnRows(Groups groups, Result& result) {
  std::vector<const Estimates*> all;
  for (Size estimand = 0; estimand < groups[0].size(); ++estimand) {
    for (const std::vector<Estimates>& group : groups) all.push_back(&group[estimand]);
  }
  for (Line& line : responseLines(all)) {
    result.subgroupResponses.push_back({line.focus.subgroup(), line.row});
    result.subgroupDraws.push_back(std::move(line.statistic.draws));
  }
  for (const Line& line : effectLines(all))
    result.subgroups.push_back({line.focus.subgroup(), line.row});
}

/// Every level, or the atoms and two of the doses that all groups span. More doses would mostly add
/// noise to the test.
Vector comparedTreatments(Groups groups) {
  const Dataset& first = groups[0][0].focus.data();
  Vector points;
  Vector doses;
  for (const double treatment : first.reported) {
    const auto spans = [&](const std::vector<Estimates>& group) {
      const Vector& own = group[0].focus.data().reported;
      return std::binary_search(own.begin(), own.end(), treatment);
    };
    if (treatment == first.reference || !std::all_of(groups.begin(), groups.end(), spans)) continue;
    (first.treatment.findArm(treatment) ? points : doses).push_back(treatment);
  }
  if (doses.size() > 2)
    doses = {doses[doses.size() / 5], doses[doses.size() - 1 - doses.size() / 5]};
  points.insert(points.end(), doses.begin(), doses.end());
  return points;
}

void testEquality(Groups groups, Result& result) {
  const auto effectAt = [](const Estimates& own, double treatment) {
    const Vector& reported = own.focus.data().reported;
    const auto at =
        std::lower_bound(reported.begin(), reported.end(), treatment) - reported.begin();
    return own.effect(static_cast<Size>(at));
  };
  const Vector treatments = comparedTreatments(groups);
  for (Size estimand = 0; estimand < groups[0].size(); ++estimand) {
    const Estimates& first = groups[0][estimand];
    std::vector<Statistic> gaps;
    for (const double treatment : treatments) {
      const Statistic base = effectAt(first, treatment);
      for (const std::vector<Estimates>& group : groups.subspan(1)) {
        gaps.push_back(difference(effectAt(group[estimand], treatment), base));
      }
    }
    if (const auto pValue = testAllZero(gaps))
      result.heterogeneity.push_back({first.key, first.focus.subgroup().column, *pValue});
  }
}

/// What makes a group's intervals doubtful, or nothing.
std::string doubtAbout(const std::vector<Estimates>& group, double effectiveRows) {
  constexpr double minInArm = 20;
  if (effectiveRows < minInArm)
    return text("an arm counts as ", formatted("%.0f", effectiveRows), " rows");
  for (const Estimates& own : group) {
    const std::string title = own.focus.estimand().title();
    if (own.separated) return "the curve of " + title + " has no finite fit";
    if (!own.calibration.feasible) return "no weights balance it for " + title;
    for (const Arm& arm : own.focus.data().treatment.arms) {
      const std::vector<Warning> found =
          own.focus.estimand().check({own.model, arm, own.repeats[0], meanOf(group).weights});
      if (!found.empty()) return text(found[0].code, " for ", title);
    }
  }
  return "";
}

void warnAboutSubgroups(const char* code, const char* start, const std::vector<std::string>& named,
                        const char* end, Result& result) {
  constexpr Size maxNamed = 5;
  if (named.empty()) return;
  std::string list;
  for (Size k = 0; k < std::min(named.size(), maxNamed); ++k)
    list += (k > 0 ? "; " : "") + named[k];
  result.warnings.push_back(
      {code,
       text(start, list,
            named.size() > maxNamed ? text("; and ", named.size() - maxNamed, " more") : "", end)});
}

std::string groupAnd(const SubgroupKey& key, const std::string& reason) {
  return text(inQuotes(key.column), " = ", key.group, " (", reason, ")");
}

}  // namespace

void addSubgroups(const std::vector<std::vector<Estimates>>& groups, Result& result) {
  for (auto first = groups.begin(); first != groups.end();) {
    const auto end = std::find_if(first, groups.end(), [&](const auto& group) {
      return group[0].focus.subgroup().column != (*first)[0].focus.subgroup().column;
    });
    const Groups column(&*first, static_cast<Size>(end - first));
    addColumnRows(column, result);
    testEquality(column, result);
    first = end;
  }

  std::vector<std::string> shaky;
  for (const std::vector<Estimates>& group : groups) {
    const Focus& focus = group[0].focus;
    SubgroupReport& report = result.diagnostics.subgroups[focus.domain().subgroup];
    report.effectiveRows = INFINITY;
    for (const Arm& arm : focus.data().treatment.arms) {
      report.effectiveRows =
          std::min(report.effectiveRows,
                   describeArm(focus.data(), arm, meanOf(group).weights).effectiveRows);
    }
    const std::string doubt = doubtAbout(group, report.effectiveRows);
    if (!doubt.empty()) shaky.push_back(groupAnd(report, doubt));
  }
  std::vector<std::string> skipped;
  for (const SubgroupReport& report : result.diagnostics.subgroups) {
    if (report.status == SubgroupStatus::Estimated) continue;
    skipped.push_back(groupAnd(report, report.status == SubgroupStatus::TooSmall
                                           ? "too few rows in an arm"
                                           : "it lacks an arm, or the reference"));
  }
  warnAboutSubgroups("subgroup-skipped", "No effect could be estimated for ", skipped,
                     ". Those rows still count in the whole. Merge groups, or give other cuts.",
                     result);
  warnAboutSubgroups("subgroup-shaky", "Intervals may be too narrow for ", shaky,
                     ". Treat them as rough, or merge groups.", result);
}

}  // namespace bnnw::internal
