#include "learn/regression/learner.hpp"

#include <algorithm>

#include "data/folds.hpp"
#include "learn/regression/start.hpp"

namespace bnnw::internal {
namespace {

/// A tree of ten leaves has little to gain from more rows. Others are left to the next trees.
constexpr Size rowsInBlock = 120'000;

/// Rows and slots as the trees see them.
class TreeInputs {
 public:
  TreeInputs(const Dataset& data, const Problem& problem) : data_(data), slots_(1, {}) {
    // Small samples gain nothing from fine bins, and scanning those would take most of the time.
    const Size maxBins = std::clamp<Size>(problem.rows.size() / 32, 64, 255);
    for (const BinnedColumn& column : data.covariates.binned) {
      unsigned shift = 0;
      while (((column.bins - 2) >> shift) >= maxBins) ++shift;
      shifts_.push_back(shift);
      bins_.push_back(((column.bins - 2) >> shift) + 2);
    }
    if (!problem.usesTreatment) return;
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

  [[nodiscard]] const BinnedRows& slots() const { return slots_; }

  [[nodiscard]] BinnedRows read(RowsView rows, bool withTreatment) const {
    std::vector<Size> bins = bins_;
    if (withTreatment) bins.insert(bins.end(), slots_.bins.begin(), slots_.bins.end());
    BinnedRows features(rows.size(), bins);
    const Size width = bins.size();
    constexpr Size blockRows = 512;
    for (Size first = 0; first < rows.size(); first += blockRows) {
      const RowsView block = rows.subspan(first, std::min(blockRows, rows.size() - first));
      for (Size j = 0; j < bins_.size(); ++j) {
        const std::uint8_t* binOf = data_.covariates.binned[j].binOf.data();
        const unsigned shift = shifts_[j];
        std::uint8_t* out = features[first] + j;
        for (Size i = 0; i < block.size(); ++i) {
          out[i * width] =
              static_cast<std::uint8_t>((binOf[block[i]] + (1U << shift) - 1) >> shift);
        }
      }
    }
    for (Size i = 0; width > bins_.size() && i < rows.size(); ++i) {
      std::copy_n(slots_[data_.treatment.nearestSlot(rows[i])], slots_.features(),
                  features[i] + bins_.size());
    }
    return features;
  }

 private:
  const Dataset& data_;
  std::vector<unsigned> shifts_;
  std::vector<Size> bins_;
  BinnedRows slots_;
};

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
  const TreeInputs inputs(data, problem);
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
