#include "learn/network/network.hpp"

#include <catch2/catch.hpp>

#include "learn/network/pairs.hpp"
#include "learn/network/training.hpp"
#include "support.hpp"

using namespace bnnw;
using namespace bnnw::testing;

TEST_CASE("the network's gradient equals finite differences") {
  NetworkTuning tuning{.hidden = {5, 3}};
  tuning.loss = GENERATE(NetworkLoss::Logistic, NetworkLoss::Squared);
  tuning.skip = GENERATE(true, false);
  Random random(3);
  PairBatch batch(4, 8);
  for (float& value : batch.inputs.values) value = static_cast<float>(normal(random));
  for (float& value : batch.weights.values) value = static_cast<float>(random.uniform());
  Network network({.inputs = 4, .treatmentInputs = 2, .batch = 8}, tuning, random);
  std::vector<float> parameters = network.parameters();
  for (float& value : parameters) value = static_cast<float>(0.4 * normal(random));

  std::vector<float> outputs(8);
  const auto lossAt = [&](Size k, float change) {
    std::vector<float> moved = parameters;
    moved[k] += change;
    network.setParameters(moved);
    network.forward(batch.inputs, outputs.data());
    return pairLoss(batch, tuning, outputs.data());
  };
  lossAt(0, 0);
  network.backward(outputs.data());
  const std::vector<float> gradient = network.gradient();
  REQUIRE(gradient.size() == parameters.size());
  for (Size k = 0; k < parameters.size(); ++k) {
    // A long step may cross a rectifier's bend, and a short one drowns in rounding.
    double miss = INFINITY;
    for (const float step : {8e-3F, 2e-3F, 5e-4F, 2e-4F}) {
      const double slope = (lossAt(k, step) - lossAt(k, -step)) / (2 * step);
      miss = std::min(miss, std::abs(slope - gradient[k]));
    }

    CHECK(miss < 5e-3 * (1 + std::abs(gradient[k])));
  }
}

TEST_CASE("an untrained network gives every row the weight 1") {
  Options options;
  options.tuning.network.maxSteps = 0;
  const Dataset data(confounded(Kind::Continuous, 100, 1), options);
  Random random(1);
  for (const float weight : networkWeights(data, Target(data), Folds(data, 0).split(0), random)) {
    CHECK(weight == Approx(1));
  }
}

TEST_CASE("the network learns the true weights, under either loss") {
  const Sample sample = confounded(Kind::Binary, 4000, 4);
  Options options;
  options.tuning.network.loss = GENERATE(NetworkLoss::Logistic, NetworkLoss::Squared);
  const Dataset data(sample, options);
  const Split split = Folds(data, 0).split(0);
  Random random(1);
  const std::vector<float> weights = networkWeights(data, Target(data), split, random);
  double missed = 0;
  double signal = 0;
  for (Size i = 0; i < weights.size(); ++i) {
    const Size row = split.heldOut[i];
    const double index = 0.8 * sample.covariates[row] + 0.6 * sample.covariates[4000 + row];
    const double truth = std::log(0.5 / normalProbability((sample.treatment[row] - 0.5) * index));
    missed += square(std::log(weights[i]) - truth);
    signal += square(truth);
  }
  CHECK(missed < 0.15 * signal);
}
