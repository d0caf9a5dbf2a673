#include "checks/diagnostics/overlap.hpp"

#include <algorithm>
#include <cmath>

#include "checks/diagnostics/strongest.hpp"
#include "data/folds.hpp"
#include "data/text.hpp"
#include "fit/fitter.hpp"
#include "learn/regression/learner.hpp"

namespace bnnw::internal {
namespace {

struct RowGroup {
  std::string label;
  Rows rows;
  /// For a third of the doses: its lowest.
  std::optional<double> from{};
};

std::vector<RowGroup> overlapGroups(const Treatment& treatment) {
  std::vector<RowGroup> groups;
  for (const Arm& arm : treatment.arms) {
    if (!arm.isCurve()) {
      groups.push_back({arm.label, arm.rows});
      continue;
    }
    const Vector& doses = treatment.doses;
    for (Size first = 0, third = 1; first < doses.size(); ++third) {
      // The first group stops short of the largest dose, so that there are at least two.
      const auto below = std::lower_bound(doses.begin(), doses.end(), doses.back());
      const double last = std::min(doses[std::max(first, third * doses.size() / 3 - 1)],
                                   third == 1 ? below[-1] : doses.back());
      RowGroup group{text(rounded(doses[first]), " to ", rounded(last)), {}, doses[first]};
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

/// A learner can tell clusters apart by their covariates, and so seems to know a treatment that was
/// dealt to them by lot. Here each cluster's chances come from other clusters, and are then trusted
/// only as far as they proved right.
Frame chancesAcrossClusters(const Dataset& data, const Problem& problem,
                            const BoostingTuning& tuning, Random& random) {
  constexpr Size parts = 3;
  Rows partOf = allRows(data.sampling.units());
  random.shuffle(partOf);
  Regression proof{DoubleFrame(2, problem.rows.size()),
                   Vector(problem.labels.begin(), problem.labels.end())};
  for (Size part = 0; part < parts; ++part) {
    Rows own;
    Rows others;
    for (std::uint32_t i = 0; i < problem.rows.size(); ++i)
      (partOf[data.sampling.unitOf(problem.rows[i])] % parts == part ? own : others).push_back(i);
    if (own.empty() || others.size() < 2) continue;
    const Problem training{gather(problem.rows, others), gather(problem.labels, others),
                           Objective::Logistic, false};
    const Frame chances = learn(data, training, gather(problem.rows, own), tuning, random).full;
    for (Size i = 0; i < own.size(); ++i) {
      const double chance = std::clamp<double>(chances[0][i], 1e-4, 1 - 1e-4);
      proof.basis[1][own[i]] = std::log(chance / (1 - chance));
    }
  }
  std::fill_n(proof.basis[0], proof.basis.rows, 1.0);
  Vector weights(proof.basis.rows, 1);
  weights.resize(proof.basis.stride());
  Vector fit = probabilityFitter(proof, Link::Logit)->fit(weights, {}).coefficients;
  if (!(fit[1] > 0)) fit = {std::log(mean(proof.outcome) / (1 - mean(proof.outcome))), 0};
  Frame chances(1, proof.basis.rows);
  for (Size i = 0; i < chances.rows; ++i)
    chances[0][i] = static_cast<float>(1 / (1 + std::exp(-fit[0] - fit[1] * proof.basis[1][i])));
  return chances;
}

/// Members of a group and other rows, each sampled apart so that a rare group is not missed.
class GroupChances {
 public:
  GroupChances(const Dataset& data, const Rows& members, Random& random) : data_(data) {
    constexpr Size maxRows = 1500;
    std::vector<bool> isMember(data.rows());
    for (const auto row : members) isMember[row] = true;
    Rows others = allRows(data.rows());
    std::erase_if(others, [&](Size row) { return isMember[row]; });
    problem_.objective = Objective::Logistic;
    problem_.usesTreatment = false;
    for (const Rows* side : std::initializer_list<const Rows*>{&others, &members}) {
      const Rows picked = gather(*side, subsample(side->size(), maxRows, random));
      problem_.rows.insert(problem_.rows.end(), picked.begin(), picked.end());
      problem_.labels.resize(problem_.rows.size(), side == &members ? 1 : 0);
      standsFor_.push_back(static_cast<double>(side->size()) / static_cast<double>(picked.size()));
    }
    // A picture of the overlap needs only a rough model.
    const BoostingTuning tuning{.trees = 60, .learningRate = 0.2, .patience = 4};
    sampled_ = data.sampling.foldUnits() < data.rows()
                   ? chancesAcrossClusters(data, problem_, tuning, random)
                   : learn(data, problem_, problem_.rows, tuning, random).full;
  }

  /// For the group itself, or for all other rows as a group.
  [[nodiscard]] OverlapGroup describe(const Target& target, std::string label,
                                      bool complement) const {
    const std::vector<bool> ruledOut = beyondCutOffs(complement);
    Vector chances;
    std::array<Vector, 2> sides;
    Vector masses;
    double groupMass = 0;
    for (Size i = 0; i < problem_.rows.size(); ++i) {
      const double in = standsFor_[1] * sampled_[0][i];
      const double chance = in / (in + standsFor_[0] * (1 - sampled_[0][i]));
      const bool isMember = problem_.labels[i] > 0;
      chances.push_back(complement ? 1 - chance : chance);
      sides[isMember != complement].push_back(chances.back());
      masses.push_back(standsFor_[isMember] * data_.sampling.masses[problem_.rows[i]]);
      if (isMember != complement) groupMass += masses.back();
    }
    const double least = minRelativeChance * groupMass / sum(masses);
    double unsupported = 0;
    double population = 1e-300;
    for (Size i = 0; i < chances.size(); ++i) {
      const double mass = masses[i] * target.share(problem_.rows[i]);
      population += mass;
      if (chances[i] < least || ruledOut[i]) unsupported += mass;
    }
    return {std::move(label), unsupported / population, histogram(sides[1], 0, 1, 25),
            histogram(sides[0], 0, 1, 25)};
  }

 private:
  /// A rule such as "everyone over 65 is treated" leaves the end of a covariate without members.
  /// Learners smooth such a step over, so it is looked for directly. An end counts when chance
  /// would have put many members there even at the rate of the rows next to it.
  [[nodiscard]] std::vector<bool> beyondCutOffs(bool complement) const {
    const Rows& rows = problem_.rows;
    // Among hundreds of ends, one may be empty by chance where 8 were due, but hardly where 12
    // were.
    const double minExpected =
        12 * std::max(1.0, rowsPerAssignment(data_) * static_cast<double>(rows.size()) /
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
          if ((problem_.labels[i] > 0) != complement) ++members[depthOf(i)];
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
  Problem problem_;
  /// How many rows a sampled other row, and a sampled member, stands for.
  Vector standsFor_;
  Frame sampled_;
};

}  // namespace

Overlap assessOverlap(const Dataset& data, const Target& target) {
  Random random(data.settings.seed, Purpose::Overlap, {});
  const std::vector<RowGroup> groups = overlapGroups(data.treatment);
  // Of two groups that hold every row, one model serves both.
  const bool isPair = groups.size() == 2 && !data.lacksOutcomes();
  Overlap overlap;
  for (Size k = isPair ? 1 : 0; k < groups.size(); ++k) {
    const GroupChances chances(data, groups[k].rows, random);
    if (isPair) overlap.groups.push_back(chances.describe(target, groups[0].label, true));
    overlap.groups.push_back(chances.describe(target, groups[k].label, false));
  }
  for (Size k = 0; k < groups.size(); ++k) {
    OverlapGroup& group = overlap.groups[k];
    if (target.standsForItself(k)) group.unsupportedShare = 0;
    overlap.poor |= group.unsupportedShare > mostUnsupportedShare;
  }
  findStrongestCovariate(data, random, overlap);
  return overlap;
}

OverlapFindings joinOverlap(const Dataset& data, Overlap overlap, Vector byDose) {
  const std::vector<RowGroup> groups =
      byDose.empty() ? std::vector<RowGroup>() : overlapGroups(data.treatment);
  for (Size at = 0, third = data.treatment.arms.size() - 1; at < byDose.size(); ++at) {
    while (third + 1 < groups.size() && groups[third + 1].from <= data.reported[at]) ++third;
    byDose[at] = std::max(byDose[at], overlap.groups[third].unsupportedShare);
  }
  return {std::move(overlap), std::move(byDose)};
}

}  // namespace bnnw::internal
