#include "studies/panel/regression.hpp"

#include <algorithm>

#include "data/folds.hpp"
#include "learn/regression/learner.hpp"

namespace bnnw::internal {
namespace {

/// A ridge regression among a batch's comparison units.
class ComparisonRegression {
 public:
  ComparisonRegression(const Batch& batch, Vector shares, std::vector<Vector> regressors)
      : treated_(batch.treated),
        shares_(std::move(shares)),
        centred_(shares_.size(), regressors.size()) {
    const Size count = regressors.size();
    Vector gaps;
    for (Size j = 0; j < count; ++j) {
      gaps.push_back(centre(regressors[j]));
      for (Size i = 0; i < centred_.rows; ++i) centred_[i][j] = regressors[j][i];
    }
    Matrix gram(count, count);
    for (Size i = treated_; i < centred_.rows; ++i)
      addOuterProduct(gram, shares_[i], row(i), row(i));
    // Next to no shrinkage until the regressors are nearly as many as the units.
    const double units = effectiveSize(VectorView(shares_).subspan(treated_));
    for (Size j = 0; j < count; ++j) gram[j][j] += square(static_cast<double>(count) / units);
    if (count > 0) inverse_ = invertPositive(gram);
    const Vector tilt = solve(gaps);
    weights = shares_;
    inflation_.assign(shares_.size(), 1);
    for (Size i = treated_; i < centred_.rows; ++i) {
      weights[i] *= 1 + dot(centred_[i], tilt);
      const double leverage = shares_[i] * dot(centred_[i], solve(row(i)));
      inflation_[i] = 1 / std::sqrt(std::max(1 - leverage, 0.1));
    }
  }

  /// Centred on each side, and enlarged by what the fit took from them.
  [[nodiscard]] Vector residuals(Vector values) const {
    centre(values);
    Vector moments(centred_.columns);
    for (Size i = treated_; i < values.size(); ++i)
      addMultiple(moments, shares_[i] * values[i], row(i));
    const Vector slopes = solve(moments);
    for (Size i = 0; i < values.size(); ++i)
      values[i] = (values[i] - dot(centred_[i], slopes)) * inflation_[i];
    return values;
  }

  /// The treated's shares, and the weights under which the others' mean is the prediction.
  Vector weights;

 private:
  [[nodiscard]] VectorView row(Size i) const { return {centred_[i], centred_.columns}; }
  [[nodiscard]] Vector solve(VectorView right) const {
    return right.empty() ? Vector() : multiply(inverse_, right);
  }

  /// Takes off each side's mean, and gives the treated's less the others'.
  double centre(Vector& values) const {
    Double2 means{};
    for (Size i = 0; i < values.size(); ++i) means[i < treated_ ? 0 : 1] += shares_[i] * values[i];
    for (Size i = 0; i < values.size(); ++i) values[i] -= means[i < treated_ ? 0 : 1];
    return means[0] - means[1];
  }

  Size treated_;
  Vector shares_;
  Matrix centred_;
  Matrix inverse_;
  Vector inflation_;
};

/// For each draw, the mean residual of one cluster of the larger side. Every cell takes the same
/// cluster if it has it, which keeps the errors' correlation over time.
Vector borrowErrors(const Panel& panel, const Batch& batch, const Vector& residuals) {
  const bool fromTreated = batch.treatedClusters > batch.comparisonClusters;
  std::vector<Double2> sums(panel.sampling.units());
  for (Size i = 0; i < residuals.size(); ++i) {
    const Size unit = batch.units[i];
    if ((i < batch.treated) == fromTreated)
      sums[panel.sampling.unitOf(unit)] += panel.table.weights[unit] * Double2{residuals[i], 1};
  }
  Vector errors;
  for (Size draw = 0; draw < static_cast<Size>(panel.settings.bootstrap); ++draw) {
    Random random(panel.settings.seed, Purpose::Draw, {draw, 1});
    const double sign = random.below(2) == 0 ? 1 : -1;
    Double2 own{};
    while (!(own[1] > 0)) own = sums[random.below(sums.size())];
    errors.push_back(sign * own[0] / own[1]);
  }
  return errors;
}

}  // namespace

CohortCovariates::CohortCovariates(const Panel& panel, Batch frame)
    : panel_(panel),
      frame_(std::move(frame)),
      sample_(panel.table.sampleOf(frame_.units, frame_.base())),
      covariates_(sample_),
      rowOf_(panel.table.units()) {
  for (std::uint32_t row = 0; row < frame_.units.size(); ++row) rowOf_[frame_.units[row]] = row;
}

Vector CohortCovariates::column(Size index, const Batch& batch) const {
  std::vector<float> values(padded(batch.units.size()));
  covariates_.columns[index].readWinsorised(gather(rowOf_, batch.units), values.data());
  return {values.begin(), values.begin() + static_cast<std::ptrdiff_t>(batch.units.size())};
}

std::vector<Vector> CohortCovariates::regressors(const Batch& batch) {
  // Beyond this the regression is slow, and the learners' trends stand for all of them.
  constexpr Size maxColumns = 100;
  std::vector<Vector> all;
  if (panel_.settings.method == Method::Unadjusted) return all;
  for (Size j = 0; j < covariates_.count(); ++j) {
    Vector values = column(j, batch);
    const auto [lowest, highest] = rangeOf(values);
    if (lowest < highest) all.push_back(std::move(values));
  }
  if (all.empty() && covariates_.groupings.empty()) return all;
  if (!trends_) {
    trends_.emplace();
    for (const RowsView side : frame_.sides()) trends_->push_back(learnTrend(side));
    std::erase(*trends_, Vector());
  }
  if (all.size() > maxColumns && !trends_->empty()) all.clear();
  for (const Vector& trend : *trends_) all.push_back(gather(trend, gather(rowOf_, batch.units)));
  return all;
}

Vector CohortCovariates::learnTrend(RowsView periods) const {
  constexpr Size minUnits = 60;
  constexpr Size maxTrainingUnits = 4000;
  Sample sample = sample_;
  sample.clusters.clear();
  sample.outcome = panel_.meanChanges(frame_, periods);
  std::fill_n(sample.outcome.begin(), frame_.treated, NAN);
  // A dataset needs a treatment, which this learner does not read.
  Size seen = 0;
  for (Size row = 0; row < sample.outcome.size(); ++row) {
    if (!std::isnan(sample.outcome[row])) sample.treatment[row] = static_cast<double>(++seen % 2);
  }
  const auto [lowest, highest] = rangeOf(sample.outcome);
  if (seen < minUnits || !(highest - lowest > 1e-90)) return {};
  const Dataset data(sample, {.link = Link::Identity, .seed = panel_.settings.seed}, false);
  const Folds folds(data, 0);
  Vector trend(data.rows());
  for (Size fold = 0; fold < folds.count(); ++fold) {
    Random random(data.settings.seed, Purpose::Outcome, {frame_.cohort, fold});
    const Split split = folds.split(fold);
    const Rows rows = data.outcome.observedAmong(split.training);
    Problem problem{gather(rows, subsample(rows.size(), maxTrainingUnits, random)), {}};
    problem.usesTreatment = false;
    problem.isTempered = true;
    for (const auto row : problem.rows)
      problem.labels.push_back(static_cast<float>(data.outcome.standardised(row)));
    const Frame learned =
        learn(data, problem, split.heldOut, panel_.settings.tuning.boosting, random).full;
    for (Size i = 0; i < learned.rows; ++i) trend[split.heldOut[i]] = learned[0][i];
  }
  return trend;
}

BatchFit regressCells(const Panel& panel, const Batch& batch, std::vector<Vector> regressors) {
  const auto adjustment = regressors.empty() ? CellAdjustment::None : CellAdjustment::Regression;
  const ComparisonRegression regression(batch, panel.sharesOf(batch), std::move(regressors));
  BatchFit fit{{}, regression.weights, adjustment};
  Vector signs = fit.weights;
  for (Size i = batch.treated; i < signs.size(); ++i) signs[i] = -signs[i];
  const Statistic mass = panel.massOf(batch);
  Vector estimates;
  std::vector<Vector> influences;
  for (const auto period : batch.periods) {
    const Vector changes = panel.changes(batch, period);
    estimates.push_back(dot(signs.data(), changes));
    Vector& residuals = influences.emplace_back(regression.residuals(changes));
    Cell& cell = fit.cells.emplace_back(Cell{&batch, period, {}, mass});
    if (std::min(batch.treatedClusters, batch.comparisonClusters) < fewClusters)
      cell.borrowed = borrowErrors(panel, batch, residuals);
    for (Size i = 0; i < signs.size(); ++i) residuals[i] *= signs[i];
  }
  std::vector<Statistic> effects = panel.drawn(batch.units, estimates, influences);
  for (Size k = 0; k < effects.size(); ++k) fit.cells[k].effect = std::move(effects[k]);
  return fit;
}

}  // namespace bnnw::internal
