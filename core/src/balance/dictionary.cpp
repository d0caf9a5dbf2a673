#include "balance/dictionary.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "balance/score_cut.hpp"
#include "learn/propensity.hpp"
#include "learn/regression/pair_screen.hpp"
#include "learn/regression/start.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// A term that was found is only near the truth, so its relatives are balanced too, more gently.
constexpr double foundEmphasis = 0.6;
constexpr double relativeEmphasis = 0.4;

/// Whether squared z-scores are together too large, at about 2.5%, by Wilson and Hilferty's normal
/// form of chi-square.
bool isBeyondChance(const Vector& scores, double inflation) {
  const auto count = static_cast<double>(scores.size());
  return count > 0 &&
         std::cbrt(mean(scores) / inflation) > 1 - 2 / (9 * count) + 2 * std::sqrt(2 / (9 * count));
}

class DictionarySearch {
 public:
  explicit DictionarySearch(const Dataset& data) : data_(data), scores_(0, data.rows()) {}

  void learnFrom(const Problem& problem, const SmoothModel& model) {
    for (const Term& term : model.terms) addFound(term);
    const Frame loss = slopesAndCurvatures(data_, problem, model);
    Vector byUnit(data_.sampling.units());
    for (Size i = 0; i < loss.rows; ++i)
      byUnit[data_.sampling.unitOf(problem.rows[i])] += loss[0][i];
    const Columns slopes{loss[0], 1, loss.stride()};
    inflation_ = std::max(1.0, dot(byUnit.data(), byUnit) / longDotProducts(slopes, slopes)[0]);
    const TermReader reader{data_, problem, problem.rows};
    const TermSet terms{model.terms, {}, model.coefficients};
    const Search search{reader, terms, loss[0], loss[1]};
    addWeakFamilies(search);
    addTriples(search);
    if (!addScoreShapes(problem, model)) return;
    const Frame steps = findCutOnScore(reader, terms, inflation_);
    for (Size k = 0; k < steps.columns; ++k) std::copy_n(steps[k], steps.rows, scores_.addColumn());
  }

  Dictionary finish() {
    Dictionary dictionary{{}, std::move(scores_)};
    for (const auto& [term, emphasis] : emphases_) dictionary.features.push_back({term, emphasis});
    return dictionary;
  }

 private:
  void add(const Term& term, double emphasis) {
    emphases_[term] = std::max(emphases_[term], emphasis);
  }

  [[nodiscard]] Size shapesOf(Size covariate) const {
    return data_.covariates.profiles[covariate].shapes.rows;
  }

  void addFound(const Term& term) {
    if (!term.first.readsCovariate() || term.isCovariate()) return;
    add(term, foundEmphasis);
    if (!term.isProduct()) {
      for (Size shape = 1; shape <= shapesOf(term.first.index); ++shape) {
        add({{Factor::Kind::Covariate, term.first.index, shape}},
            relativeEmphasis / static_cast<double>(shape));
      }
      return;
    }
    if (term.first.index == term.second.index) return;
    for (const Factor::Kind kind : {Factor::Kind::Covariate, Factor::Kind::Rank}) {
      add(Term::product({kind, term.first.index}, {kind, term.second.index}), relativeEmphasis);
    }
    const Factor one = upperHalf(term.first.index);
    const Factor other = upperHalf(term.second.index);
    if (one.firstBin == one.endBin || other.firstBin == other.endBin) return;
    add(Term::product(one, other), relativeEmphasis);
    add({one}, relativeEmphasis);
    add({other}, relativeEmphasis);
  }

  [[nodiscard]] Factor upperHalf(Size covariate) const {
    const Covariates& covariates = data_.covariates;
    return {Factor::Kind::Window, covariate, 0, covariates.profiles[covariate].middle,
            covariates.binned[covariate].bins};
  }

  /// Many terms that are each too weak to find can confound as much as one strong one. A family
  /// whose scores are together beyond chance is balanced whole.
  void addWeakFamilies(const Search& search) {
    for (Size shape = 1; shape <= 2; ++shape) {
      std::vector<Candidate> family;
      for (Size j = 0; j < data_.covariates.count(); ++j) {
        if (shapesOf(j) < shape) continue;
        const Term term{{Factor::Kind::Covariate, j, shape}};
        family.push_back({term, scoreOf(search, term)});
      }
      addIfBeyondChance(family);
    }
    std::vector<Candidate> products;
    for (const auto& [first, second, score] : screenPairs(search)) {
      products.push_back(
          {Term::product({Factor::Kind::Rank, first}, {Factor::Kind::Rank, second}), score});
    }
    addIfBeyondChance(products);
  }

  /// Three covariates can matter together although no two of them do.
  void addTriples(const Search& search) {
    // Chance passes this margin about once in a hundred tables.
    constexpr double margin = 6;
    for (auto [term, score, threshold] : screenTriples(search)) {
      if (score / inflation_ < threshold + margin) continue;
      add(term, foundEmphasis);
      term.first.kind = term.second.kind = term.third.kind = Factor::Kind::Covariate;
      add(term, relativeEmphasis);
    }
  }

  void addIfBeyondChance(const std::vector<Candidate>& family) {
    // A larger family would cost more precision, or more memory, than it is likely to be worth.
    constexpr Size minRowsForEach = 8;
    constexpr Size maxCells = 5'000'000;
    const Size most = std::min(data_.sampling.units() / minRowsForEach, maxCells / data_.rows());
    Vector scores;
    for (const Candidate& each : family) scores.push_back(each.score);
    if (family.size() > most || !isBeyondChance(scores, inflation_)) return;
    for (const Candidate& each : family) add(each.term, foundEmphasis);
  }

  /// The treatment may turn on a weighted sum of covariates in a way that no few of their own
  /// curves would follow, as under a cut-off on a risk score. Returns whether it does.
  bool addScoreShapes(const Problem& problem, const SmoothModel& fitted) {
    SmoothModel linear;
    for (Size k = 0; k < fitted.terms.size(); ++k) {
      if (k > 0 && !fitted.terms[k].isCovariate()) continue;
      linear.terms.push_back(fitted.terms[k]);
      linear.coefficients.push_back(fitted.coefficients[k]);
    }
    const Rows rows = allRows(data_.rows());
    Frame score = linear.observed({data_, problem, rows});
    const std::vector<float> own = gather(score.values, problem.rows);
    const Scaling scaling = Scaling::of(Vector(own.begin(), own.end()));
    for (float& value : score.values) value = static_cast<float>(scaling(value));
    const BinnedColumn column = binColumn(score[0], rows.size(), 64);
    const Matrix shapes = BinProfile(score[0], column).shapes;
    const Frame loss = slopesAndCurvatures(data_, problem, linear);
    Vector evidence;
    for (Size shape = 0; shape < shapes.rows; ++shape) {
      Double2 sums{};
      for (Size i = 0; i < loss.rows; ++i) {
        const double slope = loss[0][i] * shapes[shape][column.binOf[problem.rows[i]]];
        sums += Double2{slope, slope * slope};
      }
      evidence.push_back(square(sums[0]) / (sums[1] + 1e-30));
    }
    if (!isBeyondChance(evidence, inflation_)) return false;
    for (Size shape = 0; shape < shapes.rows; ++shape) {
      float* values = scores_.addColumn();
      for (Size row = 0; row < rows.size(); ++row)
        values[row] = static_cast<float>(shapes[shape][column.binOf[row]]);
    }
    return true;
  }

  const Dataset& data_;
  std::map<Term, double> emphases_;
  Frame scores_;
  /// How much clusters inflate the squared z-scores of the problem at hand.
  double inflation_ = 1;
};

}  // namespace

Dictionary Dictionary::within(RowsView rows) const { return {features, gatherRows(scores, rows)}; }

Dictionary plainDictionary(const Dataset& data) {
  Dictionary plain;
  for (Size j = 0; j < data.covariates.count(); ++j)
    plain.features.push_back({{{Factor::Kind::Covariate, j}}});
  return plain;
}

Dictionary chooseDictionary(const Dataset& data) {
  DictionarySearch search(data);
  if (data.settings.tuning.balance.search && data.covariates.count() > 0) {
    Random random(data.settings.seed, Purpose::Dictionary, {});
    const Size most =
        std::max<Size>(16'000 / std::max<Size>(1, data.treatment.arms.size() - 1), 3'000);
    for (const Problem& problem : treatmentProblems(data, allRows(data.rows()), most, random))
      search.learnFrom(problem, fitStart(data, problem, BoostingStart::Smooth, random));
  }
  Dictionary dictionary = search.finish();
  const std::vector<Feature> covariates = plainDictionary(data).features;
  dictionary.features.insert(dictionary.features.begin(), covariates.begin(), covariates.end());
  return dictionary;
}

}  // namespace bnnw::internal
