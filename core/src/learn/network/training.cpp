#include "learn/network/training.hpp"

#include <algorithm>
#include <cmath>

#include "learn/network/network.hpp"
#include "learn/network/pairs.hpp"

namespace bnnw::internal {
namespace {

/// The squared loss rewards wild weights on unobserved pairs, and needs a firmer hand.
constexpr double squaredLossDecay = 3;
/// `weightDecay` is given for this many rows.
constexpr double decayRows = 1000;
/// A small sample is learned as well from this many small batches, in far less time.
constexpr Size minBatches = 12;
constexpr int smallestBatch = 40;
/// Without confounding, the best of several checks still gains about this much by luck.
constexpr double luckyLogisticGain = 0.4;
constexpr double luckySquaredGain = 1.6;
/// The running average of the parameters forgets most of its past between two checks.
constexpr float uptakePerCheck = 1.5F;
/// One in this many units is held out for those checks.
constexpr Size heldOutParts = 5;

NetworkTuning forRows(NetworkTuning tuning, Size rows) {
  if (tuning.loss == NetworkLoss::Squared) tuning.weightDecay *= squaredLossDecay;
  tuning.weightDecay = std::min(tuning.weightDecay * decayRows / static_cast<double>(rows),
                                0.5 / tuning.learningRate);
  tuning.batchSize =
      std::min(tuning.batchSize, std::max(smallestBatch, static_cast<int>(rows / minBatches)));
  return tuning;
}

class Trainer {
 public:
  Trainer(const Dataset& data, const Target& target, RowsView rows, Random& random)
      : data_(data),
        target_(target),
        tuning_(forRows(data.settings.tuning.network, rows.size())),
        random_(random),
        sampler_(data, target, rows),
        batch_(sampler_.inputs(), padded(2 * static_cast<Size>(tuning_.batchSize))),
        outputs_(batch_.inputs.rows),
        network_({sampler_.inputs(), data.coding.plain, outputs_.size()}, tuning_, random) {
    const Split split = holdOut(data, rows, heldOutParts, random);
    training_ = gather(rows, split.training);
    prepareChecks(gather(rows, split.heldOut));
  }

  /// Leaves the network at the running average of its parameters that did best on held-out pairs.
  void train() {
    std::vector<float> average = network_.parameters();
    std::vector<float> best = average;
    double bestLoss = heldOutLoss();
    const double lucky =
        bestLoss - (tuning_.loss == NetworkLoss::Logistic ? luckyLogisticGain : luckySquaredGain);
    const int interval = std::max(8, static_cast<int>(checks_.size()) * 2);
    const float uptake = uptakePerCheck / static_cast<float>(interval);
    int failures = 0;
    for (int step = 1; step <= tuning_.maxSteps && failures < tuning_.patience; ++step) {
      learnBatch();
      const std::vector<float> current = network_.parameters();
      for (Size k = 0; k < average.size(); ++k) average[k] += uptake * (current[k] - average[k]);
      if (step % interval != 0 && step != tuning_.maxSteps) continue;
      network_.setParameters(average);
      const double loss = heldOutLoss();
      network_.setParameters(current);
      ++failures;
      if (loss < bestLoss) {
        bestLoss = loss;
        if (loss < lucky) best = average;
        failures = 0;
      }
    }
    network_.setParameters(best);
  }

  std::vector<float> predict(RowsView rows) {
    sampler_.keepAtHand({});
    std::vector<float> weights;
    weights.reserve(rows.size());
    for (Size first = 0; first < rows.size(); first += outputs_.size()) {
      pairs_.clear();
      for (const auto row : rows.subspan(first, std::min(outputs_.size(), rows.size() - first))) {
        pairs_.push_back({row, row});
      }
      sampler_.fill(pairs_, batch_);
      network_.forward(batch_.inputs, outputs_.data());
      for (Size at = 0; at < outputs_.size(); at += 4) {
        store(&outputs_[at], exponential(boundedLogWeight(load(&outputs_[at]), tuning_.bound)));
      }
      weights.insert(weights.end(), outputs_.begin(), outputs_.begin() + std::ssize(pairs_));
    }
    for (Size i = 0; i < rows.size(); ++i) {
      if (target_.isOwnArm(data_.treatment.armOf[rows[i]])) weights[i] = 1;
    }
    return weights;
  }

 private:
  void prepareChecks(const Rows& heldOut) {
    constexpr Size maxRows = 4096;
    const bool exactWithOne = data_.treatment.arms.size() == 2 && !data_.treatment.hasCurve();
    const Size others = exactWithOne ? 1 : std::clamp<Size>(maxRows / (heldOut.size() + 1), 1, 5);
    for (const auto position : subsample(heldOut.size(), maxRows, random_)) {
      sampler_.addPairs(heldOut[position], others, random_, pairs_);
    }
    for (Size first = 0; first < pairs_.size(); first += outputs_.size()) {
      sampler_.fill({&pairs_[first], std::min(outputs_.size(), pairs_.size() - first)}, batch_);
      checks_.push_back(batch_);
    }
  }

  /// All training rows, or of a large sample a fresh few.
  void takeHand() {
    constexpr Size maxCells = 1'000'000;
    const Size most = std::max(maxCells / sampler_.inputs(), 16 * outputs_.size());
    hand_ = gather(training_, subsample(training_.size(), most, random_));
    sampler_.keepAtHand(hand_);
    next_ = hand_.size();
  }

  void learnBatch() {
    const bool runsOut =
        hand_.size() < training_.size() && next_ + outputs_.size() / 2 > hand_.size();
    if (runsOut) takeHand();
    pairs_.clear();
    while (pairs_.size() < outputs_.size()) {
      if (next_ == hand_.size()) {
        random_.shuffle(hand_);
        next_ = 0;
      }
      sampler_.addPairs(hand_[next_++], 1, random_, pairs_);
    }
    sampler_.fill(pairs_, batch_);
    network_.forward(batch_.inputs, outputs_.data());
    pairLoss(batch_, tuning_, outputs_.data());
    network_.backward(outputs_.data());
    network_.update();
  }

  double heldOutLoss() {
    double loss = 0;
    for (const PairBatch& check : checks_) {
      network_.forward(check.inputs, outputs_.data());
      loss += pairLoss(check, tuning_, outputs_.data());
    }
    return loss;
  }

  const Dataset& data_;
  const Target& target_;
  NetworkTuning tuning_;
  Random& random_;
  PairSampler sampler_;
  PairBatch batch_;
  std::vector<float> outputs_;
  Network network_;
  Rows training_;
  Rows hand_;
  Size next_ = 0;
  std::vector<Pair> pairs_;
  std::vector<PairBatch> checks_;
};

}  // namespace

std::vector<float> networkWeights(const Dataset& data, const Target& target, const Split& split,
                                  Random& random) {
  Trainer trainer(data, target, split.training, random);
  trainer.train();
  return trainer.predict(split.heldOut);
}

}  // namespace bnnw::internal
