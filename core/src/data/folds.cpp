#include "data/folds.hpp"

#include <algorithm>

namespace bnnw::internal {

Folds::Folds(const Dataset& data, Size repeat)
    : repeat_(repeat), rows_(data.folds()), foldOf_(data.rows()) {
  Random random(data.settings.seed, Purpose::Folds, {repeat});
  // Units are ordered by their average slot, at random within it, and dealt out like cards.
  Vector position(data.sampling.foldUnits());
  Vector size(data.sampling.foldUnits());
  for (Size row = 0; row < data.rows(); ++row) {
    position[data.sampling.foldUnitOf(row)] += data.treatment.slotOf[row];
    ++size[data.sampling.foldUnitOf(row)];
  }
  constexpr double strataPerSlot = 4;
  std::vector<Rows> strata(data.treatment.slots() * static_cast<Size>(strataPerSlot));
  for (std::uint32_t unit = 0; unit < data.sampling.foldUnits(); ++unit) {
    strata[static_cast<Size>(strataPerSlot * position[unit] / size[unit])].push_back(unit);
  }
  std::vector<std::uint8_t> foldOfUnit(data.sampling.foldUnits());
  Size dealt = 0;
  for (const Rows& stratum : strata) {
    // Copies of a row with a large count are neighbours. They are spread evenly, since uneven folds
    // would add more noise than so many people have.
    const Size atOnce = data.sampling.hasCounts() ? count() : stratum.size();
    for (Size first = 0; first < stratum.size(); first += atOnce) {
      const RowsView part =
          RowsView(stratum).subspan(first, std::min(atOnce, stratum.size() - first));
      Rows hand(part.begin(), part.end());
      random.shuffle(hand);
      for (const auto unit : hand) foldOfUnit[unit] = static_cast<std::uint8_t>(dealt++ % count());
    }
  }
  for (std::uint32_t row = 0; row < data.rows(); ++row) {
    foldOf_[row] = foldOfUnit[data.sampling.foldUnitOf(row)];
    rows_[foldOf_[row]].push_back(row);
  }
}

Split Folds::split(Size fold) const {
  Split split{{}, rows_[fold]};
  split.training.reserve(foldOf_.size() - split.heldOut.size());
  for (std::uint32_t row = 0; row < foldOf_.size(); ++row) {
    if (foldOf_[row] != fold) split.training.push_back(row);
  }
  return split;
}

Split holdOut(const Dataset& data, RowsView rows, Size parts, Random& random) {
  std::vector<bool> marked(data.sampling.foldUnits());
  Rows units;
  for (const auto row : rows) {
    if (marked[data.sampling.foldUnitOf(row)]) continue;
    marked[data.sampling.foldUnitOf(row)] = true;
    units.push_back(static_cast<std::uint32_t>(data.sampling.foldUnitOf(row)));
  }
  const Size count = units.size() < 2 ? 0 : std::max<Size>(1, units.size() / parts);
  for (const auto picked : subsample(units.size(), count, random)) marked[units[picked]] = false;
  Split split;
  for (std::uint32_t i = 0; i < rows.size(); ++i) {
    (marked[data.sampling.foldUnitOf(rows[i])] ? split.training : split.heldOut).push_back(i);
  }
  return split;
}

Rows subsample(Size count, Size most, Random& random) {
  if (count <= most) return allRows(count);
  Rows picked;
  picked.reserve(most);
  for (std::uint32_t i = 0; picked.size() < most; ++i) {
    if (random.below(count - i) < most - picked.size()) picked.push_back(i);
  }
  return picked;
}

}  // namespace bnnw::internal
