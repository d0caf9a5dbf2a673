// The cross-validated loss of our boosting, to set beside LightGBM's (bench/lib/peer.py).
//
//   bnnw_boosting_check FILE treatment|outcome TREES LEAVES RATE MIN_LEAF_ROWS PATIENCE
//
// The treatment is learned from the covariates with the logistic objective, and the outcome from
// both with the squared one. Row i is tested in fold i % 5, and the next fold stops the trees.

#include <cmath>
#include <iomanip>
#include <iostream>
#include <string>
#include <vector>

#include "../lib/columns.hpp"
#include "data/covariates.hpp"
#include "learn/trees/booster.hpp"

namespace bnnw::internal {
namespace {

constexpr Size folds = 5;

struct Problem {
  Covariates features;
  std::vector<double> labels;
  Objective objective;
};

BoostingSet gather(const Problem& problem, const Rows& rows, double start) {
  std::vector<Size> bins;
  for (const BinnedColumn& column : problem.features.binned) bins.push_back(column.bins);
  const Size count = rows.size();
  BoostingSet set{BinnedRows(count, bins), Frame(1, count), Frame(1, count), Frame(1, count)};
  for (Size i = 0; i < count; ++i) {
    for (Size j = 0; j < bins.size(); ++j) {
      set.features[i][j] = problem.features.binned[j].binOf[rows[i]];
    }
    set.labels[0][i] = static_cast<float>(problem.labels[rows[i]]);
    set.weights[0][i] = 1;
    set.scores[0][i] = static_cast<float>(start);
  }
  return set;
}

double summedLoss(const Problem& problem, Size fold, const BoostingTuning& tuning) {
  Rows training;
  Rows checking;
  Rows testing;
  for (std::uint32_t row = 0; row < problem.labels.size(); ++row) {
    const bool checks = tuning.patience > 0 && row % folds == (fold + 1) % folds;
    if (row % folds == fold) {
      testing.push_back(row);
    } else {
      (checks ? checking : training).push_back(row);
    }
  }
  double mean = 0;
  for (const Size row : training) mean += problem.labels[row];
  mean /= static_cast<double>(training.size());
  const bool squared = problem.objective == Objective::Squared;
  const double start = squared ? mean : std::log(mean / (1 - mean));

  const std::vector<Tree> trees =
      boost(gather(problem, training, start), gather(problem, checking, start), problem.objective,
            tuning);
  BoostingSet test = gather(problem, testing, start);
  addPredictions(trees, test.features, test.scores);
  double sum = 0;
  for (Size i = 0; i < testing.size(); ++i) {
    const double score = test.scores[0][i];
    const double target = problem.labels[testing[i]];
    sum += squared ? std::pow(score - target, 2) : std::log1p(std::exp(score)) - target * score;
  }
  return sum;
}

double heldOutLoss(Sample sample, bool ofTreatment, const BoostingTuning& tuning) {
  if (!ofTreatment) {
    sample.covariates.insert(sample.covariates.begin(), sample.treatment.begin(),
                             sample.treatment.end());
  }
  const Problem problem{Covariates(sample), ofTreatment ? sample.treatment : sample.outcome,
                        ofTreatment ? Objective::Logistic : Objective::Squared};
  double sum = 0;
  for (Size fold = 0; fold < folds; ++fold) sum += summedLoss(problem, fold, tuning);
  return sum / static_cast<double>(problem.labels.size());
}

}  // namespace
}  // namespace bnnw::internal

int main(int argc, char** argv) try {
  const std::vector<std::string> args(argv + 1, argv + argc);
  if (args.size() != 7) {
    throw std::runtime_error(
        "Give FILE treatment|outcome TREES LEAVES RATE MIN_LEAF_ROWS PATIENCE");
  }
  const bnnw::BoostingTuning tuning{.trees = std::stoi(args[2]),
                                    .leaves = std::stoi(args[3]),
                                    .learningRate = std::stod(args[4]),
                                    .minLeafRows = std::stoi(args[5]),
                                    .patience = std::stoi(args[6])};
  const bool ofTreatment = args[1] == "treatment";
  std::cout << std::setprecision(10)
            << bnnw::internal::heldOutLoss(readColumns(args[0]), ofTreatment, tuning) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
