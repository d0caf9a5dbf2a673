#include "data/sites.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "data/text.hpp"

namespace bnnw::internal {
namespace {

/// Fewer rows than this in clusters with several treatments are no basis for comparing within them.
constexpr double minMixedShare = 0.25;

/// The share of the rows in clusters where `values` differ.
double shareInMixedClusters(VectorView values, RowsView clusterOf, Size clusters) {
  Vector first(clusters, NAN);
  std::vector<bool> mixed(clusters);
  for (Size row = 0; row < values.size(); ++row) {
    if (std::isnan(first[clusterOf[row]])) first[clusterOf[row]] = values[row];
    if (first[clusterOf[row]] != values[row]) mixed[clusterOf[row]] = true;
  }
  const auto rows =
      std::count_if(clusterOf.begin(), clusterOf.end(), [&](Size own) { return mixed[own]; });
  return static_cast<double>(rows) / static_cast<double>(values.size());
}

/// Whether the values are whole, and none occurs in two clusters.
bool nestsInClusters(VectorView values, RowsView clusterOf) {
  std::map<double, Size> homes;
  for (Size row = 0; row < values.size(); ++row) {
    if (std::isnan(values[row])) continue;
    if (values[row] != std::floor(values[row])) return false;
    if (homes.try_emplace(values[row], clusterOf[row]).first->second != clusterOf[row])
      return false;
  }
  return homes.size() > 1;
}

}  // namespace

const Grouping* findMatchedSets(const Treatment& treatment, Covariates& covariates) {
  for (Grouping& grouping : covariates.groupings) {
    if (!grouping.isFine()) continue;
    grouping.isMatched = true;
    const std::vector<bool> rows = inComparableSets(treatment, covariates);
    if (static_cast<double>(std::count(rows.begin(), rows.end(), true)) >=
        minMixedShare * static_cast<double>(rows.size()))
      return &grouping;
    grouping.isMatched = false;
  }
  return nullptr;
}

std::vector<bool> inComparableSets(const Treatment& treatment, const Covariates& covariates) {
  const auto sets = std::find_if(covariates.groupings.begin(), covariates.groupings.end(),
                                 [](const Grouping& each) { return each.isMatched; });
  if (sets == covariates.groupings.end()) return {};
  const double middle = treatment.hasCurve() ? mean(treatment.doses) : 0;
  std::vector<std::uint64_t> sides(sets->levels());
  std::uint64_t all = 0;
  for (const Arm& arm : treatment.arms) {
    for (const auto row : arm.rows) {
      const std::uint64_t side =
          std::uint64_t{arm.isCurve() && treatment.values[row] > middle ? 2U : 1U}
          << treatment.armOf[row];
      sides[sets->levelOf[row]] |= side;
      all |= side;
    }
  }
  std::vector<bool> rows;
  for (const auto set : sets->levelOf) rows.push_back(sides[set] == all);
  return rows;
}

bool adjustsForClusters(const Sample& sample, const Sampling& sampling, Covariates& covariates) {
  const Size clusters = sampling.units();
  Rows clusterOf = allRows(sample.treatment.size());
  for (auto& row : clusterOf) row = static_cast<std::uint32_t>(sampling.unitOf(row));

  if (shareInMixedClusters(sample.treatment, clusterOf, clusters) < minMixedShare) return false;
  const Size rows = clusterOf.size();
  std::optional<Size> numbered;
  for (Size j = 0; j * rows < sample.covariates.size(); ++j) {
    const VectorView column{&sample.covariates[j * rows], rows};
    if (!nestsInClusters(column, clusterOf)) continue;
    if (!sample.covariateLevels.empty() && !sample.covariateLevels[j].empty()) return true;
    if (!numbered && shareInMixedClusters(column, clusterOf, clusters) == 0) numbered = j;
  }
  if (!numbered) return false;
  Grouping grouping{covariateName(sample, *numbered), std::vector<std::string>(clusters),
                    Rows(clusterOf.begin(), clusterOf.end()), std::vector<bool>(clusters)};
  for (Size row = 0; row < rows; ++row) {
    std::string& name = grouping.levelNames[clusterOf[row]];
    if (name.empty()) name = text(sample.covariates[*numbered * rows + row]);
  }
  covariates.groupings.push_back(std::move(grouping));
  return true;
}

}  // namespace bnnw::internal
