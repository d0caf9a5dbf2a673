#include "learn/regression/terms.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bnnw::internal {
namespace {

float guideForm(const Guide& guide, Size form, Size slot, Size row) {
  const float z = ((*guide.mean)[slot][row] - guide.cutOffs[slot]) / guide.spread;
  if (form == 0) return z;
  return form == 1 ? z / (0.5F + std::abs(z)) : std::sqrt(1 + z * z) - 1;
}

/// A covariate's shape, rank or window, for each of its bins.
std::vector<float> byBin(const Covariates& covariates, const Factor& factor) {
  const BinnedColumn& column = covariates.binned[factor.index];
  if (factor.kind == Factor::Kind::Window) {
    std::vector<float> table(column.bins);
    std::fill(table.data() + factor.firstBin, table.data() + factor.endBin,
              windowHeight(column, factor));
    return table;
  }
  const BinProfile& profile = covariates.profiles[factor.index];
  const double* values =
      factor.shape == 0 ? profile.ranks.data() : profile.shapes[factor.shape - 1];
  return {values, values + column.bins};
}

/// Writes a value for each of the reader's rows.
void evaluate(const TermReader& reader, const Factor& factor, std::optional<Size> slot,
              float* values) {
  const Dataset& data = reader.data;
  const auto byRow = [rows = reader.rows, values](auto valueOf) {
    for (Size i = 0; i < rows.size(); ++i) values[i] = valueOf(rows[i]);
  };
  const auto bySlotAndRow = [&](auto valueOf) {
    if (slot) return byRow([=, at = *slot](Size row) { return valueOf(at, row); });
    if (!data.treatment.hasCurve()) {
      return byRow([=, slotOf = data.treatment.slotOf.data()](Size row) {
        return valueOf(slotOf[row], row);
      });
    }
    byRow([&](Size row) {
      return data.treatment.interpolate(row, [&](Size own) { return valueOf(own, row); });
    });
  };

  if (factor.kind == Factor::Kind::One) {
    std::fill_n(values, reader.rows.size(), 1.0F);
  } else if (factor.kind == Factor::Kind::Treatment) {
    const double* input = data.coding.inputs[factor.index];
    const std::vector<float> rounded(input, input + data.coding.inputs.columns);
    bySlotAndRow([atSlots = rounded.data()](Size at, Size /*row*/) { return atSlots[at]; });
  } else if (factor.kind == Factor::Kind::Guide) {
    const Guide& guide = *reader.problem.guide;
    bySlotAndRow([&guide, form = factor.index](Size at, Size row) {
      return guideForm(guide, form, at, row);
    });
  } else if (factor.kind == Factor::Kind::Index) {
    byRow([index = reader.index](Size row) { return index[row]; });
  } else if (factor.kind == Factor::Kind::Covariate && factor.shape == 0) {
    data.covariates.columns[factor.index].readWinsorised(reader.rows, values);
    const float origin = factor.origin;
    for (Size i = 0; i < (origin == 0 ? 0 : reader.rows.size()); ++i) values[i] -= origin;
  } else {
    const std::vector<float> table = byBin(data.covariates, factor);
    const std::uint8_t* binOf = data.covariates.binned[factor.index].binOf.data();
    byRow([=, byBin = table.data()](Size row) { return byBin[binOf[row]]; });
  }
}

}  // namespace

float windowHeight(const BinnedColumn& column, const Factor& window) {
  return std::sqrt(static_cast<float>(column.bins) /
                   static_cast<float>(window.endBin - window.firstBin));
}

void TermReader::read(const Term& term, float* values, std::optional<Size> slot) const {
  evaluate(*this, term.first, slot, values);
  if (!term.isProduct()) return;
  std::array<float, 2048> factors;
  TermReader some = *this;
  for (Size first = 0; first < rows.size(); first += factors.size()) {
    some.rows = rows.subspan(first, std::min(factors.size(), rows.size() - first));
    evaluate(some, term.second, slot, factors.data());
    for (Size i = 0; i < some.rows.size(); ++i) values[first + i] *= factors[i];
  }
}

}  // namespace bnnw::internal
