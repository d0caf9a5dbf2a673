#include "data/coding.hpp"

#include <cmath>

namespace bnnw::internal {
namespace {

void appendInput(Matrix& inputs, const Matrix& added) {
  inputs.values.insert(inputs.values.end(), added.values.begin(), added.values.end());
  inputs.rows += added.rows;
}

}  // namespace

Coding::Coding(const Treatment& treatment) : inputs(0, treatment.slots()) {
  const Size slots = treatment.slots();
  Vector shares(slots);
  for (Size row = 0; row < treatment.values.size(); ++row) ++shares[treatment.nearestSlot(row)];
  const auto indicator = [&](Size slot) {
    Vector values(slots);
    values[slot] = 1;
    return values;
  };

  if (!treatment.hasCurve()) {
    for (Size slot = slots == 2 ? 1 : 0; slot < slots; ++slot) {
      appendInput(inputs, standardisedInTurn({indicator(slot)}, shares, 1e-6));
    }
    plain = inputs.rows;
    // Levels are often ordered, and then one slope serves them all.
    const Rows order = allRows(slots);
    if (slots > 2) {
      appendInput(inputs, standardisedInTurn({Vector(order.begin(), order.end())}, shares, 1e-6));
    }
    return;
  }

  std::vector<Vector> raw;
  const Size firstKnot = treatment.arms.back().firstSlot;
  if (firstKnot > 0) raw.push_back(indicator(0));
  for (int power = 1; power <= 4; ++power) {
    Vector& values = raw.emplace_back(slots);
    for (Size slot = firstKnot; slot < slots; ++slot) {
      values[slot] = std::pow(tame(treatment.doseScaling(treatment.slotValues[slot])), power);
    }
  }
  inputs = standardisedInTurn(raw, shares, 1e-4);
  plain = std::min(inputs.rows, firstKnot + 1);
}

}  // namespace bnnw::internal
