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
    PointFit point;
    point.influence = DoubleFrame(table.columns, data_.rows());
    for (Size level = 0; level < table.columns; ++level) {
      Vector predictions(table[level], table[level] + table.rows);
      for (double& each : predictions) each = scaling.centre + scaling.spread * each;
      const DoublyRobustScores scores(data_, given_.target, given_.learning.weights, level,
                                      std::move(predictions));
      point.coefficients.push_back(
          solve_(scores, estimand.outcomes(scores.arm.rows), point.influence[level]));
    }
    for (Size row = 0; isMean && row < data_.rows(); ++row)
      point.weights.push_back(data_.outcome.isObserved(row)
                                  ? given_.learning.weights[row] * data_.sampling.masses[row]
                                  : 0);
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
  Ingredients given_;
  const Dataset& data_;
  LevelSolver solve_;
};

}  // namespace

double averageOf(const DoublyRobustScores& scores, const Vector& values, double* influence) {
  const Vector each = scores.of(values);
  const double estimate = sum(each);
  for (Size row = 0; row < each.size(); ++row)
    influence[row] = each[row] - scores.population[row] * estimate;
  return estimate;
}

std::unique_ptr<Estimator> augmented(const Ingredients& ingredients, LevelSolver solve) {
  return std::make_unique<AugmentedEstimator>(ingredients, std::move(solve));
}

}  // namespace bnnw::internal
