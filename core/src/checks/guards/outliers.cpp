#include <algorithm>
#include <cmath>

#include "checks/guards/guards.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

/// Whether the digits are those of 9, 99, 999.9, 997, 9998, 77 or 888.
bool hasCodeDigits(double value) {
  std::string digits = text(std::abs(value));
  std::erase(digits, '.');
  if (digits.size() == 1 || std::abs(value) < 9) return digits == "9" && std::abs(value) == 9;
  const char first = digits[0];
  const Size run = std::min(digits.find_first_not_of(first), digits.size());
  if (run == digits.size()) return first >= '7';
  return first == '9' && run + 1 == digits.size() && digits.back() >= '5';
}

bool isSmallNegative(double value) {
  return value < 0 && value >= -9 && value == std::floor(value);
}

/// One end of a column, mirrored if need be so that outwards is upwards.
struct ColumnEnd {
  const std::vector<ValueCount>& heaps;
  double side;
  /// The excerpt's values, ascending.
  Vector values;
  Size sampleRows;

  [[nodiscard]] double at(Size k) const { return side * heaps[k].value; }
};

/// How far the first `count` heaps lie beyond the rest.
struct Separation {
  /// Their distance from the rest's far quartile, over that of the rest's own end.
  double ratio = 1;
  /// Hill's index of the rest's tail. Under a Pareto tail, the log of `ratio` times the rows beyond
  /// the gap is exponential with this mean. Lighter tails give less.
  double tailIndex = 0;
  Size tailRows = 0;
};

Separation separationOf(const ColumnEnd& end, Size count) {
  const double edge = end.at(count);
  const auto last = std::upper_bound(end.values.begin(), end.values.end(), edge);
  const VectorView rest(end.values.data(), static_cast<Size>(last - end.values.begin()));
  if (rest.size() < 10) return {};
  const double origin = std::min(rest[rest.size() / 4], end.at(count + 1));
  const auto above =
      static_cast<Size>(rest.end() - std::upper_bound(rest.begin(), rest.end(), origin));
  Separation found{(end.at(count - 1) - origin) / (edge - origin)};
  found.tailRows = std::min(above, static_cast<Size>(std::sqrt(rest.size())) + 2);
  const VectorView tail = rest.last(found.tailRows);
  for (const double value : tail) {
    found.tailIndex += std::log((value - origin) / (tail[0] - origin)) /
                       static_cast<double>(tail.size() - 1 + 1e-9);
  }
  return found;
}

/// Whether the first `count` heaps, of `rows` rows, do not belong with the rest.
bool standsApart(const ColumnEnd& end, Size count, Size rows) {
  if (rows * 10 > end.sampleRows * 8) return false;
  const double outer = end.heaps[0].value;
  const bool looksCoded =
      std::all_of(end.heaps.begin(), end.heaps.begin() + static_cast<std::ptrdiff_t>(count),
                  [&](const ValueCount& heap) {
                    return hasCodeDigits(heap.value) || isSmallNegative(heap.value) ||
                           (outer == 9 && (heap.value == 8 || heap.value == 7));
                  });
  const double gap = end.at(count - 1) - end.at(count);
  const double step = end.at(count) - end.at(count + 1);
  // A few negative codes beside amounts that are never negative need not be far away.
  const bool onlyNegatives =
      end.side < 0 && end.heaps[count - 1].value < 0 && end.heaps[count].value >= 0;
  if (looksCoded && onlyNegatives && end.heaps.size() >= count + 4) {
    const bool isOffScale = gap > 2 * step || 4 * gap < step || (gap >= 9 && gap != step);
    if (end.heaps[count - 1].value <= -77 || (rows >= 3 && isOffScale)) return true;
  }

  const Separation apart = separationOf(end, count);
  const double distance = std::log(apart.ratio);
  // Small whole numbers are codes only where a scale plainly stops short of them.
  if (looksCoded && std::abs(outer) >= 9 && gap > 1.5 * step) {
    const bool isHeap = rows >= 5 * count && apart.ratio >= 1.25;
    if (isHeap && static_cast<double>(rows) * distance > 12 * apart.tailIndex) return true;
    if (apart.ratio >= 3 && distance > 3 * apart.tailIndex && std::abs(outer) > 9) return true;
  }
  const bool areFew = rows <= 2 || 20 * rows <= end.sampleRows;
  return areFew && apart.tailRows >= 5 && apart.ratio >= 6 &&
         distance > std::min(8 * apart.tailIndex, std::log(1e4));
}

/// How many of the outermost values are suspect.
Size suspectsAt(const ColumnEnd& end) {
  Size suspects = 0;
  Size rows = 0;
  for (Size count = 1; count + 2 <= end.heaps.size(); ++count) {
    rows += end.heaps[count - 1].count;
    if (standsApart(end, count, rows)) suspects = count;
  }
  return suspects;
}

/// Heaps such as 9999 or -99 in the midst of amounts that seldom repeat. Prices end in 99 and 999.
void addInnerHeaps(const Ranked& column, const Excerpt& excerpt,
                   std::vector<ValueCount>& suspects) {
  for (Size k = 1; k + 1 < column.distinct(); ++k) {
    const RowsView rows = column.rowsAt(k);
    const double value = column.valueAt(k);
    if (rows.size() < 8 || (value > -99 && value < 9999) || !hasCodeDigits(value)) continue;
    Size most = 0;
    for (Size near = k - std::min<Size>(k, 10); near < std::min(k + 11, column.distinct());
         ++near) {
      if (near != k) most = std::max(most, column.rowsAt(near).size());
    }
    const bool isKnown = std::any_of(suspects.begin(), suspects.end(),
                                     [&](const ValueCount& heap) { return heap.value == value; });
    if (isKnown || rows.size() < 4 * most) continue;
    const Rows own = gather(excerpt.rows, rows);
    suspects.push_back({value, 0, *std::min_element(own.begin(), own.end())});
  }
}

void inspectColumn(const char* role, const GivenColumn& given, const Ranked& column,
                   const Excerpt& excerpt, std::vector<Warning>& warnings) {
  if (given.highest.size() < 3) return;
  ColumnEnd high{given.highest, 1, gather(column.values, column.order), excerpt.sampleRows};
  ColumnEnd low{given.lowest, -1, {high.values.rbegin(), high.values.rend()}, excerpt.sampleRows};
  for (double& value : low.values) value = -value;
  const Size below = suspectsAt(low);
  const Size above = suspectsAt(high);
  const double least = given.lowest[below].value;
  const double most = given.highest[above].value;
  if (least >= most) return;
  std::vector<ValueCount> suspects;
  for (Size k = 0; k < below; ++k) suspects.push_back(given.lowest[k]);
  for (Size k = above; k > 0; --k) suspects.push_back(given.highest[k - 1]);
  addInnerHeaps(column, excerpt, suspects);
  if (suspects.empty()) return;

  Warning warning{"outlier", text(role, " ", inQuotes(given.name), " has "), {}, {given.name}};
  for (const ValueCount& heap : suspects) {
    if (!warning.values.empty()) warning.message += &heap == &suspects.back() ? " and " : ", ";
    warning.message += text(heap.value, heap.count > 1 ? text(" (", heap.count, " times)") : "",
                            heap.count == 0 ? " (far more often than the values near it)" : "");
    warning.values.push_back(heap.value);
    warning.rows.push_back(static_cast<int>(heap.firstRow));
  }
  warning.message += text(", while its other values run from ", formatted("%.6g", least), " to ",
                          formatted("%.6g", most), ". A code for missing, or a slip, is taken as ",
                          "an amount and can decide the result. Correct it, or make it missing.");
  warnings.push_back(std::move(warning));
}

}  // namespace

void warnAboutOutliers(const RankedTable& table, std::vector<Warning>& warnings) {
  const Excerpt& excerpt = table.excerpt;
  inspectColumn("Treatment", excerpt.treatment, table.treatment, excerpt, warnings);
  inspectColumn("Outcome", excerpt.outcome, table.outcome, excerpt, warnings);
  for (Size j = 0; j < table.covariates.size(); ++j) {
    inspectColumn("Covariate", excerpt.covariates[j], table.covariates[j], excerpt, warnings);
  }
}

}  // namespace bnnw::internal
