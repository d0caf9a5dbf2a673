#include <algorithm>
#include <cmath>
#include <map>

#include "checks/guards/guards.hpp"
#include "data/text.hpp"

// Along an amount, the mean of anything else changes little from one value to the next, but for a
// step or a bend here and there. Along codes, neighbours are no more alike than any two.

namespace bnnw::internal {
namespace {

/// The ranks of a response, less what the few strongest covariates explain by a line.
class Remainder {
 public:
  Remainder(const RankedTable& table, const Ranked& response)
      : table_(table), values_(response.ranks), slopes_(table.covariates.size()) {
    Vector left(slopes_.size());
    for (Size j = 0; j < left.size(); ++j)
      left[j] = LineFit(values_, table.covariates[j].ranks).unexplained;
    const Rows order = ascendingOrder(left);
    for (const Size j : RowsView(order).first(std::min<Size>(order.size(), 6))) {
      const LineFit fit(values_, table.covariates[j].ranks);
      if (fit.unexplained > 0.95) continue;
      slopes_[j] = fit.firstSlope;
      add(values_, j, -slopes_[j]);
    }
  }

  /// With the covariate's own line put back.
  [[nodiscard]] Vector beside(Size covariate) const {
    Vector values = values_;
    add(values, covariate, slopes_[covariate]);
    return values;
  }

 private:
  void add(Vector& values, Size covariate, double slope) const {
    const Ranked& column = table_.covariates[covariate];
    for (const auto row : column.order) values[row] += slope * column.ranks[row];
  }

  const RankedTable& table_;
  Vector values_;
  Vector slopes_;
};

struct Roughness {
  /// A normal score for how far each value's mean lies from the middle of its neighbours'.
  double score = 0;
  /// The variance of such jumps, beyond chance, as a share of that between values and of all.
  double ofBetween = 0;
  double ofAll = 0;
  /// How often the means clearly change direction.
  int turns = 0;
};

int turnsOf(const Vector& means, const Vector& counts, double variance) {
  // A move is clear when the ranges of two means part.
  int moves = 0;
  int direction = 0;
  double floor = -HUGE_VAL;
  double ceiling = HUGE_VAL;
  for (Size k = 0; k < means.size(); ++k) {
    const double margin = 1.6 * std::sqrt(variance / counts[k]);
    const bool rises = direction <= 0 && means[k] - margin > ceiling;
    const bool falls = direction >= 0 && means[k] + margin < floor;
    if (rises || falls) {
      ++moves;
      direction = rises ? 1 : -1;
      floor = -HUGE_VAL;
      ceiling = HUGE_VAL;
    }
    floor = std::max(floor, means[k] - margin);
    ceiling = std::min(ceiling, means[k] + margin);
  }
  return std::max(0, moves - 1);
}

Roughness roughnessOf(const Ranked& column, const Vector& response) {
  Vector means;
  Vector counts;
  double within = 0;
  for (Size k = 0; k < column.distinct(); ++k) {
    double count = 0, total = 0, squares = 0;
    for (const auto row : column.rowsAt(k)) {
      if (!std::isnan(response[row]))
        ++count, total += response[row], squares += square(response[row]);
    }
    if (count == 0) continue;
    means.push_back(total / count);
    counts.push_back(count);
    within += squares - total * total / count;
  }
  const double rows = sum(counts);
  const auto levels = static_cast<double>(means.size());
  if (levels < 4 || rows - levels < 20) return {};
  // A response that each value decides has no variance within.
  const double variance = std::max(within / (rows - levels), 1e-9);

  const double centre = dot(means.data(), counts) / rows;
  double between = -(levels - 1) * variance;
  for (Size k = 0; k < means.size(); ++k) between += counts[k] * square(means[k] - centre);
  between /= rows - dot(counts.data(), counts) / rows;
  if (!(between > 0)) return {};

  double squares = 0;
  double precision = 0;
  for (Size k = 1; k + 1 < means.size(); ++k) {
    const double noise = 1 / counts[k] + 0.25 / counts[k - 1] + 0.25 / counts[k + 1];
    squares += square(means[k] - (means[k - 1] + means[k + 1]) / 2) / noise;
    precision += 1.5 / noise;
  }
  const double jumps = (squares - (levels - 2) * variance) / precision;
  // Wilson and Hilferty's cube root. Overlapping contrasts nearly double the variance of their sum.
  const double spread = std::sqrt(4 / (levels - 2) + 2 / (rows - levels)) / 3;
  return {(std::cbrt(squares / (levels - 2) / variance) - 1) / spread, jumps / between,
          jumps / (between + variance), turnsOf(means, counts, variance)};
}

/// A cluster's size, say, tells clusters apart as a code would, and is still an amount.
bool describesClusters(const Ranked& column, const Vector& clusters) {
  std::map<double, double> seen;
  return !clusters.empty() && std::all_of(column.order.begin(), column.order.end(), [&](Size row) {
    return seen.try_emplace(clusters[row], column.values[row]).first->second == column.values[row];
  }) && 2 * seen.size() <= column.order.size();
}

bool mayBeCodes(const RankedTable& table, Size covariate) {
  const Ranked& column = table.covariates[covariate];
  if (!table.isNumeric(covariate) || table.excerpt.covariates[covariate].isDate ||
      column.distinct() < 4)
    return false;
  for (Size k = 0; k < column.distinct(); ++k) {
    if (column.valueAt(k) != std::floor(column.valueAt(k))) return false;
  }
  return !describesClusters(column, table.excerpt.clusters);
}

bool isRough(const Roughness& own) {
  return own.score > 2.5 && own.ofBetween > 0.25 && own.ofAll > 0.015 && own.turns >= 1;
}

}  // namespace

void warnAboutCodes(const RankedTable& table, std::vector<Warning>& warnings) {
  Rows candidates = allRows(table.covariates.size());
  std::erase_if(candidates, [&](Size j) { return !mayBeCodes(table, j); });
  if (candidates.empty()) return;
  const Remainder outcome(table, table.outcome);
  const Remainder treatment(table, table.treatment);
  std::vector<std::string> names;
  for (const Size j : candidates) {
    // Codes bias the estimate only if they bear on both.
    const Roughness first = roughnessOf(table.covariates[j], outcome.beside(j));
    if (!isRough(first)) continue;
    const Roughness second = roughnessOf(table.covariates[j], treatment.beside(j));
    if (isRough(second) && first.score + second.score > 7 && first.turns + second.turns >= 4)
      names.push_back(table.excerpt.covariates[j].name);
  }
  if (names.empty()) return;
  const bool one = names.size() == 1;
  warnings.push_back(
      {"codes-as-amounts",
       text(one ? "Covariate " : "Covariates ", quotedList(names), one ? " was" : " were",
            " taken as amounts, but the whole numbers behave like codes: both ",
            inQuotes(table.excerpt.treatment.name), " and ", inQuotes(table.excerpt.outcome.name),
            " jump up and down from one number to the next. Such differences are poorly adjusted ",
            "for, so bias may remain. List the covariates that hold codes in the option ",
            "\"categorical\", or give an empty list if none does."),
       {},
       names});
}

}  // namespace bnnw::internal
