#include "learn/trees/booster.hpp"

#include <deque>

#include "learn/trees/grower.hpp"

namespace bnnw::internal {
namespace {

/// On large samples the loss creeps down for ever, by shares under this that change no estimate.
constexpr double minRealGain = 1e-3;
/// With so many held-out rows, the first few trees show whether there is anything to find.
constexpr Size rowsToBeSure = 10'000;
constexpr Size treesToBeSure = 4;
constexpr Size treesInTurn = 8;

double loss(const BoostingSet& set, Objective objective) {
  double sum = 0;
  for (Size at = 0; at < set.scores.stride(); at += 4) {
    const Float4 score = load(set.scores[0] + at);
    const Float4 label = load(set.labels[0] + at);
    const Float4 each = objective == Objective::Squared ? (score - label) * (score - label)
                                                        : softplus(score) - label * score;
    sum += total(load(set.weights[0] + at) * each);
  }
  return sum;
}

void differentiate(const BoostingSet& set, Objective objective, float* gradients, float* hessians) {
  const bool squared = objective == Objective::Squared;
  for (Size at = 0; at < set.scores.stride(); at += 4) {
    const Float4 weight = load(set.weights[0] + at);
    const Float4 score = load(set.scores[0] + at);
    const Float4 fitted = squared ? score : logistic(score);
    store(gradients + at, weight * (fitted - load(set.labels[0] + at)));
    store(hessians + at, squared ? weight : weight * fitted * (1.0F - fitted));
  }
}

/// A block of rows, and the trees grown on it.
class Bed {
 public:
  Bed(BoostingSet set, Objective objective, const BoostingTuning& tuning)
      : set_(std::move(set)),
        objective_(objective),
        // A nearly pure leaf has next to no curvature, and its Newton step would be huge.
        grower_(set_.features, tuning, objective == Objective::Logistic ? 1.0F : 1e-6F),
        derivatives_(2, set_.features.rows) {}
  Bed(const Bed&) = delete;
  Bed& operator=(const Bed&) = delete;
  ~Bed() = default;

  void growAfter(std::vector<Tree>& trees) {
    if (known_ < trees.size())
      addPredictions(std::span(trees).subspan(known_), set_.features, set_.scores);
    differentiate(set_, objective_, derivatives_[0], derivatives_[1]);
    trees.push_back(grower_.grow(derivatives_[0], derivatives_[1], set_.scores[0]));
    known_ = trees.size();
  }

 private:
  BoostingSet set_;
  Objective objective_;
  Grower grower_;
  Frame derivatives_;
  /// How many of the trees the scores hold.
  Size known_ = 0;
};

}  // namespace

std::vector<Tree> boost(const TrainingBlocks& training, BoostingSet heldOut, Objective objective,
                        const BoostingTuning& tuning) {
  std::deque<Bed> beds;
  const bool stopsEarly = tuning.patience > 0 && heldOut.features.rows > 0;
  const double firstLoss = loss(heldOut, objective);
  double bestLoss = firstLoss;
  double lastRealGain = bestLoss;
  Size bestCount = 0;
  int sinceRealGain = 0;

  std::vector<Tree> trees;
  while (trees.size() < static_cast<Size>(tuning.trees)) {
    const Size block = trees.size() / treesInTurn % training.count;
    if (block == beds.size()) beds.emplace_back(training.read(block), objective, tuning);
    beds[block].growAfter(trees);
    if (!stopsEarly) continue;
    addPredictions({&trees.back(), 1}, heldOut.features, heldOut.scores);
    const double current = loss(heldOut, objective);
    if (current < bestLoss) {
      bestLoss = current;
      bestCount = trees.size();
    }
    if (current < lastRealGain * (1 - minRealGain)) {
      lastRealGain = current;
      sinceRealGain = 0;
    } else if (++sinceRealGain >= tuning.patience) {
      break;
    }
    const bool isOnPace =
        bestLoss < firstLoss * (1 - minRealGain * treesToBeSure / tuning.patience);
    if (heldOut.features.rows >= rowsToBeSure && trees.size() == treesToBeSure && !isOnPace) break;
  }
  if (stopsEarly) trees.resize(bestCount);
  return trees;
}

}  // namespace bnnw::internal
