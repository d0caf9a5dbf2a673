#include "data/strata.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

Rows tally(RowsView groups) {
  Rows counts(Size{*std::max_element(groups.begin(), groups.end())} + 1);
  for (const auto group : groups) ++counts[group];
  return counts;
}

/// Units less strata, where the lonely strata count as one.
SurveyDesign designOf(RowsView units, Size lonely) {
  SurveyDesign design{0, static_cast<int>(lonely), std::max(static_cast<int>(lonely) - 1, 0)};
  for (const auto count : units) {
    design.strata += count > 0 ? 1 : 0;
    design.degreesOfFreedom += std::max(static_cast<int>(count) - 1, 0);
  }
  return design;
}

}  // namespace

Stratum::Stratum(Size start, Size size) : first(start), count(size) {
  if (size < 2) return;
  const Size raised = size / 2;
  const double odds = static_cast<double>(raised) / static_cast<double>(size - raised);
  low = static_cast<float>(1 - std::sqrt(odds));
  high = static_cast<float>(1 + 1 / std::sqrt(odds));
}

Stratum& Strata::add(Size count) {
  const Size first = stratumOf.size();
  stratumOf.resize(first + count, static_cast<std::uint32_t>(all.size()));
  return all.emplace_back(first, count);
}

void Strata::centre(Vector& influence) const {
  for (const Stratum& stratum : all) {
    if (stratum.count < 2) continue;
    const std::span<double> own(&influence[stratum.first], stratum.count);
    const auto count = static_cast<double>(stratum.count);
    const double total = sum(own);
    influence[stratum.block] += stratum.blockSpread * total;
    for (double& each : own) each = (each - total / count) * std::sqrt(count / (count - 1));
  }
}

void Strata::scaleForSigns(Vector& parts) const {
  for (const Stratum& stratum : all) {
    if (stratum.count < 2) continue;
    const double scale =
        (stratum.high - stratum.low) / 2 * std::sqrt(1 - 1 / static_cast<double>(stratum.count));
    for (double& each : std::span(&parts[stratum.first], stratum.count)) each *= scale;
  }
}

Strata surveyStrata(RowsView stratumOfUnit, const std::vector<int>& sizes, Rows& multiplierOfUnit) {
  const Rows present = tally(stratumOfUnit);
  Strata strata;
  Rows next(present.size());
  Size lonely = 0;
  for (Size k = 0; k < present.size(); ++k) {
    if (present[k] == 0) continue;
    const Size count =
        std::max<Size>(present[k], k < sizes.size() ? static_cast<Size>(sizes[k]) : 0);
    next[k] = static_cast<std::uint32_t>(strata.add(count).first);
    lonely += count == 1 ? 1 : 0;
  }
  for (const auto stratum : stratumOfUnit) multiplierOfUnit.push_back(next[stratum]++);
  strata.design = designOf(present, lonely);
  return strata;
}

Strata blockStrata(RowsView blockOfUnit, RowsView cellOfUnit, Rows& multiplierOfUnit) {
  const Rows inBlock = tally(blockOfUnit);
  const Rows inCell = tally(cellOfUnit);
  std::vector<bool> isWhole(inBlock.size());
  for (Size unit = 0; unit < blockOfUnit.size(); ++unit) {
    if (inCell[cellOfUnit[unit]] < 2) isWhole[blockOfUnit[unit]] = true;
  }
  Strata strata;
  for (Size block = 0; block < inBlock.size(); ++block) strata.add(1);
  Rows next(inCell.size());
  Rows drawn;
  for (Size unit = 0; unit < blockOfUnit.size(); ++unit) {
    const auto [block, cell] = std::pair{blockOfUnit[unit], cellOfUnit[unit]};
    if (!isWhole[block] && next[cell] == 0) {
      Stratum& own = strata.add(inCell[cell]);
      own.block = block;
      own.blockSpread = 1 / std::sqrt(static_cast<float>(inBlock[block]));
      next[cell] = static_cast<std::uint32_t>(own.first);
      drawn.push_back(inCell[cell]);
    }
    multiplierOfUnit.push_back(isWhole[block] ? block : next[cell]++);
  }
  strata.design =
      designOf(drawn, static_cast<Size>(std::count(isWhole.begin(), isWhole.end(), true)));
  return strata;
}

}  // namespace bnnw::internal
