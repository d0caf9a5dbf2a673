#include "learn/trees/inputs.hpp"

#include "numeric/sorting.hpp"

namespace bnnw::internal {

TreeInputs::TreeInputs(const Dataset& data, Size maxBins, bool usesTreatment,
                       const std::vector<BinnedColumn>& further)
    : data_(data),
      columns_(data.covariates.binned),
      categories_(data.covariates.learnedCategories()),
      slots_(1, {}) {
  columns_.insert(columns_.end(), further.begin(), further.end());
  for (const BinnedColumn& column : columns_) {
    unsigned shift = 0;
    while (((column.bins - 2) >> shift) >= maxBins) ++shift;
    shifts_.push_back(shift);
    bins_.push_back(((column.bins - 2) >> shift) + 2);
  }
  for (const Grouping* category : categories_) {
    Vector rarity(category->levels());
    for (const auto level : category->levelOf) --rarity[level];
    const Rows order = ascendingOrder(rarity);
    bins_.push_back(std::min<Size>(order.size() + 1, 256));
    levelBins_.emplace_back(order.size());
    for (Size bin = 1; bin < bins_.back(); ++bin)
      levelBins_.back()[order[bin - 1]] = static_cast<std::uint8_t>(bin);
  }
  if (!usesTreatment) return;
  // The slot's rank, and for unordered levels an indicator of each.
  const Size count = data.treatment.slots();
  std::vector<Size> bins(!data.treatment.hasCurve() && count > 2 ? count + 1 : 1, 3);
  bins[0] = count + 1;
  slots_ = BinnedRows(count, bins);
  const Rows order = ascendingOrder(data.treatment.slotValues);
  for (Size slot = 0; slot < count; ++slot) {
    slots_[order[slot]][0] = static_cast<std::uint8_t>(slot + 1);
    for (Size k = 1; k < bins.size(); ++k) slots_[slot][k] = k == slot + 1 ? 2 : 1;
  }
}

BinnedRows TreeInputs::read(RowsView rows, bool withTreatment) const {
  std::vector<Size> bins = bins_;
  if (withTreatment) bins.insert(bins.end(), slots_.bins.begin(), slots_.bins.end());
  BinnedRows features(rows.size(), bins);
  const Size width = bins.size();
  constexpr Size blockRows = 512;
  for (Size first = 0; first < rows.size(); first += blockRows) {
    const RowsView block = rows.subspan(first, std::min(blockRows, rows.size() - first));
    for (Size j = 0; j < shifts_.size(); ++j) {
      const std::uint8_t* binOf = columns_[j].binOf.data();
      const unsigned shift = shifts_[j];
      std::uint8_t* out = features[first] + j;
      for (Size i = 0; i < block.size(); ++i)
        out[i * width] = static_cast<std::uint8_t>((binOf[block[i]] + (1U << shift) - 1) >> shift);
    }
  }
  for (Size k = 0, j = shifts_.size(); k < categories_.size(); ++k, ++j) {
    features.isCategory[j] = true;
    for (Size i = 0; i < rows.size(); ++i)
      features[i][j] = levelBins_[k][categories_[k]->levelOf[rows[i]]];
  }
  for (Size i = 0; width > bins_.size() && i < rows.size(); ++i)
    std::copy_n(slots_[data_.treatment.nearestSlot(rows[i])], slots_.features(),
                features[i] + bins_.size());
  return features;
}

std::vector<std::string> TreeInputs::sources() const {
  std::vector<std::string> names = data_.covariates.sources;
  names.resize(columns_.size());
  for (const Grouping* category : categories_) names.push_back(category->name);
  return names;
}

}  // namespace bnnw::internal
