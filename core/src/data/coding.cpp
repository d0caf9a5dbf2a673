#include "data/coding.hpp"

#include <cmath>

namespace bnnw::internal {
namespace {

void appendInput(Matrix& inputs, const Matrix& added) {
  inputs.values.insert(inputs.values.end(), added.values.begin(), added.values.end());
  inputs.rows += added.rows;
}

}  // namespace

Coding::Coding(const Treatment& treatment, bool followsSkew) : inputs(0, treatment.slots()) {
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

  Vector doses(slots);
  for (Size slot = 0; slot < slots; ++slot) {
    if (treatment.isDose(slot))
      doses[slot] = winsorise(treatment.doseScaling(treatment.slotValues[slot]));
  }
  // A dose is skewed when over this share of its normal score's spread is no straight line in it.
  constexpr double minSkew = 0.3;
  const Vector scores = treatment.normalScores();
  std::vector<Vector> raw;
  if (!treatment.isDose(0)) raw.push_back(indicator(0));
  raw.insert(raw.end(), {doses, scores});
  const bool isSkewed = followsSkew && standardisedInTurn(raw, shares, minSkew).rows == raw.size();
  if (isSkewed) {
    std::swap(raw[raw.size() - 2], raw.back());
  } else {
    raw.pop_back();
  }
  for (Size slot = 0; slot < treatment.arms.back().firstSlot; ++slot) {
    if (treatment.isDose(slot)) raw.push_back(indicator(slot));
  }
  const Size identifying = raw.size();
  for (int power = 2; power <= 4; ++power) {
    for (double& value : raw.emplace_back(isSkewed ? scores : doses))
      value = std::pow(value, power);
  }
  inputs = standardisedInTurn(raw, shares, 1e-4);
  plain = std::min(inputs.rows, identifying);
}

}  // namespace bnnw::internal
