#include "learn/regression/smooth.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "learn/regression/candidates.hpp"
#include "learn/regression/selection.hpp"
#include "learn/regression/thresholds.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// Each step takes time with the square of the terms, and more than these gain little.
constexpr Size maxLinearTerms = 256;
constexpr Size maxOptionalTerms = 64;
constexpr int maxRounds = 20;
/// The squared z-score from which a slope is left unshrunk: about 1 in 70 by chance.
constexpr double strongLinearScore = 6;
/// A step that moves the fit by less chi-square than this is no more than noise.
constexpr double noiseMove = 4;
/// Where the weak slopes' variance starts: together, thirty of them explain a tenth.
constexpr double firstSharedVariance = 0.003;

/// Alternates Newton steps with searches for further terms.
class SmoothFit {
 public:
  SmoothFit(const TermReader& reader, const std::vector<float>& labels,
            const std::vector<float>& offsets)
      : reader_(reader),
        logistic_(reader.problem.objective == Objective::Logistic),
        work_(ColumnCount, labels.size()) {
    std::copy(labels.begin(), labels.end(), work_[Label]);
    for (Size i = 0; i < labels.size(); ++i) {
      work_[Weight][i] = reader.problem.weights(reader.data)[reader.rows[i]];
      if (!offsets.empty()) work_[Offset][i] = offsets[reader.rows[i]];
    }
    model_.values = Frame(0, labels.size());
    add({}, {});
    model_.coefficients[0] = fitConstant(reader, labels).coefficients[0];
    updateResiduals();
    addMainEffects();
  }

  SmoothModel run() {
    const Size maxTerms = model_.terms.size() + maxOptionalTerms;
    step();
    if (reader_.problem.isPlainInSample) {
      step();
      return {model_.terms, model_.coefficients};
    }
    for (int round = 1; round < maxRounds; ++round) {
      moveEdges();
      if (round + 1 < maxRounds && model_.terms.size() < maxTerms) addCandidates(round);
      if (step() < noiseMove) break;
    }
    if (reader_.problem.usesTreatment && !reader_.problem.guide && addIndexProducts() &&
        step() >= noiseMove)
      step();
    return {model_.terms, model_.coefficients, std::move(index_)};
  }

 private:
  enum Column : Size { Label, Weight, Offset, Score, Residual, Curvature, ColumnCount };

  void add(const Term& term, const Prior& prior) {
    model_.terms.push_back(term);
    model_.coefficients.push_back(0);
    priors_.push_back(prior);
    reader_.read(term, model_.values.addColumn());
  }

  void addMainEffects() {
    const Size inputs = reader_.problem.usesTreatment ? reader_.data.coding.inputs.rows : 0;
    const Size covariates = reader_.data.covariates.count();
    const Size linear = std::min({covariates, maxLinearTerms, work_.rows / 2});
    model_.values.values.reserve((inputs + linear + 48) * work_.stride());
    for (Size k = 0; k < inputs; ++k) add({{Factor::Kind::Treatment, k}}, {});
    for (Size k = 0; reader_.problem.guide && k < guideForms; ++k) {
      add({{Factor::Kind::Guide, k}}, k == 0 ? Prior{} : Prior{Prior::Kind::Optional, 4});
    }
    Vector weakness(covariates);
    Frame column(1, work_.rows);
    for (Size j = 0; linear < covariates && j < covariates; ++j) {
      reader_.read({{Factor::Kind::Covariate, j}}, column[0]);
      weakness[j] = -std::abs(longDotProducts(columnsOf(column), one(Residual))[0]);
    }
    const Rows order = ascendingOrder(weakness);
    for (Size k = 0; k < linear; ++k) {
      add({{Factor::Kind::Covariate, order[k]}}, {Prior::Kind::Shared, strongLinearScore});
    }
  }

  /// An effect is often in proportion to what the covariates predict, and then one product stands
  /// for many that are each too weak to find. This is Tukey's one degree of freedom.
  bool addIndexProducts() {
    SmoothModel baseline;
    for (Size k = 1; k < model_.terms.size(); ++k) {
      if (model_.terms[k].variesWithTreatment()) continue;
      baseline.terms.push_back(model_.terms[k]);
      baseline.coefficients.push_back(model_.coefficients[k]);
    }
    if (baseline.terms.empty()) return false;
    const Dataset& data = reader_.data;
    const Rows rows = allRows(data.rows());
    index_ = baseline.observed({data, reader_.problem, rows}).values;
    const std::vector<float> own = gather(index_, reader_.rows);
    const Scaling scaling = Scaling::of(Vector(own.begin(), own.end()));
    for (float& value : index_) value = static_cast<float>(winsorise(scaling(value)));
    reader_.index = index_.data();
    for (Size k = 0; k < data.coding.inputs.rows; ++k) {
      addCandidate({{{Factor::Kind::Index}, {Factor::Kind::Treatment, k}}, 0, strongLinearScore});
    }
    return true;
  }

  [[nodiscard]] Search search() const {
    return {reader_, model_, work_[Residual], work_[Curvature]};
  }

  void addCandidates(int round) {
    for (const Candidate& each : findCandidates(search(), round <= 2 || round % 3 == 1))
      addCandidate(each);
  }

  /// A window was placed before the terms that came after it, which may have misled it.
  void moveEdges() {
    for (Size k = 0; k < model_.terms.size(); ++k) {
      for (const bool moveSecond : {false, true}) {
        const Term moved = withBestEdges(search(), k, moveSecond);
        if (moved == model_.terms[k]) continue;
        model_.coefficients[k] *= heightOf(model_.terms[k]) / heightOf(moved);
        model_.terms[k] = moved;
        settled_.resize(std::min(settled_.size(), k));
        reader_.read(moved, model_.values[k]);
        updateResiduals();
      }
    }
  }

  [[nodiscard]] double heightOf(const Term& term) const {
    double height = 1;
    for (const Factor& factor : {term.first, term.second}) {
      if (factor.kind == Factor::Kind::Window)
        height *= windowHeight(reader_.data.covariates.binned[factor.index], factor);
    }
    return height;
  }

  void addCandidate(const Candidate& candidate) {
    add(candidate.term, {Prior::Kind::Optional, candidate.threshold});
    priors_.back().threshold *= varianceInflation(model_.values[model_.terms.size() - 1]);
  }

  /// A term must clear a higher bar if it lives where the noise is large, or moves with it within
  /// clusters.
  [[nodiscard]] double varianceInflation(const float* values) const {
    const Dataset& data = reader_.data;
    const float* residuals = work_[Residual];
    Double2 sums{};
    for (Size at = 0; at < work_.stride(); at += 4) {
      const Float4 value = load(values + at);
      const Float4 slope = value * load(residuals + at);
      sums += Double2{total(slope * slope), total(value * value * load(work_[Curvature] + at))};
    }
    if (data.sampling.hasClusters()) {
      Vector byUnit(data.sampling.units());
      for (Size i = 0; i < work_.rows; ++i)
        byUnit[data.sampling.unitOf(reader_.rows[i])] += values[i] * residuals[i];
      sums[0] = dot(byUnit.data(), byUnit);
    }
    return std::max(1.0, sums[0] / (sums[1] * noise_ + 1e-30));
  }

  /// Returns how far the fit moved, on the scale of chi-square.
  double step() {
    const Size count = model_.terms.size();
    const Matrix information = currentInformation();
    Vector score = multiply(information, model_.coefficients);
    const Vector gradient = longDotProducts(columnsOf(model_.values), one(Residual));
    for (Size k = 0; k < count; ++k) score[k] += gradient[k] / noise_;

    // Wald scores collapse as a logistic fit nears separation, so there strong terms stay.
    const Vector before = model_.coefficients;
    model_.coefficients = fitPriors(information, score, priors_, sharedVariance_, !logistic_);
    // Shrinking a coefficient may cost a little likelihood. Any more is an overshoot.
    const double acceptable = loss_ + static_cast<double>(count);
    updateResiduals();
    for (int halving = 0; logistic_ && loss_ > acceptable && halving < 10; ++halving) {
      for (Size k = 0; k < count; ++k)
        model_.coefficients[k] = (model_.coefficients[k] + before[k]) / 2;
      updateResiduals();
    }
    Vector change = before;
    for (Size k = 0; k < count; ++k) change[k] -= model_.coefficients[k];
    dropExcluded();
    return dot(change.data(), multiply(information, change));
  }

  Matrix currentInformation() {
    Matrix information = weightedGram(model_.values, work_[Curvature], settled_.size());
    for (Size i = 0; i < settled_.size(); ++i) {
      for (Size j = 0; j < settled_.size(); ++j)
        information[i][j] = gram_[settled_[i]][settled_[j]];
    }
    // Under squared loss the curvatures never change.
    if (!logistic_) std::tie(gram_, settled_) = std::pair{information, allRows(information.rows)};
    for (double& entry : information.values) entry /= noise_;
    return information;
  }

  void dropExcluded() {
    Size kept = 0;
    for (Size k = 0; k < priors_.size(); ++k) {
      const bool isGuide = model_.terms[k].first.kind == Factor::Kind::Guide;
      const bool excluded = priors_[k].kind == Prior::Kind::Optional && priors_[k].ownVariance == 0;
      if (excluded && !(isGuide && !model_.terms[k].isProduct())) continue;
      priors_[kept] = priors_[k];
      if (!settled_.empty()) settled_[kept] = settled_[k];
      model_.terms[kept] = model_.terms[k];
      model_.coefficients[kept] = model_.coefficients[k];
      if (kept < k) std::copy_n(model_.values[k], work_.rows, model_.values[kept]);
      ++kept;
    }
    priors_.resize(kept);
    settled_.resize(std::min(settled_.size(), kept));
    model_.terms.resize(kept);
    model_.coefficients.resize(kept);
    model_.values.keepColumns(kept);
  }

  void updateResiduals() {
    const std::vector<float> coefficients(model_.coefficients.begin(), model_.coefficients.end());
    combine({coefficients.data(), 1, 0, 1}, columnsOf(model_.values), work_[Score]);
    loss_ = 0;
    for (Size at = 0; at < work_.stride(); at += 4) {
      const Float4 weight = load(work_[Weight] + at);
      const Float4 score = load(work_[Score] + at) + load(work_[Offset] + at);
      const Float4 fitted = logistic_ ? logistic(score) : score;
      const Float4 error = load(work_[Label] + at) - fitted;
      store(work_[Residual] + at, weight * error);
      store(work_[Curvature] + at,
            logistic_ ? weight * (fitted * (1.0F - fitted) + minCurvature) : weight);
      loss_ += total(
          weight * (logistic_ ? softplus(score) - load(work_[Label] + at) * score : error * error));
    }
    const auto rows = static_cast<double>(work_.rows);
    const double freedom = std::max(rows / 2, rows - static_cast<double>(priors_.size()) / 2);
    if (!logistic_) noise_ = std::max(loss_ / freedom, 1e-8);
  }

  [[nodiscard]] Columns one(Column column) const { return {work_[column], 1, work_.stride()}; }

  TermReader reader_;
  std::vector<float> index_;
  bool logistic_;
  Frame work_;
  TermSet model_;
  std::vector<Prior> priors_;
  /// The terms' products at the last step, and the place there of each leading term that is the
  /// same.
  Matrix gram_;
  Rows settled_;
  double sharedVariance_ = firstSharedVariance;
  double noise_ = 1;
  double loss_ = 0;
};

/// Adds the terms for which `isWanted` holds, a few thousand rows at a time to stay in the cache.
void addTerms(const SmoothModel& model, TermReader reader, std::optional<Size> slot,
              bool (*isWanted)(const Term&), float* scores) {
  constexpr Size blockRows = 4096;
  const RowsView rows = reader.rows;
  reader.index = model.index.data();
  for (Size first = 0; first < rows.size(); first += blockRows) {
    reader.rows = rows.subspan(first, std::min(blockRows, rows.size() - first));
    std::vector<float> values(padded(reader.rows.size()));
    for (Size k = 0; k < model.terms.size(); ++k) {
      if (!isWanted(model.terms[k])) continue;
      reader.read(model.terms[k], values.data(), slot);
      addMultiple(scores + first, static_cast<float>(model.coefficients[k]), values.data(),
                  values.size());
    }
  }
}

}  // namespace

Frame SmoothModel::observed(const TermReader& reader) const {
  Frame scores(1, reader.rows.size());
  for (Size i = 0; i < scores.rows && !offsets.empty(); ++i) scores[0][i] = offsets[reader.rows[i]];
  addTerms(
      *this, reader, {}, [](const Term& /*term*/) { return true; }, scores[0]);
  return scores;
}

Frame SmoothModel::table(const TermReader& reader, Size slots) const {
  Frame scores(slots, reader.rows.size());
  for (Size i = 0; i < scores.rows && !offsets.empty(); ++i) scores[0][i] = offsets[reader.rows[i]];
  addTerms(
      *this, reader, {}, [](const Term& term) { return !term.variesWithTreatment(); }, scores[0]);
  for (Size slot = 1; slot < slots; ++slot) std::copy_n(scores[0], scores.rows, scores[slot]);
  for (Size slot = 0; slot < slots; ++slot)
    addTerms(
        *this, reader, slot, [](const Term& term) { return term.variesWithTreatment(); },
        scores[slot]);
  return scores;
}

SmoothModel fitSmooth(const TermReader& reader, const std::vector<float>& labels,
                      const std::vector<float>& offsets) {
  return SmoothFit(reader, labels, offsets).run();
}

SmoothModel fitConstant(const TermReader& reader, const std::vector<float>& labels) {
  double weighted = 0;
  double total = 0;
  for (Size i = 0; i < labels.size(); ++i) {
    weighted += reader.problem.weights(reader.data)[reader.rows[i]] * labels[i];
    total += reader.problem.weights(reader.data)[reader.rows[i]];
  }
  if (reader.problem.objective == Objective::Squared) return {{Term{}}, {weighted / total}};
  return {{Term{}}, {std::log((weighted + 0.5) / (total - weighted + 0.5))}};
}

}  // namespace bnnw::internal
