#include "calibrate/blocks.hpp"

#include <algorithm>

namespace bnnw::internal {
namespace {

/// For each row, its block's mean. `termOf(row)` is a weighted value and its weight.
std::vector<float> blockMeans(const Sampling& sampling, const auto& termOf) {
  std::vector<Double2> sums(sampling.blocks);
  for (Size row = 0; row < sampling.masses.size(); ++row)
    sums[sampling.blockOf[row]] += sampling.masses[row] * termOf(row);
  std::vector<float> means;
  for (const auto block : sampling.blockOf)
    means.push_back(sums[block][1] > 0 ? static_cast<float>(sums[block][0] / sums[block][1]) : 0);
  return means;
}

Frame withinBlocks(const LearnedTable& table, const Dataset& data) {
  Frame centred(table.columns(), data.rows());
  for (Size column = 0; column < centred.columns; ++column) {
    Vector alone(centred.columns);
    alone[column] = 1;
    const std::vector<float> values = table.combined(alone);
    const std::vector<float> means = blockMeans(data.sampling, [&](Size row) {
      return Double2{values[row], 1};
    });
    for (Size row = 0; row < centred.rows; ++row) centred[column][row] = values[row] - means[row];
  }
  return centred;
}

bool isBalanced(const Dataset& data, const std::vector<float>& weights,
                const std::vector<float>& values) {
  Vector means;
  for (const Arm& arm : data.treatment.arms) {
    Double2 sums{};
    for (const auto row : arm.rows)
      sums += weights[row] * data.sampling.masses[row] * Double2{values[row], 1};
    means.push_back(sums[0] / sums[1]);
  }
  const auto [lowest, highest] = rangeOf(means);
  return highest - lowest < 1e-5;
}

}  // namespace

void respectBlocks(const Dataset& data, const std::vector<float>& weights,
                   CalibrationFunctions& functions) {
  for (CalibrationFunction& each : functions) each.table = withinBlocks(each.table, data);
  const std::vector<float> outcomes = blockMeans(data.sampling, [&](Size row) {
    return data.outcome.isObserved(row) ? weights[row] * Double2{data.outcome.standardised(row), 1}
                                        : Double2{};
  });
  // A small block's mean is mostly a row's own outcome, on which no arm may be moved.
  constexpr Size minUnitsInBlock = 20;
  if (data.sampling.units() < minUnitsInBlock * data.sampling.blocks &&
      !isBalanced(data, weights, outcomes))
    return;
  Frame table(data.treatment.slots(), data.rows());
  for (Size slot = 0; slot < table.columns; ++slot)
    std::copy(outcomes.begin(), outcomes.end(), table[slot]);
  functions.push_back({std::move(table)});
}

}  // namespace bnnw::internal
