#include "data/randomization.hpp"

#include <algorithm>

#include "data/text.hpp"

namespace bnnw::internal {
namespace {

/// Blocks by arms: the share of what was dealt, people or whole clusters. Without blocks it has one
/// row, of the sampling weights, so that every weight is 1.
Matrix sharesInBlocks(const Treatment& treatment, const Sampling& sampling) {
  Matrix shares(std::max<Size>(sampling.blocks, 1), treatment.arms.size());
  std::vector<bool> seen(sampling.units());
  for (Size row = 0; row < sampling.masses.size(); ++row) {
    if (sampling.blocks == 0) {
      shares[0][treatment.armOf[row]] += sampling.masses[row];
    } else if (!sampling.dealsUnits || !seen[sampling.unitOf(row)]) {
      seen[sampling.unitOf(row)] = true;
      shares[sampling.blockOf[row]][treatment.armOf[row]] +=
          sampling.dealsUnits && sampling.hasClusters() ? 1 : sampling.peopleAt(row);
    }
  }
  for (Size block = 0; block < shares.rows; ++block) {
    const std::span<double> own(shares[block], shares.columns);
    const double total = sum(own);
    for (double& share : own) share /= total;
  }
  return shares;
}

void checkBlocks(const Column& blocks, const Treatment& treatment, const Sampling& sampling) {
  const Matrix shares = sharesInBlocks(treatment, sampling);
  for (Size row = 0; row < blocks.values.size(); ++row) {
    const double* own = shares[sampling.blockOf[row]];
    const auto arm = static_cast<Size>(std::find(own, own + shares.columns, 0.0) - own);
    if (arm == shares.columns) continue;
    const double id = blocks.values[row];
    refuse("rare-level", "Block ",
           blocks.levels.empty() ? text(id) : inQuotes(blocks.levels[static_cast<Size>(id)]),
           " of ", inQuotes(blocks.name), " has no row of ", inQuotes(treatment.name), " ",
           treatment.arms[arm].place(),
           ", so nothing in it can be compared. Merge it with a like block, or leave it out with "
           "the option \"where\".");
  }
}

}  // namespace

std::optional<Randomization> Randomization::of(const Sample& sample, const Options& options,
                                               const Treatment& treatment,
                                               const Sampling& sampling) {
  if (!isRandomized(sample, options)) return {};
  if (!options.benchmarks.empty() || !options.oddsBounds.empty()) {
    refuse(
        "invalid-option", "Option ",
        options.benchmarks.empty() ? "\"oddsBounds\"" : "\"benchmarks\"",
        " is about hidden confounding, which a randomised treatment does not have. Leave it out.");
  }
  const bool hasChances = !sample.probability.values.empty();
  if (hasChances && sampling.blocks > 0)
    refuse("invalid-option",
           "Option \"randomized\" has both blocks and chances. Give one of them.");
  if ((hasChances || sampling.blocks > 0) && treatment.hasCurve()) {
    refuse("invalid-option", "Blocks and known chances need a treatment with levels, and ",
           inQuotes(treatment.name),
           " is a dose. Set treatmentType to \"discrete\", or leave out "
           "the option \"randomized\" and give that column as a covariate.");
  }
  if (hasChances && treatment.arms.size() > 2 && options.population != Population::All) {
    refuse("invalid-option", "With over two levels, ", inQuotes(sample.probability.name),
           " gives only the chance of the level that a row got, which is too little for another "
           "population. Use population \"all\".");
  }
  checkBlocks(sample.blocks, treatment, sampling);
  const std::optional<int> control = sample.levelNames.empty() ? 0 : sample.controlLevel;
  return Randomization{sample.probability, control && treatment.findArm(*control) == 1U ? 0U : 1U};
}

Frame Randomization::propensity(const Treatment& treatment, const Sampling& sampling) const {
  const Matrix shares = sharesInBlocks(treatment, sampling);
  Frame arms(shares.columns, sampling.masses.size());
  for (Size row = 0; row < arms.rows; ++row) {
    const double* own = shares[sampling.blocks == 0 ? 0 : sampling.blockOf[row]];
    const Size known = arms.columns == 2 ? treated : treatment.armOf[row];
    const double chance = probability.values.empty() ? own[known] : probability.values[row];
    // The other arms share what is left.
    for (Size arm = 0; arm < arms.columns; ++arm) {
      arms[arm][row] =
          static_cast<float>(arm == known ? chance : (1 - chance) * own[arm] / (1 - own[known]));
    }
  }
  return arms;
}

}  // namespace bnnw::internal
