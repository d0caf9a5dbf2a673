#include "learn/regression/pair_screen.hpp"

#include <algorithm>
#include <cmath>

#include "learn/regression/thresholds.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// About ten milliseconds of products.
constexpr double maxProducts = 4e7;

/// The model's covariates, strongest first.
std::vector<Size> strongestCovariates(const TermSet& model, Size most) {
  std::vector<Size> chosen;
  for (const auto k : byStrength(model)) {
    const Term& term = model.terms[k];
    if (chosen.size() < most && term.isCovariate()) chosen.push_back(term.first.index);
  }
  return chosen;
}

struct ScoredPair {
  Size first = 0;
  Size second = 0;
  /// The squared z-score of the product of their ranks.
  double score = 0;
};

/// Every pair of the model's covariates, or of its strongest when there are too many.
std::vector<ScoredPair> screenPairs(const Search& search) {
  const std::vector<Size> chosen = strongestCovariates(
      search.model,
      static_cast<Size>(std::sqrt(maxProducts / static_cast<double>(search.reader.rows.size()))));
  Frame ranks(chosen.size(), search.reader.rows.size());
  for (Size k = 0; k < chosen.size(); ++k)
    search.reader.read({{Factor::Kind::Rank, chosen[k]}}, ranks[k]);
  const Matrix sums = weightedGram(ranks, search.residuals);
  multiplyInto(ranks[0], ranks[0], ranks[0], ranks.values.size());
  std::vector<float> squares(search.residuals, search.residuals + ranks.stride());
  for (float& value : squares) value *= value;
  const Matrix variances = weightedGram(ranks, squares.data());

  std::vector<ScoredPair> pairs;
  for (Size a = 0; a < chosen.size(); ++a) {
    for (Size b = 0; b < a; ++b)
      pairs.push_back({chosen[a], chosen[b], square(sums[a][b]) / (variances[a][b] + 1e-30)});
  }
  return pairs;
}

}  // namespace

void scorePairs(const Search& search, std::vector<Candidate>& found) {
  constexpr Size maxPairs = 4;
  const Covariates& covariates = search.reader.data.covariates;
  const std::vector<ScoredPair> pairs = screenPairs(search);
  // Each pair is tried as values and as ranks.
  const double threshold = chanceLevel(pairs.size() * 2);
  Vector weakness;
  for (const ScoredPair& pair : pairs) weakness.push_back(-pair.score);
  const Rows order = ascendingOrder(weakness);
  for (Size k = 0; k < std::min(maxPairs, order.size()); ++k) {
    const auto [first, second, score] = pairs[order[k]];
    if (score < entryShare * threshold) break;
    for (const Factor::Kind kind : {Factor::Kind::Covariate, Factor::Kind::Rank}) {
      found.push_back({Term::product({kind, first}, {kind, second}), score, threshold});
    }
    const Size middle = covariates.profiles[first].middle;
    const Size bins = covariates.binned[first].bins;
    if (middle == 1 || middle == bins) continue;
    for (const Factor& half : {Factor{Factor::Kind::Window, first, 0, 1, middle},
                               Factor{Factor::Kind::Window, first, 0, middle, bins}}) {
      Candidate corner = bestCorner(search, half, second, pairs.size());
      // Its own score leaves out what it shares with the two slopes, and so understates it.
      if (corner.score > 0) corner.score = std::max(corner.score, score);
      found.push_back(corner);
    }
  }
}

}  // namespace bnnw::internal
