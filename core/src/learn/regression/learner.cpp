#include "learn/regression/learner.hpp"

#include <algorithm>

#include "data/folds.hpp"
#include "learn/regression/start.hpp"
#include "learn/trees/inputs.hpp"

namespace bnnw::internal {
namespace {

/// A tree of ten leaves has little to gain from more rows. Others are left to the next trees.
constexpr Size rowsInBlock = 120'000;

/// Turns scores into predictions, which never leave the range of the labels.
void toPredictions(Frame& table, const Problem& problem) {
  const auto [low, high] = std::minmax_element(problem.labels.begin(), problem.labels.end());
  const bool squared = problem.objective == Objective::Squared;
  for (Size at = 0; at < table.values.size(); at += 4) {
    const Float4 score = load(&table.values[at]);
    const Float4 raised = score < *low ? splat(*low) : score;
    store(&table.values[at], squared ? (raised > *high ? splat(*high) : raised) : logistic(score));
  }
  for (Size column = 0; column < table.columns; ++column) {
    std::fill(table[column] + table.rows, table[column] + table.stride(), 0.0F);
  }
}

}  // namespace

Learned learn(const Dataset& data, const Problem& problem, RowsView rows,
              const BoostingTuning& tuning, Random& random) {
  const SmoothModel start = fitStart(data, problem, tuning.start, random);
  // Small samples gain nothing from fine bins, and scanning those would take most of the time.
  const TreeInputs inputs(data, std::clamp<Size>(problem.rows.size() / 32, 64, 255),
                          problem.usesTreatment);
  const auto boostingSet = [&](const Rows& positions) {
    const Rows own = gather(problem.rows, positions);
    BoostingSet set{inputs.read(own, true), Frame(1, own.size()), Frame(1, own.size()),
                    start.observed({data, problem, own})};
    for (Size i = 0; i < own.size(); ++i) {
      set.labels[0][i] = problem.labels[positions[i]];
      set.weights[0][i] = problem.weights(data)[own[i]];
    }
    return set;
  };
  Split split = tuning.patience > 0 ? holdOut(data, problem.rows, 5, random)
                                    : Split{allRows(problem.rows.size()), {}};
  split.heldOut = gather(split.heldOut, subsample(split.heldOut.size(), rowsInBlock / 2, random));
  std::vector<Rows> blocks(std::max<Size>(1, split.training.size() / rowsInBlock));
  for (const auto position : split.training)
    blocks[blocks.size() > 1 ? random.below(blocks.size()) : 0].push_back(position);
  const std::vector<Tree> trees =
      boost({blocks.size(), [&](Size block) { return boostingSet(blocks[block]); }},
            boostingSet(split.heldOut), problem.objective, tuning);

  Learned learned;
  learned.start = start.table({data, problem, rows}, inputs.slots().rows);
  learned.full = learned.start;
  if (!trees.empty()) addPredictions(trees, inputs.read(rows, false), inputs.slots(), learned.full);
  toPredictions(learned.start, problem);
  toPredictions(learned.full, problem);
  return learned;
}

}  // namespace bnnw::internal
