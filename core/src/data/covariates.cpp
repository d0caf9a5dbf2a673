#include "data/covariates.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "data/calendar.hpp"
#include "data/text.hpp"
#include "numeric/statistics.hpp"
#include "rules.hpp"

namespace bnnw::internal {
namespace {

/// A category with more levels is a grouping, and only levels with this share of the rows get a
/// column. Rarer ones are too small for a term or a cut of their own.
constexpr Size maxLevelColumns = 32;
/// Beyond this, each worker's copy of the covariates is worth halving.
constexpr Size maxExactCells = 8'000'000;

constexpr Size maxSetRows = 6;

bool holdsColumn(const Vector& columns, const Vector& column) {
  for (Size start = 0; start < columns.size(); start += column.size()) {
    if (std::equal(column.begin(), column.end(), columns.data() + start)) return true;
  }
  return false;
}

/// Values are within 1e100, so their sum is finite unless one is missing.
bool holdsNaN(VectorView column) {
  Double2 low{};
  Double2 high{};
  Size row = 0;
  for (; row + 4 <= column.size(); row += 4) {
    low += load(&column[row]);
    high += load(&column[row + 2]);
  }
  return std::isnan(total(low + high) + sum(column.subspan(row)));
}

bool varies(VectorView column) {
  const auto first =
      std::find_if(column.begin(), column.end(), [](double value) { return !std::isnan(value); });
  return std::any_of(first, column.end(),
                     [&](double value) { return value < *first || value > *first; });
}

}  // namespace

bool Grouping::isFine() const {
  constexpr Size minSets = 10;
  std::vector<Size> counts(levels());
  for (const auto level : levelOf) ++counts[level];
  std::erase_if(counts, [](Size count) { return count == 0 || count > maxSetRows; });
  return counts.size() >= minSets &&
         4 * std::accumulate(counts.begin(), counts.end(), Size{0}) > 3 * levelOf.size();
}

std::string covariateName(const Sample& sample, Size index) {
  return sample.covariateNames.empty() ? text("x", index + 1) : sample.covariateNames[index];
}

Size requireCovariate(const Sample& sample, const char* option, const std::string& name) {
  for (Size j = 0; j * sample.treatment.size() < sample.covariates.size(); ++j) {
    if (covariateName(sample, j) == name) return j;
  }
  refuse("invalid-option", "Option ", inQuotes(option), " names ", inQuotes(name),
         ", which is not a covariate. Add it to the covariates, or take it off the list.");
}

Covariates::Covariates(const Sample& sample) : packs_(sample.covariates.size() > maxExactCells) {
  const Size rows = sample.treatment.size();
  const Size width = sample.covariates.size() / rows;
  const Size maxColumns = std::min<Size>(rules::mostCovariates, rules::mostCells / rows);
  Vector indicators;
  for (Size j = 0; j < width; ++j) {
    const VectorView column{&sample.covariates[j * rows], rows};
    const std::string name = covariateName(sample, j);
    const bool hasGaps = holdsNaN(column);
    if (!sample.covariateLevels.empty() && !sample.covariateLevels[j].empty()) {
      const Size spokenFor = count() + width - j - 1;
      addCategory(column, name, sample.covariateLevels[j],
                  maxColumns - std::min(maxColumns, spokenFor));
    } else if (!hasGaps || varies(column)) {
      addColumn(column, name);
    }
    sources.resize(count(), name);
    if (!hasGaps) continue;
    Vector missing(rows);
    for (Size row = 0; row < rows; ++row) missing[row] = std::isnan(column[row]) ? 1 : 0;
    if (holdsColumn(sample.covariates, missing) || holdsColumn(indicators, missing)) continue;
    indicators.insert(indicators.end(), missing.begin(), missing.end());
    addColumn(missing, name + " (missing)");
    sources.push_back(name);
  }
  given = count();
  for (const std::string& date : sample.dates) {
    for (const CalendarPart& part : calendarParts(
             {&sample.covariates[requireCovariate(sample, "dates", date) * rows], rows})) {
      const std::string name = text(date, " (", part.name, ")");
      if (count() + std::max<Size>(1, part.levels.size()) > maxColumns) break;
      if (part.levels.empty()) {
        addColumn(part.values, name);
      } else {
        addCategory(part.values, name, part.levels, part.levels.size());
        categories.back().name = date;
      }
      sources.resize(count(), date);
    }
  }
}

Covariates::Covariates(const Covariates& whole, RowsView rows) : Covariates(whole) {
  for (StandardColumn& column : columns) column = {column, rows};
  for (BinnedColumn& column : binned) column.binOf = gather(column.binOf, rows);
  for (auto* list : {&groupings, &categories}) {
    for (Grouping& each : *list) each.levelOf = gather(each.levelOf, rows);
  }
}

void Covariates::leaveOut(const std::vector<std::string>& without) {
  const auto isNamed = [&](const std::string& name) {
    return std::find(without.begin(), without.end(), name) != without.end();
  };
  for (Size j = count(); j-- > 0;) {
    const auto erase = [j](auto&... lists) {
      (lists.erase(lists.begin() + static_cast<std::ptrdiff_t>(j)), ...);
    };
    if (isNamed(sources[j])) erase(names, sources, columns, binned, profiles);
  }
  for (auto* list : {&groupings, &categories})
    std::erase_if(*list, [&](const Grouping& each) { return isNamed(each.name); });
}

std::vector<const Grouping*> Covariates::learnedCategories() const {
  std::vector<const Grouping*> all;
  for (const auto* list : {&groupings, &categories}) {
    for (const Grouping& each : *list) {
      if (!each.isMatched) all.push_back(&each);
    }
  }
  return all;
}

void Covariates::addColumn(VectorView column, std::string name) {
  const Scaling scaling = Scaling::of(column);
  std::vector<float> standardised(column.size());
  for (Size row = 0; row < column.size(); row += 2) {
    const Size next = std::min(row + 1, column.size() - 1);
    const Double2 limit = splat(1e30);
    Double2 both = (Double2{column[row], column[next]} - scaling.centre) / scaling.spread;
    both = limit < both ? limit : both;
    both = both < -limit ? -limit : both;
    standardised[row] = static_cast<float>(both[0]);
    standardised[next] = static_cast<float>(both[1]);
  }
  binned.push_back(binColumn(standardised.data(), column.size(), 255));
  profiles.emplace_back(standardised.data(), binned.back());
  columns.emplace_back(std::move(standardised), packs_);
  names.push_back(std::move(name));
}

void Covariates::addCategory(VectorView column, const std::string& name,
                             const std::vector<std::string>& levels, Size room) {
  Grouping grouping{name, levels, Rows(column.size()), {}};
  std::vector<Size> counts(levels.size() + 1);
  for (Size row = 0; row < column.size(); ++row) {
    grouping.levelOf[row] = static_cast<std::uint32_t>(
        std::isnan(column[row]) ? static_cast<double>(levels.size()) : column[row]);
    ++counts[grouping.levelOf[row]];
  }
  if (counts.back() > 0) grouping.levelNames.emplace_back("(missing)");
  grouping.hasColumn.resize(grouping.levels(), true);

  const bool isFine = grouping.isFine();
  const bool isGrouping = isFine || levels.size() > std::clamp<Size>(room, 2, maxLevelColumns);
  Vector indicator(column.size());
  // Of two levels one says it all. With more, each gets its own row in the balance table.
  for (Size level = levels.size() <= 2 ? 1 : 0; level < levels.size(); ++level) {
    if (isGrouping && (room == 0 || (isFine && counts[level] <= maxSetRows) ||
                       counts[level] * maxLevelColumns < column.size())) {
      grouping.hasColumn[level] = false;
      continue;
    }
    for (Size row = 0; row < column.size(); ++row) {
      indicator[row] = std::isnan(column[row]) ? column[row] : grouping.levelOf[row] == level;
    }
    addColumn(indicator, grouping.columnName(level));
    room -= std::min<Size>(room, 1);
  }
  if (levels.size() > 2) (isGrouping ? groupings : categories).push_back(std::move(grouping));
}

}  // namespace bnnw::internal
