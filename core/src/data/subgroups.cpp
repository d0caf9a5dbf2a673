#include "data/subgroups.hpp"

#include <algorithm>
#include <cmath>

#include "data/covariates.hpp"
#include "data/text.hpp"
#include "data/validation.hpp"
#include "numeric/statistics.hpp"
#include "rules.hpp"

namespace bnnw::internal {
namespace {

constexpr Size maxSubgroupColumns = 10;

/// The number with fewest digits that is above `low` and at most `high`.
double roundestBetween(double low, double high) {
  if (low < 0 && high >= 0) return 0;
  for (int digits = 0; digits < 16; ++digits) {
    const std::string pattern = text("%.", digits, "e");
    for (const double near : {(low + high) / 2, high}) {
      const double value = std::strtod(formatted(pattern.c_str(), near).c_str(), nullptr);
      if (value > low && value <= high) return value;
    }
  }
  return high;
}

/// Values equal to a quartile stay below its cut.
Vector quartileCuts(const Vector& ascending) {
  Vector cuts;
  for (const double level : {0.25, 0.5, 0.75}) {
    auto above =
        std::upper_bound(ascending.begin(), ascending.end(), sortedQuantile(ascending, level));
    if (above == ascending.end())
      above = std::lower_bound(ascending.begin(), ascending.end(), ascending.back());
    const double cut = roundestBetween(above[-1], *above);
    if (cuts.empty() || cut > cuts.back()) cuts.push_back(cut);
  }
  return cuts;
}

/// A group starts at each of `starts`.
struct GroupScale {
  Vector starts;
  std::vector<std::string> labels;
};

GroupScale rangesAt(const Vector& cuts) {
  GroupScale scale{{-INFINITY}, {text("under ", cuts[0])}};
  for (Size k = 0; k < cuts.size(); ++k) {
    scale.starts.push_back(cuts[k]);
    scale.labels.push_back(k + 1 < cuts.size() ? text(cuts[k], " to under ", cuts[k + 1])
                                               : text(cuts[k], " or more"));
  }
  return scale;
}

GroupScale scaleOf(const Subgrouping& asked, VectorView values,
                   const std::vector<std::string>& levels) {
  if (!asked.cuts.empty()) {
    if (!levels.empty())
      refuse("invalid-option", "Subgroup column ", inQuotes(asked.column),
             " holds categories, so it has no cuts. Leave them out.");
    checkList("subgroups.cuts", asked.cuts, rules::mostLevels - 1);
    return rangesAt(sorted(asked.cuts));
  }
  Vector present(values.begin(), values.end());
  std::erase_if(present, [](double value) { return std::isnan(value); });
  present = sorted(present);
  GroupScale scale{present, {}};
  scale.starts.erase(std::unique(scale.starts.begin(), scale.starts.end()), scale.starts.end());
  if (levels.empty() && scale.starts.size() > rules::mostInferredLevels)
    return rangesAt(quartileCuts(present));
  if (scale.starts.size() > rules::mostLevels) {
    refuse("limit-exceeded", "Subgroup column ", inQuotes(asked.column), " has ",
           scale.starts.size(), " levels, and the limit is ", rules::mostLevels, ". Merge some.");
  }
  for (const double value : scale.starts)
    scale.labels.push_back(levels.empty() ? text(value) : levels[static_cast<Size>(value)]);
  return scale;
}

}  // namespace

std::vector<Subgroup> findSubgroups(const Sample& sample, const std::vector<Subgrouping>& columns) {
  if (columns.size() > maxSubgroupColumns) {
    refuse("limit-exceeded", "Option \"subgroups\" has ", columns.size(),
           " columns, and the limit is ", maxSubgroupColumns, ". Ask for fewer.");
  }
  const Size rows = sample.treatment.size();
  std::vector<Subgroup> found;
  for (const Subgrouping& asked : columns) {
    const Size index = requireCovariate(sample, "subgroups", asked.column);
    if (std::any_of(found.begin(), found.end(),
                    [&](const Subgroup& each) { return each.column == asked.column; })) {
      refuse("invalid-option", "Option \"subgroups\" has ", inQuotes(asked.column),
             " twice. Remove one.");
    }
    const VectorView values{&sample.covariates[index * rows], rows};
    GroupScale scale = scaleOf(asked, values,
                               sample.covariateLevels.empty() ? std::vector<std::string>()
                                                              : sample.covariateLevels[index]);
    scale.labels.emplace_back("(missing)");
    std::vector<Rows> members(scale.labels.size());
    for (std::uint32_t row = 0; row < rows; ++row) {
      const auto after = std::upper_bound(scale.starts.begin(), scale.starts.end(), values[row]);
      members[std::isnan(values[row]) ? scale.starts.size()
                                      : static_cast<Size>(after - scale.starts.begin()) - 1]
          .push_back(row);
    }
    for (Size group = 0; group < members.size(); ++group) {
      if (!members[group].empty())
        found.push_back({asked.column, scale.labels[group], std::move(members[group])});
    }
  }
  return found;
}

}  // namespace bnnw::internal
