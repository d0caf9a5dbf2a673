#include "balance/balance.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "balance/arm_tilt.hpp"
#include "numeric/minimise.hpp"

namespace bnnw::internal {
namespace {

/// As good as a constraint: for each arm's total, and for the distribution of the doses.
constexpr double firmStrength = 1e4;
/// Exact balance on nearly as many features as an arm has rows would leave few rows with weight. So
/// the strength is halved at this many features for each row.
constexpr double halvingCrowding = 0.7;
/// The strength against a gap that all arms share is at most this over the features for each row.
/// Closing such gaps then costs a few percent of the variance.
constexpr double sharedCrowding = 0.3;
/// Each wavier function of the dose matters less than the last, and costs more rows.
constexpr double waveDecay = 0.3;
constexpr int highestPower = 3;
/// The dictionary may multiply the variance by this. Where overlap is sound they cost less.
constexpr double maxDictionaryCost = 1.7;
/// The gaps then differ from their best by a twentieth of their sampling error.
constexpr double tolerancePerRow = 0.002;

/// Functions of the dose, orthonormal under `mass`: 1, the dose itself, and powers of its normal
/// score, which follow a skewed dose where its rows are.
Frame doseFunctions(const Treatment& treatment, const Arm& arm, RowsView rows, const Vector& mass) {
  std::vector<Vector> raw;
  const Vector scores = arm.isCurve() ? treatment.normalScores() : Vector();
  for (int power = 0; power <= highestPower && arm.isCurve(); ++power) {
    Vector& values = raw.emplace_back();
    values.reserve(rows.size());
    for (const auto row : rows) {
      const double score =
          treatment.interpolate(row, [&](Size slot) { return static_cast<float>(scores[slot]); });
      values.push_back(power == 0 ? winsorise(treatment.doseScaling(treatment.values[row]))
                                  : score * (power == 1 ? 1 : raw[raw.size() - 2][values.size()]));
    }
  }
  const Matrix kept = standardisedInTurn(std::move(raw), mass, 0.2);
  Frame functions(1 + kept.rows, rows.size());
  std::fill_n(functions[0], rows.size(), 1.0F);
  for (Size k = 0; k < kept.rows; ++k) std::copy_n(kept[k], rows.size(), functions[k + 1]);
  return functions;
}

/// The dual problem. Its variables go arm by arm, then function by function, then by feature.
class BalanceProblem {
 public:
  BalanceProblem(const Dataset& data, const Target& target, const Dictionary& dictionary,
                 const std::vector<float>& weights)
      : data_(data),
        dense_(1 + data.covariates.count() + dictionary.features.columns),
        population_(1, data.rows()) {
    for (Size row = 0; row < data.rows(); ++row)
      population_[0][row] = data.sampling.masses[row] * target.share(row);
    const auto total = static_cast<float>(longSum(population_[0], population_.stride()));
    for (float& share : population_.values) share /= total;
    for (Size arm = 0; arm < data.treatment.arms.size(); ++arm) {
      if (target.standsForItself(arm)) {
        hasFixedArm_ = true;
      } else {
        addArm(data.treatment.arms[arm], weights);
      }
    }
    const double shares = sum(shares_);
    for (double& share : shares_) share /= shares;
    addFeatures(dictionary);
    addGroupings();
  }

  /// `part` multiplies the emphasis on the dictionary's features.
  BalancedWeights solve(std::vector<float> weights, double part) {
    chooseStrengths(part);
    BalancedWeights balanced;
    bool isFirst = true;
    const auto function = [&](const Vector& dual, Vector& gradient) {
      const double value = evaluate(dual, gradient);
      if (std::exchange(isFirst, false)) balanced.imbalanceBefore = imbalance_;
      return value;
    };
    minimise(function,
             {curvatures(), tolerancePerRow / data_.sampling.peopleIn(allRows(data_.rows())), 150});
    balanced.imbalanceAfter = imbalance_;
    for (const ArmTilt& arm : arms_) {
      Double2 totals{};
      for (Size i = 0; i < arm.rows().size(); ++i) {
        const Size row = arm.rows()[i];
        weights[row] = std::max(arm.weight(i), 1e-6F);
        totals += data_.sampling.masses[row] * Double2{1, weights[row]};
      }
      for (const auto row : arm.rows()) weights[row] *= static_cast<float>(totals[0] / totals[1]);
    }
    balanced.values = std::move(weights);
    return balanced;
  }

 private:
  [[nodiscard]] Size width() const { return emphases_.size(); }

  void addArm(const Arm& arm, const std::vector<float>& weights) {
    const std::vector<float> sampling = gather(data_.sampling.masses, arm.rows);
    const std::vector<float> learned = gather(weights, arm.rows);
    Vector shares(sampling.begin(), sampling.end());
    Vector own(learned.begin(), learned.end());
    shares_.push_back(sum(shares));
    minRows_ = std::min(minRows_, effectiveSize(shares));
    for (double& share : shares) share /= shares_.back();
    const double average = dot(shares.data(), own);
    for (double& weight : own) weight /= average;
    arms_.emplace_back(data_, arm.rows, shares, own,
                       doseFunctions(data_.treatment, arm, arm.rows, shares), dense_);
  }

  void addFeatures(const Dictionary& dictionary) {
    emphases_ = {0};
    goals_ = {1};
    const Rows rows = allRows(data_.rows());
    Frame values(1, rows.size());
    for (const StandardColumn& column : data_.covariates.columns) {
      column.readWinsorised(rows, values[0]);
      addFeature(values, 1);
    }
    for (Size k = 0; k < dictionary.features.columns; ++k) {
      std::copy_n(dictionary.features[k], rows.size(), values[0]);
      addFeature(values, dictionary.emphases[k]);
    }
  }

  /// Centres it on the target, so that its goal is 0, and scales it by its spread in the sample.
  void addFeature(Frame& values, double emphasis) {
    const auto rows = static_cast<double>(values.rows);
    const double average = longSum(values[0], values.stride()) / rows;
    const double squares = longDotProducts(columnsOf(values), columnsOf(values))[0] / rows;
    const double variance = squares - square(average);
    const auto scale = static_cast<float>(variance > 1e-5 * squares ? 1 / std::sqrt(variance) : 0);
    const auto centre =
        static_cast<float>(longDotProducts(columnsOf(values), columnsOf(population_))[0]);
    for (Size row = 0; row < values.rows; ++row) values[0][row] = (values[0][row] - centre) * scale;
    for (ArmTilt& arm : arms_) arm.setFeature(width(), values[0]);
    emphases_.push_back(emphasis);
    goals_.push_back(0);
  }

  void addGroupings() {
    isExact_.resize(width());
    const auto rows = static_cast<double>(data_.rows());
    for (const Grouping& grouping : data_.covariates.groupings) {
      std::vector<Double2> shares(grouping.levels());
      for (Size row = 0; row < data_.rows(); ++row) {
        shares[grouping.levelOf[row]] +=
            Double2{data_.sampling.masses[row] / rows, population_[0][row]};
      }
      for (const Double2& share : shares) {
        heights_.push_back(share[0] > 0 ? 1 / std::sqrt(share[0]) : 0);
        goals_.push_back(share[1] * heights_.back());
        emphases_.push_back(1);
        isExact_.resize(width(), grouping.isMatched);
      }
    }
  }

  void chooseStrengths(double part) {
    strengths_ = emphases_;
    for (Size j = 1 + data_.covariates.count(); j < dense_; ++j)
      strengths_[j] *= std::max(part, 1e-9);
    for (Size j = dense_; j < width(); ++j) strengths_[j] *= isExact_[j] ? 0 : 1;
    const double crowding = sum(strengths_) / minRows_;
    const double strength =
        data_.settings.tuning.balance.strength / (1 + square(crowding / halvingCrowding));
    for (Size j = 1; j < width(); ++j)
      strengths_[j] = isExact_[j] ? firmStrength : strengths_[j] * strength;
    strengths_[0] = firmStrength;
    sharedPart_ = hasFixedArm_ ? 1 : std::min(1.0, sharedCrowding / (crowding * strength + 1e-9));
  }

  /// The penalty's weight on a variable that no other arm shares.
  [[nodiscard]] double ridge(Size function, Size feature) const {
    const double decay =
        feature == 0 || function <= 1 ? 1 : std::pow(waveDecay, static_cast<double>(function - 1));
    return 1 / (strengths_[feature] * decay);
  }

  [[nodiscard]] Vector curvatures() const {
    Vector diagonal;
    for (Size a = 0; a < arms_.size(); ++a) {
      std::vector<bool> present(heights_.size());
      Size earlier = 0;
      for (const Grouping& grouping : data_.covariates.groupings) {
        for (const auto row : arms_[a].rows()) present[earlier + grouping.levelOf[row]] = true;
        earlier += grouping.levels();
      }
      for (Size k = 0; k < arms_[a].functions(); ++k) {
        for (Size j = 0; j < width(); ++j) {
          const double shared = k == 0 && j > 0 ? shares_[a] * (1 / sharedPart_ - 1) : 0;
          const double fromRows = j < dense_ || present[j - dense_] ? 1 : 0;
          diagonal.push_back(shares_[a] * (fromRows + ridge(k, j) * (1 + shared)));
        }
      }
    }
    return diagonal;
  }

  double evaluate(const Vector& dual, Vector& gradient) {
    Vector common(width());
    for (Size a = 0, at = 0; a < arms_.size(); at += arms_[a++].functions() * width()) {
      addMultiple(common, shares_[a], {&dual[at], width()});
    }
    common[0] = 0;
    const double extra = 1 / sharedPart_ - 1;
    double value = 0;
    Matrix gaps(2 * arms_.size(), dense_);
    for (Size a = 0, at = 0; a < arms_.size(); ++a) {
      double own = arms_[a].evaluate(&dual[at], width(), heights_, &gradient[at]);
      const double total = gradient[at];
      for (Size k = 0; k < arms_[a].functions(); ++k) {
        const double decay = ridge(k, 1 % width()) / ridge(0, 1 % width());
        for (Size j = 0; j < width(); ++j, ++at) {
          const double goal = k == 0 ? goals_[j] : 0;
          const double pull =
              (j == 0 ? 1 : decay) * (dual[at] + (k == 0 ? extra * common[j] : 0)) / strengths_[j];
          if (j > 0 && j < dense_ && k <= 1) gaps[2 * a + k][j] = gradient[at] / total;
          own += dual[at] * (pull / 2 - goal);
          gradient[at] = shares_[a] * (gradient[at] - goal + pull);
        }
      }
      value += shares_[a] * own;
    }
    imbalance_ = largestGap(gaps);
    return value;
  }

  /// `gaps` has two rows for each arm: the features' means, and their covariances with the dose.
  [[nodiscard]] double largestGap(const Matrix& gaps) const {
    double largest = 0;
    for (Size j = 1; j <= data_.covariates.count(); ++j) {
      double lowest = hasFixedArm_ ? 0 : gaps[0][j];
      double highest = lowest;
      for (Size a = 0; a < arms_.size(); ++a) {
        lowest = std::min(lowest, gaps[2 * a][j]);
        highest = std::max(highest, gaps[2 * a][j]);
        largest = std::max(largest, std::abs(gaps[2 * a + 1][j]));
      }
      largest = std::max(largest, highest - lowest);
    }
    return largest;
  }

  const Dataset& data_;
  Size dense_;
  /// Each row's share of the target.
  Frame population_;
  std::vector<ArmTilt> arms_;
  Vector shares_;
  bool hasFixedArm_ = false;
  double minRows_ = INFINITY;
  /// By feature.
  Vector emphases_;
  Vector strengths_;
  /// For matched sets.
  std::vector<bool> isExact_;
  Vector goals_;
  Vector heights_;
  /// The strength against a gap that all arms share, as a part of that against other gaps.
  double sharedPart_ = 1;
  double imbalance_ = 0;
};

}  // namespace

BalancedWeights balanceWeights(const Dataset& data, const Target& target,
                               const Dictionary& dictionary, const std::vector<float>& weights,
                               const VarianceUnder& varianceUnder) {
  BalancedWeights plain = BalanceProblem(data, target, {}, weights).solve(weights, 0);
  if (dictionary.features.columns == 0) return plain;
  const double affordable = maxDictionaryCost * varianceUnder(plain.values);
  BalanceProblem problem(data, target, dictionary, weights);
  for (const double part : {1.0, 0.2, 0.04, 0.008}) {
    BalancedWeights balanced = problem.solve(weights, part);

    if (varianceUnder(balanced.values) > affordable) continue;
    balanced.covariatesOnly = std::move(plain.values);

    return balanced;
  }
  return plain;
}

Vector effectiveRows(const Dataset& data, const std::vector<float>& weights) {
  Vector rows;
  for (const Arm& arm : data.treatment.arms) {
    Vector own;
    for (const auto row : arm.rows) own.push_back(data.sampling.masses[row] * weights[row]);
    rows.push_back(effectiveSize(own));
  }
  return rows;
}

}  // namespace bnnw::internal
