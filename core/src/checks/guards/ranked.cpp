#include "checks/guards/ranked.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "data/text.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {

Ranked::Ranked(Vector given) : values(std::move(given)), ranks(values.size(), NAN) {
  Rows present;
  for (std::uint32_t row = 0; row < values.size(); ++row) {
    if (std::isfinite(values[row])) present.push_back(row);
  }
  order = gather(present, ascendingOrder(gather(values, present)));
  const auto count = static_cast<std::uint32_t>(order.size());
  for (std::uint32_t i = 0; i < count; ++i) {
    if (i == 0 || values[order[i]] != values[order[i - 1]]) starts.push_back(i);
  }
  starts.push_back(count);
  for (Size k = 0; k < distinct(); ++k) {
    const double rank = 0.5 * (starts[k] + starts[k + 1]) / count - 0.5;
    for (const auto row : rowsAt(k)) ranks[row] = rank;
  }
}

RankedTable::RankedTable(const Excerpt& given)
    : excerpt(given), treatment(given.treatment.values), outcome(given.outcome.values) {
  for (const GivenColumn& column : given.covariates) covariates.emplace_back(column.values);
}

LineFit::LineFit(VectorView regressand, VectorView first, VectorView second) {
  // Sums about the first complete row, which keeps their digits.
  std::array<double, 3> origin{};
  double y = 0, a = 0, b = 0, yy = 0, aa = 0, bb = 0, ya = 0, yb = 0, ab = 0;
  for (Size row = 0; row < first.size(); ++row) {
    const double other = second.empty() ? 0 : second[row];
    if (!std::isfinite(regressand[row] + first[row] + other)) continue;
    if (rows++ == 0) origin = {regressand[row], first[row], other};
    const double dy = regressand[row] - origin[0];
    const double da = first[row] - origin[1];
    const double db = other - origin[2];
    y += dy, a += da, b += db;
    yy += dy * dy, aa += da * da, bb += db * db;
    ya += dy * da, yb += dy * db, ab += da * db;
  }
  if (rows < 4) return;
  const auto count = static_cast<double>(rows);
  yy -= y * y / count, aa -= a * a / count, bb -= b * b / count;
  ya -= y * a / count, yb -= y * b / count, ab -= a * b / count;
  if (!(yy > 0 && aa > 0)) return;
  const double apart = bb - ab / aa * ab;
  if (apart > 1e-12 * bb) secondSlope = (yb - ab / aa * ya) / apart;
  firstSlope = (ya - secondSlope * ab) / aa;
  const double left = std::max(0.0, 1 - (firstSlope * ya + secondSlope * yb) / yy);
  unexplained = left * (count - 1) / (count - (second.empty() ? 2 : 3));
}

std::string quotedList(const std::vector<std::string>& names) {
  const Size shown = names.size() > 8 ? 6 : names.size();
  std::string list;
  for (Size k = 0; k < shown; ++k) {
    if (k > 0) list += k + 1 == names.size() ? " and " : ", ";
    list += inQuotes(names[k]);
  }
  return shown < names.size() ? text(list, " and ", names.size() - shown, " more") : list;
}

}  // namespace bnnw::internal
