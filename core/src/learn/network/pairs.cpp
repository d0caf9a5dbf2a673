#include "learn/network/pairs.hpp"

#include <algorithm>
#include <array>

#include "learn/regression/level_effects.hpp"

namespace bnnw::internal {

PairSampler::PairSampler(const Dataset& data, const Target& target, RowsView rows)
    : data_(data),
      target_(target),
      rows_(rows),
      shares_(data.armShares()),
      populationScale_(static_cast<float>(1 / target.meanShare())) {
  // With many levels of the treatment, the first few stand for the rest.
  constexpr Size maxInputs = 4;
  if (data.covariates.groupings.empty()) return;
  const std::vector<float> weights = gather(data.sampling.masses, rows);
  for (Size k = 0; k < std::min(data.coding.plain, maxInputs); ++k) {
    std::vector<float> values = weights;
    for (Size i = 0; i < rows.size(); ++i)
      values[i] *= data.coding.observed(data.treatment, k, rows[i]);
    for (const Grouping& grouping : data.covariates.groupings) {
      if (!grouping.isMatched)
        levelInputs_.push_back(levelEffects(grouping, rows, values.data(), weights.data()));
    }
  }
}

void PairSampler::addPairs(std::uint32_t row, Size others, Random& random,
                           std::vector<Pair>& pairs) const {
  const Treatment& treatment = data_.treatment;
  const float weight = data_.sampling.masses[row];
  const float inPopulation = weight * populationScale_ * target_.share(row);
  const float each = inPopulation / static_cast<float>(others);
  if (treatment.hasCurve()) {
    pairs.push_back({row, row, weight, 0});
    for (Size k = 0; k < others; ++k) {
      const std::uint32_t other = rows_[random.below(rows_.size())];
      pairs.push_back({row, other, 0, each * data_.sampling.masses[other]});
    }
    return;
  }
  // The chance of drawing the row's own level is known, so only the other levels are drawn.
  const Size own = treatment.armOf[row];
  const auto ownShare = static_cast<float>(shares_[own]);
  const bool learned = !target_.isOwnArm(own);
  pairs.push_back({row, row, learned ? weight : 0, learned ? inPopulation * ownShare : 0});
  for (Size k = 0; k < others; ++k) {
    double left = random.uniform() * (1 - shares_[own]);
    Size level = 0;
    for (Size arm = 0; arm < shares_.size() && left > 0; ++arm) {
      if (arm == own) continue;
      level = arm;
      left -= shares_[arm];
    }
    pairs.push_back({row, treatment.arms[level].rows[0], 0, each * (1 - ownShare)});
  }
}

void PairSampler::keepAtHand(RowsView rows) {
  constexpr Size blockRows = 256;
  const Size count = data_.covariates.count();
  atHand_.resize(rows.size() * count);
  startOf_.resize(data_.rows());
  for (Size i = 0; i < rows.size(); ++i) startOf_[rows[i]] = static_cast<std::uint32_t>(i * count);
  std::array<float, blockRows> values;
  for (Size first = 0; first < rows.size(); first += blockRows) {
    const RowsView block = rows.subspan(first, std::min(blockRows, rows.size() - first));
    for (Size j = 0; j < count; ++j) {
      data_.covariates.columns[j].readWinsorised(block, values.data());
      float* to = &atHand_[first * count + j];
      for (Size i = 0; i < block.size(); ++i) to[i * count] = values[i];
    }
  }
}

void PairSampler::fillCovariates(std::span<const Pair> pairs, float* columns, Size stride) const {
  const Size count = data_.covariates.count();
  Rows rows(pairs.size());
  for (Size i = 0; i < rows.size(); ++i) rows[i] = pairs[i].covariateRow;
  if (atHand_.empty()) {
    for (Size j = 0; j < count; ++j)
      data_.covariates.columns[j].readWinsorised(rows, columns + j * stride);
    return;
  }
  const Rows starts = gather(startOf_, rows);
  for (Size j = 0; j < count; ++j) {
    const float* from = &atHand_[j];
    float* to = columns + j * stride;
    Size i = 0;
    for (; i + 4 <= starts.size(); i += 4)
      store(to + i,
            Float4{from[starts[i]], from[starts[i + 1]], from[starts[i + 2]], from[starts[i + 3]]});
    for (; i < starts.size(); ++i) to[i] = from[starts[i]];
  }
}

void PairSampler::fill(std::span<const Pair> pairs, PairBatch& batch) const {
  std::fill(batch.weights.values.begin(), batch.weights.values.end(), 0.0F);
  for (Size i = 0; i < pairs.size(); ++i) {
    batch.weights[0][i] = pairs[i].observed;
    batch.weights[1][i] = pairs[i].independent;
  }
  const Coding& coding = data_.coding;
  for (Size k = 0; k < coding.plain; ++k) {
    for (Size i = 0; i < pairs.size(); ++i) {
      batch.inputs[k][i] = coding.observed(data_.treatment, k, pairs[i].treatmentRow);
    }
  }
  fillCovariates(pairs, batch.inputs[coding.plain], batch.inputs.stride());
  for (Size k = 0; k < levelInputs_.size(); ++k) {
    float* column = batch.inputs[inputs() - levelInputs_.size() + k];
    // These effects seldom pass a half, and the other inputs have a spread of 1.
    for (Size i = 0; i < pairs.size(); ++i) column[i] = 3 * levelInputs_[k][pairs[i].covariateRow];
  }
}

Float4 boundedLogWeight(Float4 output, double bound) {
  const auto limit = static_cast<float>(bound);
  return limit * (2.0F * logistic(output * (2 / limit)) - 1.0F);
}

double pairLoss(const PairBatch& batch, const NetworkTuning& tuning, float* outputs) {
  const auto boundSquared = static_cast<float>(square(tuning.bound));
  Float4 sum{};
  for (Size at = 0; at < batch.weights.stride(); at += 4) {
    const Float4 observed = load(batch.weights[0] + at);
    const Float4 independent = load(batch.weights[1] + at);
    const Float4 z = boundedLogWeight(load(outputs + at), tuning.bound);
    Float4 slope;
    if (tuning.loss == NetworkLoss::Logistic) {
      sum += (observed + independent) * softplus(z) - independent * z;
      slope = (observed + independent) * logistic(z) - independent;
    } else {
      const Float4 ratio = exponential(z);
      sum += (observed * ratio - 2.0F * independent) * ratio;
      slope = 2.0F * (observed * ratio - independent) * ratio;
    }
    store(outputs + at, slope * (1.0F - z * z / boundSquared));
  }
  return total(sum);
}

}  // namespace bnnw::internal
