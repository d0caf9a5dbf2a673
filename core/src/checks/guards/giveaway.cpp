#include "checks/guards/giveaway.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

/// The share of a two-valued outcome's variance that may be left: about 1 row in 100 misplaced.
constexpr double binaryTolerance = 0.04;
/// Rows that must differ from the commonest value before a perfect fit is more than luck.
constexpr Size minTelling = 10;
constexpr Size maxBands = 20;

struct Tally {
  void add(double value) {
    if (std::isnan(value)) return;
    ++count, total += value, squares += value * value;
    least = std::min(least, value), most = std::max(most, value);
  }
  void add(const Vector& values, RowsView rows) {
    for (const auto row : rows) add(values[row]);
  }
  [[nodiscard]] double scatter() const { return count > 0 ? squares - total * total / count : 0; }

  double count = 0;
  double total = 0;
  double squares = 0;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
};

/// Whether the outcome varies enough among the rows where the column is present.
bool variesBeside(const Ranked& column, const Ranked& outcome) {
  Size all = 0;
  Size commonest = 0;
  for (Size k = 0; k < outcome.distinct(); ++k) {
    Size count = 0;
    for (const auto row : outcome.rowsAt(k)) count += std::isnan(column.ranks[row]) ? 0 : 1;
    all += count;
    commonest = std::max(commonest, count);
  }
  return all >= 2 * minTelling && all - commonest >= minTelling;
}

/// A year of death, or an amount claimed: present for one side of the outcome's lowest value alone.
bool gapsTell(const Ranked& column, const Ranked& outcome) {
  const RowsView lowest = outcome.rowsAt(0);
  const auto presentIn = [&](RowsView rows) {
    return static_cast<double>(std::count_if(
        rows.begin(), rows.end(), [&](Size row) { return !std::isnan(column.ranks[row]); }));
  };
  const RowsView higher = RowsView(outcome.order).subspan(lowest.size());
  const auto fewest = static_cast<double>(std::min(lowest.size(), higher.size()));
  const double low = presentIn(lowest) / static_cast<double>(lowest.size());
  const double high = presentIn(higher) / static_cast<double>(higher.size());
  const double share = std::max(low, high);
  return share >= 0.5 && std::min(low, high) <= 0.02 * share &&
         fewest * square(share) >= minTelling;
}

bool followsClosely(const Vector& outcome, const Vector& column, const Ranked& treatment,
                    double tolerance) {
  const double left = LineFit(outcome, column).unexplained;
  if (left > tolerance) return false;
  return left < 1e-9 || LineFit(outcome, column, treatment.ranks).unexplained > 0.8 * left;
}

/// The least share of the outcome's variance that one cut in the column leaves.
double leftByCut(const Ranked& column, const Ranked& outcome) {
  Tally all;
  all.add(outcome.ranks, column.order);
  Tally below;
  double least = all.scatter();
  for (Size k = 0; k + 1 < column.distinct(); ++k) {
    below.add(outcome.ranks, column.rowsAt(k));
    const Tally above{all.count - below.count, all.total - below.total,
                      all.squares - below.squares};
    least = std::min(least, below.scatter() + above.scatter());
  }
  return least / all.scatter();
}

/// Whether the levels of `column` hold ranges of `banded` that meet and do not overlap. A strong
/// cause can part its groups too, but leaves a gap between them.
bool cutsIntoBands(const Ranked& column, const Ranked& banded) {
  if (column.distinct() > maxBands) return false;
  std::vector<Tally> bands;
  Tally all;
  double largest = 0;
  for (Size k = 0; k < column.distinct(); ++k) {
    Tally band;
    band.add(banded.values, column.rowsAt(k));
    if (band.count > 0) bands.push_back(band);
    largest = std::max(largest, band.count);
  }
  all.add(banded.values, column.order);
  if (std::min(largest, all.count - largest) < 2 * minTelling) return false;
  std::sort(bands.begin(), bands.end(),
            [](const Tally& a, const Tally& b) { return a.least < b.least; });
  double narrowest = HUGE_VAL;
  for (Size k = 1; k < bands.size(); ++k)
    narrowest = std::min(narrowest, bands[k].least - bands[k - 1].most);
  return narrowest > 0 &&
         (banded.distinct() <= maxBands || square(narrowest) < 0.01 * all.scatter() / all.count);
}

/// The share of the outcome's variance that is left within the column's levels.
double leftByLevels(const Ranked& column, const Ranked& outcome) {
  Tally all;
  all.add(outcome.ranks, column.order);
  double within = 0;
  double freedom = 0;
  for (Size k = 0; k < column.distinct(); ++k) {
    Tally level;
    level.add(outcome.ranks, column.rowsAt(k));
    within += level.scatter();
    freedom += std::max(0.0, level.count - 1);
  }
  // Small groups, such as households, can agree by nature.
  if (freedom < 0.9 * all.count) return 1;
  return within / freedom / (all.scatter() / (all.count - 1));
}

}  // namespace

Giveaway giveawayOf(const Ranked& column, bool isNumeric, const Ranked& outcome,
                    const Ranked& treatment, double tolerance) {
  if (outcome.distinct() < 2) return Giveaway::None;
  if (column.hasGaps() && gapsTell(column, outcome)) return Giveaway::Gaps;
  if (column.distinct() < 2 || !variesBeside(column, outcome)) return Giveaway::None;
  if (outcome.distinct() == 2) {
    const bool tells = leftByLevels(column, outcome) < binaryTolerance ||
                       (isNumeric && leftByCut(column, outcome) < binaryTolerance);
    return tells ? Giveaway::Values : Giveaway::None;
  }
  if (isNumeric) {
    // One wild row in both columns makes a line fit, and a shared heap of zeros makes ranks agree.
    const double byRanks = LineFit(outcome.ranks, column.ranks).unexplained;
    if (byRanks < 0.1 && followsClosely(outcome.values, column.values, treatment, tolerance))
      return Giveaway::Curve;
    if (byRanks < tolerance &&
        followsClosely(outcome.ranks, column.ranks, treatment, tolerance / 10))
      return Giveaway::Curve;
    if (cutsIntoBands(outcome, column)) return Giveaway::Values;
  }
  if (cutsIntoBands(column, outcome)) return Giveaway::Bands;
  return leftByLevels(column, outcome) < 1e-9 ? Giveaway::Values : Giveaway::None;
}

}  // namespace bnnw::internal
