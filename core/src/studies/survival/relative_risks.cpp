#include "studies/survival/relative_risks.hpp"

#include <algorithm>

#include "data/folds.hpp"
#include "learn/trees/booster.hpp"

namespace bnnw::internal {
namespace {

/// Every worker learns these for itself, so each fold takes at most so many rows, and cells.
constexpr Size maxHazardRows = 12'000;
constexpr Size maxHazardCells = 500'000;
constexpr double maxLogRisk = 6;

/// What is to be learned, and from which of the covariates' columns.
struct RiskProblem {
  const Dataset& data;
  const Exposure& exposure;
  Size columns;
  std::span<const Grouping> groupings;

  [[nodiscard]] Size periods() const { return exposure.expected.columns; }
  [[nodiscard]] double massOf(Size row) const { return data.sampling.temperedMasses[row]; }
};

/// The dose, and each covariate alone, squared, and times the treatment.
Frame riskTerms(const RiskProblem& problem, RowsView rows) {
  const Treatment& treatment = problem.data.treatment;
  Frame terms(2 + 3 * problem.columns, rows.size());
  const float middle = static_cast<float>(treatment.slots() - 1) / 2;
  for (Size i = 0; i < rows.size(); ++i) {
    const float slot =
        static_cast<float>(treatment.slotOf[rows[i]]) + treatment.fractionOf[rows[i]];
    terms[0][i] = slot / middle - 1;
    terms[1][i] = terms[0][i] * terms[0][i];
  }
  for (Size j = 0; j < problem.columns; ++j) {
    float* own = terms[2 + j];
    problem.data.covariates.columns[j].readWinsorised(rows, own);
    for (Size i = 0; i < rows.size(); ++i) {
      terms[2 + problem.columns + j][i] = (own[i] * own[i] - 1) / 2;
      terms[2 + 2 * problem.columns + j][i] = own[i] * terms[0][i];
    }
  }
  return terms;
}

/// Proportional hazards, by coordinate descent. Each slope is shrunk by the share of its square
/// that noise could explain, which leaves strong ones alone and drops the weak.
class LogLinearRisk {
 public:
  LogLinearRisk(const RiskProblem& problem, RowsView rows)
      : problem_(problem), rows_(rows), scores_(rows.size()), observed_(rows.size()) {
    constexpr int rounds = 8;
    const Frame terms = riskTerms(problem, rows);
    slopes_.resize(terms.columns);
    for (int round = 0; round < rounds; ++round) {
      const Vector expected = refit();
      Vector residuals = observed_;
      addMultiple(residuals, -1, expected);
      // Plain terms go first, so that the others explain only what those leave.
      const Size count = round < 2 ? 2 + problem.columns : terms.columns;
      for (Size j = problem.data.treatment.hasCurve() ? 0 : 2; j < count; ++j)
        update(j, terms[j], expected, residuals);
    }
    for (const Grouping& grouping : problem.groupings) addLevels(grouping, refit());
    refit();
  }

  [[nodiscard]] Vector logRisks(RowsView rows) const {
    const Frame terms = riskTerms(problem_, rows);
    Vector scores(rows.size());
    for (Size j = 0; j < slopes_.size(); ++j) {
      for (Size i = 0; i < rows.size() && slopes_[j] != 0; ++i)
        scores[i] += slopes_[j] * terms[j][i];
    }
    for (Size g = 0; g < levels_.size(); ++g) {
      for (Size i = 0; i < rows.size(); ++i)
        scores[i] += levels_[g][problem_.groupings[g].levelOf[rows[i]]];
    }
    return scores;
  }

  /// Of the training row at place `i`.
  [[nodiscard]] double expectedIn(Size period, Size i) const {
    return problem_.exposure.expected[period][rows_[i]] * riskOf(scores_[i]) *
           factors_[problem_.data.treatment.armOf[rows_[i]]][period];
  }

  static double riskOf(double score) {
    return std::exp(std::clamp(score, -maxLogRisk, maxLogRisk));
  }

 private:
  /// Scales the baseline of each arm and period to the scores. Gives each row's expected endings.
  Vector refit() {
    const auto& [data, exposure, columns, groupings] = problem_;
    Matrix found(data.treatment.arms.size(), problem_.periods());
    Matrix due = found;
    Vector expected(rows_.size());
    for (Size i = 0; i < rows_.size(); ++i) {
      const Size row = rows_[i];
      const Size arm = data.treatment.armOf[row];
      expected[i] = problem_.massOf(row) * riskOf(scores_[i]);
      observed_[i] = 0;
      for (Size period = 0; period < found.columns; ++period) {
        const double own = problem_.massOf(row) * exposure.observed[period][row];
        observed_[i] += own;
        found[arm][period] += own;
        due[arm][period] += expected[i] * exposure.expected[period][row];
      }
    }
    factors_ = found;
    for (Size k = 0; k < due.values.size(); ++k)
      factors_.values[k] = (found.values[k] + 0.5) / (due.values[k] + 0.5);
    for (Size i = 0; i < rows_.size(); ++i) {
      double total = 0;
      for (Size period = 0; period < found.columns; ++period)
        total +=
            factors_[data.treatment.armOf[rows_[i]]][period] * exposure.expected[period][rows_[i]];
      expected[i] *= total;
    }
    return expected;
  }

  void update(Size j, const float* term, const Vector& expected, Vector& residuals) {
    constexpr double ridge = 2;
    constexpr double maxStep = 0.5;
    double total = 1e-9, first = 0, second = 0, gradient = 0, left = 0;
    for (Size i = 0; i < expected.size(); ++i) {
      const double weighted = expected[i] * term[i];
      total += expected[i], first += weighted, second += weighted * term[i];
      gradient += residuals[i] * term[i], left += residuals[i];
    }
    const double centre = first / total;
    const double information = std::max(0.0, second - centre * first);
    const double best =
        (gradient - centre * left + information * slopes_[j]) / (information + ridge);
    // The squares and products are many, and seldom matter.
    const double noise = std::log(2.0 + static_cast<double>(problem_.columns)) *
                         (j < 2 + problem_.columns ? 0.5 : 2);
    const double evidence = square(best) * (information + ridge);
    const double shrunk = evidence > noise ? best * (1 - noise / evidence) : 0;
    const double step = std::clamp(shrunk - slopes_[j], -maxStep, maxStep);
    if (step == 0) return;
    slopes_[j] += step;
    for (Size i = 0; i < expected.size(); ++i) {
      scores_[i] += step * term[i];
      residuals[i] -= expected[i] * step * (term[i] - centre);
    }
  }

  /// Each level's ratio is its posterior mean under a gamma law, whose variance comes by moments.
  void addLevels(const Grouping& grouping, const Vector& expected) {
    Vector found(grouping.levels());
    Vector due(grouping.levels());
    for (Size i = 0; i < rows_.size(); ++i) {
      found[grouping.levelOf[rows_[i]]] += observed_[i];
      due[grouping.levelOf[rows_[i]]] += expected[i];
    }
    double excess = 0;
    for (Size level = 0; level < due.size(); ++level)
      excess += square(found[level] - due[level]) - due[level];
    const double variance = std::max(0.0, excess / (dot(due.data(), due) + 1e-9));
    Vector& own = levels_.emplace_back();
    for (Size level = 0; level < due.size(); ++level)
      own.push_back(std::log((1 + variance * found[level]) / (1 + variance * due[level])));
    for (Size i = 0; i < rows_.size(); ++i) scores_[i] += own[grouping.levelOf[rows_[i]]];
  }

  const RiskProblem& problem_;
  RowsView rows_;
  Vector slopes_;
  std::vector<Vector> levels_;
  /// Arms by periods.
  Matrix factors_;
  Vector scores_;
  Vector observed_;
};

/// The covariates and the treatment's slot, and room for the period if `periods` is not 0.
BinnedRows riskFeatures(const RiskProblem& problem, RowsView rows, Size periods) {
  constexpr Size maxBins = 32;
  const Dataset& data = problem.data;
  std::vector<Size> bins(problem.columns, maxBins + 1);
  bins.push_back(data.treatment.slots() + 1);
  if (periods > 0) bins.push_back(periods + 1);
  BinnedRows features(rows.size(), bins);
  for (Size j = 0; j < problem.columns; ++j) {
    const Rows merged = data.covariates.binned[j].merged(rows, maxBins);
    for (Size i = 0; i < rows.size(); ++i) features[i][j] = static_cast<std::uint8_t>(merged[i]);
  }
  for (Size i = 0; i < rows.size(); ++i)
    features[i][problem.columns] =
        static_cast<std::uint8_t>(data.treatment.nearestSlot(rows[i]) + 1);
  return features;
}

/// A row for each period that a training row was at risk in. Its count is Poisson, which the
/// logistic loss takes as so many trials with a small chance each.
BoostingSet periodsAtRisk(const RiskProblem& problem, const LogLinearRisk& start, RowsView rows,
                          RowsView places) {
  constexpr double trials = 20;
  Rows placeOf;
  Rows periodOf;
  for (const auto i : places) {
    for (std::uint32_t period = 0; period < problem.periods(); ++period) {
      if (!(problem.exposure.expected[period][rows[i]] > 0)) continue;
      placeOf.push_back(i);
      periodOf.push_back(period);
    }
  }
  const Rows own = gather(rows, placeOf);
  const Frame blank(1, own.size());
  BoostingSet set{riskFeatures(problem, own, problem.periods()), blank, blank, blank};
  for (Size k = 0; k < own.size(); ++k) {
    set.features[k][problem.columns + 1] = static_cast<std::uint8_t>(periodOf[k] + 1);
    set.labels[0][k] = static_cast<float>(problem.exposure.observed[periodOf[k]][own[k]] / trials);
    set.weights[0][k] = static_cast<float>(trials * problem.massOf(own[k]));
    set.scores[0][k] =
        static_cast<float>(std::log(start.expectedIn(periodOf[k], placeOf[k]) / trials));
  }
  return set;
}

}  // namespace

Frame learnRelativeRisks(const Dataset& data, const Exposure& exposure, bool usesCovariates,
                         Size stream) {
  constexpr Size rowsAtOnce = 2048;
  const std::span groupings(data.covariates.groupings);
  const RiskProblem problem{data, exposure, usesCovariates ? data.covariates.count() : 0,
                            groupings.first(usesCovariates ? groupings.size() : 0)};
  const BoostingTuning tuning{
      .trees = 100, .leaves = 6, .learningRate = 0.15, .minLeafRows = 30, .patience = 8};
  BinnedRows periods(problem.periods(), {problem.periods() + 1});
  for (Size period = 0; period < periods.rows; ++period)
    periods[period][0] = static_cast<std::uint8_t>(period + 1);
  const Size most = std::clamp<Size>(maxHazardCells / (problem.columns + 1), 1000, maxHazardRows);

  Frame risks(problem.periods(), data.rows());
  const Folds folds(data, 0);
  for (Size fold = 0; fold < folds.count(); ++fold) {
    Random random(data.settings.seed, Purpose::Hazard, {stream, fold});
    Rows rows = data.outcome.observedAmong(folds.split(fold).training);
    rows = gather(rows, subsample(rows.size(), most, random));
    const LogLinearRisk start(problem, rows);
    const Split split = holdOut(data, rows, 4, random);
    const std::vector<Tree> trees =
        boost(periodsAtRisk(problem, start, rows, split.training),
              periodsAtRisk(problem, start, rows, split.heldOut), Objective::Logistic, tuning);
    for (RowsView left = folds.rows(fold); !left.empty();) {
      const RowsView some = left.first(std::min(left.size(), rowsAtOnce));
      left = left.subspan(some.size());
      const Vector scores = start.logRisks(some);
      Frame added(problem.periods(), some.size());
      if (!trees.empty()) addPredictions(trees, riskFeatures(problem, some, 0), periods, added);
      for (Size period = 0; period < added.columns; ++period) {
        for (Size i = 0; i < some.size(); ++i)
          risks[period][some[i]] =
              static_cast<float>(LogLinearRisk::riskOf(scores[i] + added[period][i]));
      }
    }
  }
  return risks;
}

}  // namespace bnnw::internal
