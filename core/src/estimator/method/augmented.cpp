#include "estimator/method/augmented.hpp"

#include <algorithm>

#include "inference/multipliers.hpp"

namespace bnnw::internal {
namespace {

class AugmentedEstimator : public Estimator {
 public:
  AugmentedEstimator(Ingredients given, LevelSolver solve)
      : given_(std::move(given)), data_(given_.model.data()), solve_(std::move(solve)) {}

  PointFit fit() override {
    const EstimandRules& estimand = given_.model.estimand();
    const bool isMean = estimand.isMean();
    const Frame table = isMean ? given_.learning.mean[meanTable] : given_.learning.own[belowTable];
    const Scaling scaling = isMean ? data_.outcome.scaling : Scaling{};
    const Vector armShares = data_.armShares();
    const Vector population = populationShares();
    const auto rows = static_cast<double>(data_.rows());
    std::vector<float> weights = given_.learning.weights;
    for (Size row = 0; row < data_.rows(); ++row)
      weights[row] *= !data_.outcome.isObserved(row) ? 0 : data_.sampling.masses[row];

    PointFit point;
    point.influence = DoubleFrame(table.columns, data_.rows());
    for (Size level = 0; level < table.columns; ++level) {
      AugmentedAverage average{population, data_.treatment.arms[level], {}, {}};
      const Vector outcomes = estimand.outcomes(average.arm.rows);
      for (const auto row : average.arm.rows) {
        average.shares.push_back(weights[row] / (armShares[level] * rows));
      }
      for (Size row = 0; row < data_.rows(); ++row) {
        average.predictions.push_back(scaling.centre + scaling.spread * table[level][row]);
      }
      point.coefficients.push_back(solve_(average, outcomes, point.influence[level]));
    }
    if (isMean) point.weights = std::move(weights);
    return point;
  }

  DrawBlock draw(const PointFit& point, Size first, Size count) override {
    DrawBlock block{{}, std::vector<std::uint8_t>(count), std::vector<std::uint8_t>(count)};
    Vector signs(point.influence.stride());
    for (Size draw = first; draw < first + count; ++draw) {
      const Frame masses = drawMasses(data_, draw, 1);
      for (Size row = 0; row < data_.rows(); ++row)
        signs[row] = masses[0][row] / data_.sampling.masses[row] - 1;
      for (Size level = 0; level < point.coefficients.size(); ++level) {
        block.coefficients.push_back(point.coefficients[level] +
                                     paddedDot(signs.data(), point.influence[level], signs.size()));
      }
    }
    return block;
  }

 private:
  [[nodiscard]] Vector populationShares() const {
    Vector shares(data_.rows());
    for (Size row = 0; row < shares.size(); ++row) {
      shares[row] = data_.sampling.masses[row] * given_.target.share(row);
    }
    const double total = sum(shares);
    for (double& share : shares) share /= total;
    return shares;
  }

  Ingredients given_;
  const Dataset& data_;
  LevelSolver solve_;
};

}  // namespace

double AugmentedAverage::of(const Vector& values, double* influence) const {
  double estimate = dot(population.data(), predictions);
  std::fill_n(influence, population.size(), 0.0);
  for (Size i = 0; i < shares.size(); ++i) {
    influence[arm.rows[i]] = shares[i] * (values[i] - predictions[arm.rows[i]]);
    estimate += influence[arm.rows[i]];
  }
  for (Size row = 0; row < population.size(); ++row) {
    influence[row] += population[row] * (predictions[row] - estimate);
  }
  return estimate;
}

std::unique_ptr<Estimator> augmented(const Ingredients& ingredients, LevelSolver solve) {
  return std::make_unique<AugmentedEstimator>(ingredients, std::move(solve));
}

}  // namespace bnnw::internal
