#include "learning/terms.hpp"

#include <algorithm>
#include <cmath>

namespace bnnw::internal {
namespace {

float guideForm(const Guide& guide, Size form, Size slot, Size row) {
  const float z = ((*guide.mean)[slot][row] - guide.cutOffs[slot]) / guide.spread;
  if (form == 0) return z;
  return form == 1 ? z / (0.5F + std::abs(z)) : std::sqrt(1 + z * z) - 1;
}

void multiplyBy(const TermReader& reader, const Factor& factor, float* values,
                std::optional<Size> slot) {
  const Design& design = reader.design;
  const RowsView rows = reader.rows;
  const auto byRow = [&](const auto& valueOf) {
    for (Size i = 0; i < rows.size(); ++i) values[i] *= valueOf(rows[i]);
  };
  const auto bySlotAndRow = [&](const auto& valueOf) {
    if (slot) return byRow([&](Size row) { return valueOf(*slot, row); });
    byRow([&](Size row) {
      return design.treatment.interpolate(row, [&](Size own) { return valueOf(own, row); });
    });
  };

  if (factor.kind == Factor::Kind::Treatment) {
    const double* input = design.coding.inputs[factor.index];
    bySlotAndRow([&](Size at, Size /*row*/) { return static_cast<float>(input[at]); });
  } else if (factor.kind == Factor::Kind::Guide) {
    const Guide& guide = *reader.problem.guide;
    bySlotAndRow([&](Size at, Size row) { return guideForm(guide, factor.index, at, row); });
  } else if (factor.kind == Factor::Kind::Covariate && factor.shape == 0) {
    const float* column = design.covariates.values[factor.index];
    byRow([&](Size row) { return tame(column[row]); });
  } else if (factor.kind == Factor::Kind::Covariate) {
    const double* shape = design.covariates.shapes[factor.index][factor.shape - 1];
    const std::uint8_t* binOf = design.covariates.binned[factor.index].binOf.data();
    byRow([&](Size row) { return static_cast<float>(shape[binOf[row]]); });
  } else if (factor.kind == Factor::Kind::Index) {
    byRow([&](Size row) { return reader.index[row]; });
  } else if (factor.kind == Factor::Kind::Window) {
    const BinnedColumn& column = design.covariates.binned[factor.index];
    const Size width = factor.endBin - factor.firstBin;
    const float height = std::sqrt(static_cast<float>(column.bins) / static_cast<float>(width));
    byRow([&](Size row) { return column.binOf[row] - factor.firstBin < width ? height : 0.0F; });
  }
}

}  // namespace

void TermReader::read(const Term& term, float* values, std::optional<Size> slot) const {
  std::fill_n(values, rows.size(), 1.0F);
  multiplyBy(*this, term.first, values, slot);
  multiplyBy(*this, term.second, values, slot);
}

}  // namespace bnnw::internal
