#include "checks/diagnostics/overlap.hpp"

#include <algorithm>
#include <cmath>

#include "checks/diagnostics/strongest.hpp"
#include "data/folds.hpp"
#include "data/text.hpp"

#include "checks/diagnostics/dose_support.hpp"

namespace bnnw::internal {
namespace {

struct RowGroup {
  std::string label;
  Rows rows;
  Size arm = 0;
  /// For a third of the doses: its lowest, and the next third's.
  double from = -HUGE_VAL;
  double until = HUGE_VAL;
};

std::vector<RowGroup> overlapGroups(const Treatment& treatment) {
  std::vector<RowGroup> groups;
  for (const Arm& arm : treatment.arms) {
    if (!arm.isCurve()) {
      groups.push_back({arm.label, arm.rows, groups.size()});
      continue;
    }
    const Vector& doses = treatment.doses;
    for (Size first = 0, third = 1; first < doses.size(); ++third) {
      // The first group stops short of the largest dose, so that there are at least two.
      const auto below = std::lower_bound(doses.begin(), doses.end(), doses.back());
      const double last = std::min(doses[std::max(first, third * doses.size() / 3 - 1)],
                                   third == 1 ? below[-1] : doses.back());
      RowGroup group{
          text(rounded(doses[first]), " to ", rounded(last)), {}, treatment.arms.size() - 1};
      if (first > 0) group.from = groups.back().until = doses[first];
      for (const auto row : arm.rows) {
        const double dose = treatment.values[row];
        if (dose >= doses[first] && dose <= last) group.rows.push_back(row);
      }
      first += group.rows.size();
      groups.push_back(std::move(group));
    }
  }
  return groups;
}

/// How many of the first bins hold no member, or 0 if that could be chance.
Size emptyDepth(const Vector& all, const Vector& members, double minExpected) {
  Size depth = 0;
  double empty = 0;
  for (; depth < all.size() && members[depth] == 0; ++depth) empty += all[depth];
  double next = 0;
  double nextMembers = 0;
  for (Size bin = depth; bin < all.size() && next < empty; ++bin) {
    next += all[bin];
    nextMembers += members[bin];
  }
  return empty * nextMembers > minExpected * next ? depth : 0;
}

/// A row's chance of being in the group, with an outcome.
double chanceOfGroup(const Dataset& data, const Nuisances& nuisances, const RowGroup& group,
                     Size row) {
  const Propensity& propensity = nuisances.propensity;
  const auto below = [&](double dose) {
    if (std::isinf(dose)) return dose > 0 ? 1.0 : 0.0;
    return normalProbability((data.treatment.normalScore(dose) - propensity.doseCentres[row]) /
                             propensity.doseSpread);
  };
  return propensity.arms[group.arm][row] * (below(group.until) - below(group.from)) *
         nuisances.observedChance(data.treatment.nearestSlot(group.rows[0]), row);
}

/// Members of a group and other rows, each sampled apart so that a rare group is not missed.
class GroupSample {
 public:
  GroupSample(const Dataset& data, const RowGroup& group, Random& random)
      : data_(data), group_(group), isMember_(data.rows()) {
    constexpr Size maxRows = 1500;
    for (const auto row : group.rows) isMember_[row] = true;
    Rows others = allRows(data.rows());
    std::erase_if(others, [&](Size row) { return isMember_[row]; });
    for (const Rows* side : std::initializer_list<const Rows*>{&others, &group.rows}) {
      const Rows picked = gather(*side, subsample(side->size(), maxRows, random));
      rows_.insert(rows_.end(), picked.begin(), picked.end());
      standsFor_.push_back(static_cast<double>(side->size()) / static_cast<double>(picked.size()));
    }
  }

  [[nodiscard]] OverlapGroup describe(const Nuisances& nuisances) const {
    Vector chances;
    std::array<Vector, 2> sides;
    Vector masses;
    for (const auto row : rows_) {
      chances.push_back(chanceOfGroup(data_, nuisances, group_, row));
      sides[isMember_[row]].push_back(chances.back());
      masses.push_back(standsFor_[isMember_[row]] * data_.sampling.masses[row]);
    }
    const double least = minRelativeChance * dot(masses.data(), chances) / sum(masses);
    const std::vector<bool> ruledOut = beyondCutOffs();
    double unsupported = 0;
    double population = 1e-300;
    for (Size i = 0; i < chances.size() && !nuisances.target.standsForItself(group_.arm); ++i) {
      const double mass = masses[i] * nuisances.target.share(rows_[i]);
      population += mass;
      if (chances[i] < least || ruledOut[i]) unsupported += mass;
    }
    return {group_.label, unsupported / population, histogram(sides[1], 0, 1, 25),
            histogram(sides[0], 0, 1, 25)};
  }

 private:
  /// A rule such as "everyone over 65 is treated" leaves the end of a covariate without members.
  /// Learners smooth such a step over, so it is looked for directly. An end counts when chance
  /// would have put many members there even at the rate of the rows next to it.
  [[nodiscard]] std::vector<bool> beyondCutOffs() const {
    const Rows& rows = rows_;
    // Among hundreds of ends, one may be empty by chance where 8 were due, but hardly where 12
    // were.
    const double minExpected =
        12 * std::max(1.0, data_.rowsPerAssignment() * static_cast<double>(rows.size()) /
                               static_cast<double>(data_.rows()));
    std::vector<bool> ruledOut(rows.size());
    for (const BinnedColumn& column : data_.covariates.binned) {
      for (const bool fromTop : {false, true}) {
        const auto depthOf = [&](Size i) {
          const Size bin = column.binOf[rows[i]];
          return bin == 0 ? column.bins : fromTop ? column.bins - 1 - bin : bin - 1;
        };
        Vector all(column.bins + 1);
        Vector members(column.bins + 1);
        for (Size i = 0; i < rows.size(); ++i) {
          ++all[depthOf(i)];
          if (isMember_[rows[i]]) ++members[depthOf(i)];
        }
        const Size depth = emptyDepth(all, members, minExpected);
        for (Size i = 0; i < rows.size() && depth > 0; ++i) {
          if (depthOf(i) < depth) ruledOut[i] = true;
        }
      }
    }
    return ruledOut;
  }

  const Dataset& data_;
  const RowGroup& group_;
  std::vector<bool> isMember_;
  Rows rows_;
  /// How many rows a sampled other row, and a sampled member, stands for.
  Vector standsFor_;
};

}  // namespace

OverlapFindings assessOverlap(const Dataset& data, const Nuisances& nuisances) {
  Random random(data.settings.seed, Purpose::Overlap, {});
  const std::vector<RowGroup> groups = overlapGroups(data.treatment);
  Overlap overlap;
  for (const RowGroup& group : groups) {
    overlap.groups.push_back(GroupSample(data, group, random).describe(nuisances));
    overlap.poor |= overlap.groups.back().unsupportedShare > mostUnsupportedShare;
  }
  findStrongestCovariate(data, random, overlap);

  // Rows that cannot be in a third of the doses cannot be at any dose in it. This catches limits,
  // such as on how much one can cut down, that a normal model of the dose misses.
  Vector byDose = unsupportedByDose(data, nuisances.target, nuisances.propensity);
  for (Size at = 0, third = data.treatment.arms.size() - 1; at < byDose.size(); ++at) {
    while (groups[third].until <= data.reported[at]) ++third;
    byDose[at] = std::max(byDose[at], overlap.groups[third].unsupportedShare);
  }
  return {std::move(overlap), std::move(byDose)};
}

}  // namespace bnnw::internal
