#include "learn/regression/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "learn/regression/pair_screen.hpp"
#include "learn/regression/thresholds.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

void scoreShapes(const TermReader& reader, const float* residuals, std::vector<Candidate>& found) {
  const Covariates& covariates = reader.data.covariates;
  Size family = 0;
  for (const BinProfile& profile : covariates.profiles) family += profile.shapes.rows;
  const double threshold = chanceLevel(family);
  std::vector<Double2> moments(reader.rows.size());
  for (Size i = 0; i < moments.size(); ++i)
    moments[i] = Double2{residuals[i], residuals[i] * residuals[i]};
  for (Size j = 0; j < covariates.count(); ++j) {
    const Matrix& shapes = covariates.profiles[j].shapes;
    if (shapes.rows == 0) continue;
    std::vector<Double2> sums(shapes.columns);
    const std::uint8_t* binOf = covariates.binned[j].binOf.data();
    const RowsView rows = reader.rows;
    Double2* byBin = sums.data();
    for (Size i = 0; i < rows.size(); ++i) byBin[binOf[rows[i]]] += moments[i];
    for (Size shape = 0; shape < shapes.rows; ++shape) {
      Double2 own{};
      for (Size bin = 0; bin < sums.size(); ++bin) {
        own += sums[bin] * Double2{shapes[shape][bin], square(shapes[shape][bin])};
      }
      const double score = square(own[0]) / (own[1] + 1e-30);
      found.push_back({{{Factor::Kind::Covariate, j, shape + 1}}, score, threshold});
    }
  }
}

/// The factors to multiply by: few, so that the search stays linear in the covariates.
std::set<Factor> chooseAnchors(const TermReader& reader, const TermSet& model) {
  constexpr Size maxMainEffects = 6;
  constexpr Size maxProducts = 2;
  std::set<Factor> anchors;
  Size mainEffects = 0;
  Size products = 0;
  for (const auto k : byStrength(model)) {
    const Term& term = model.terms[k];
    if (term.first.kind == Factor::Kind::Treatment) anchors.insert(term.first);
    if (term.first.kind != Factor::Kind::Covariate) continue;
    if (!term.isProduct()) {
      if (mainEffects++ < maxMainEffects) anchors.insert(term.first);
    } else if (products++ < maxProducts) {
      // Where two inputs interact, they may do so in any shape.
      for (const Factor& factor : {term.first, term.second}) {
        if (factor.kind != Factor::Kind::Covariate) continue;
        const Size shapes = reader.data.covariates.profiles[factor.index].shapes.rows;
        for (Size shape = 0; shape <= shapes; ++shape) {
          anchors.insert({factor.kind, factor.index, shape});
        }
      }
    }
  }
  return anchors;
}

/// For each column of `left` with each of `right`, the sum of their products and that of the
/// squares of those. It goes a piece at a time, to stay in the cache.
std::pair<Vector, Vector> crossMoments(const Frame& left, const std::vector<const float*>& right) {
  constexpr Size pieceLength = 512;
  std::pair moments{Vector(left.columns * right.size()), Vector(left.columns * right.size())};
  if (moments.first.empty()) return moments;
  Frame piece(left.columns + right.size(), std::min(pieceLength, left.stride()));
  std::vector<float> products(moments.first.size());
  for (Size at = 0; at < left.stride(); at += pieceLength) {
    const Size length = std::min(pieceLength, left.stride() - at);
    for (Size k = 0; k < piece.columns; ++k)
      std::copy_n((k < left.columns ? left[k] : right[k - left.columns]) + at, length, piece[k]);
    for (Vector* sums : {&moments.first, &moments.second}) {
      dotProducts({piece[0], left.columns, piece.stride()}, columnsOf(piece, left.columns), length,
                  products.data());
      for (Size k = 0; k < products.size(); ++k) (*sums)[k] += products[k];
      if (sums == &moments.first) multiplyInto(piece[0], piece[0], piece[0], piece.values.size());
    }
  }
  return moments;
}

void scoreProducts(const TermReader& reader, const TermSet& model, const float* residuals,
                   std::vector<Candidate>& found) {
  const std::set<Factor> chosen = chooseAnchors(reader, model);
  const std::vector<Factor> anchors(chosen.begin(), chosen.end());
  std::vector<Factor> partners;
  std::vector<const float*> partnerValues;
  for (Size k = 0; k < model.terms.size(); ++k) {
    const Term& term = model.terms[k];
    if (term.isProduct() || term.first.kind < Factor::Kind::Guide) continue;
    partners.push_back(term.first);
    partnerValues.push_back(model.values[k]);
  }
  Frame weighted(anchors.size(), reader.rows.size());
  for (Size a = 0; a < anchors.size(); ++a) {
    const auto own = std::find(model.terms.begin(), model.terms.end(), Term{anchors[a]});
    if (own == model.terms.end()) reader.read({anchors[a]}, weighted[a]);
    multiplyInto(weighted[a], residuals,
                 own == model.terms.end()
                     ? weighted[a]
                     : model.values[static_cast<Size>(own - model.terms.begin())],
                 weighted.stride());
  }
  const auto [sums, variances] = crossMoments(weighted, partnerValues);

  for (Size a = 0; a < anchors.size(); ++a) {
    const bool withTreatment = anchors[a].kind == Factor::Kind::Treatment;
    const double threshold = chanceLevel(withTreatment ? partners.size() : sums.size());
    for (Size p = 0; p < partners.size(); ++p) {
      if (anchors[a].kind == partners[p].kind && anchors[a].index == partners[p].index) continue;
      const Size at = a * partners.size() + p;
      found.push_back({Term::product(anchors[a], partners[p]),
                       square(sums[at]) / (variances[at] + 1e-30), threshold});
    }
  }
}

/// Lets the slope in `partner` differ within a range of another covariate, which neither smooth
/// products nor trees follow well. Offers the best range of each width.
void scoreWindows(const Search& search, Size covariate, const Factor& partner,
                  std::vector<Candidate>& found) {
  const TermReader& reader = search.reader;
  constexpr Size minRows = 10;
  const BinnedColumn& column = reader.data.covariates.binned[covariate];
  std::vector<float> values(reader.rows.size());
  reader.read({partner}, values.data());
  // With x the partner, c the curvature and r the residual: c, c x, r, r x, r^2, r^2 x, r^2 x^2.
  Matrix below(column.bins + 1, 7);
  for (Size i = 0; i < values.size(); ++i) {
    const double x = values[i];
    const double r = search.residuals[i];
    const double c = search.curvatures[i];
    double* sums = below[Size{column.binOf[reader.rows[i]]} + 1];
    for (const double each : {c, c * x, r, r * x, r * r, r * r * x, square(r * x)}) *sums++ += each;
  }
  for (Size at = below.columns; at < below.values.size(); ++at)
    below.values[at] += below.values[at - below.columns];
  for (Size width = column.bins / 2; width > 1; width = width * 2 / 3) {
    if (width * values.size() < minRows * column.bins) break;
    // Windows overlap, so they are far fewer tests than there are bins.
    Candidate best{{}, 0, chanceLevel(column.bins / 8)};
    for (Size first = 1; first + width <= column.bins; ++first) {
      const auto inside = [&](Size k) { return below[first + width][k] - below[first][k]; };
      // Measured from its mean in the window, the partner's slope there is free of the level.
      const double origin = inside(1) / (inside(0) + 1e-30);
      const double variance = inside(6) - 2 * origin * inside(5) + square(origin) * inside(4);
      const double score = square(inside(3) - origin * inside(2)) / (variance + 1e-9);
      if (score <= best.score) continue;
      best.term = {{Factor::Kind::Window, covariate, 0, first, first + width}, partner};
      best.term.second.origin = static_cast<float>(origin);
      best.score = score;
    }
    found.push_back(best);
  }
}

void scoreWindows(const Search& search, std::vector<Candidate>& found) {
  const TermSet& model = search.model;
  constexpr Size maxPairs = 8;
  std::set<std::pair<Size, Size>> pairs;
  for (const auto k : byStrength(model)) {
    const Term& term = model.terms[k];
    if (pairs.size() >= maxPairs || term.second.kind != Factor::Kind::Covariate) continue;
    pairs.insert({term.first.index, term.second.index});
    pairs.insert({term.second.index, term.first.index});
  }
  for (const auto& [ranged, sloped] : pairs) {
    scoreWindows(search, ranged, {Factor::Kind::Covariate, sloped}, found);
  }
}

}  // namespace

double chanceLevel(Size familySize) { return 2 * std::log(static_cast<double>(familySize) + 20); }

Rows byStrength(const TermSet& model) {
  Vector weakness;
  for (const double coefficient : model.coefficients) weakness.push_back(-std::abs(coefficient));
  return ascendingOrder(weakness);
}

std::vector<Candidate> findCandidates(const Search& search, bool isThorough) {
  const auto& [reader, model, residuals, curvatures] = search;
  constexpr Size maxCandidates = 16;
  std::vector<Candidate> found;
  scoreShapes(reader, residuals, found);
  scoreProducts(reader, model, residuals, found);
  scoreWindows(search, found);
  // A guide already holds the steps and corners of the mean.
  if (!reader.problem.guide) {
    scoreThresholds(search, found);
    if (isThorough) scorePairs(search, found);
  }
  std::erase_if(found,
                [](const Candidate& each) { return !(each.score > entryShare * each.threshold); });
  Vector shortfalls;
  for (const Candidate& each : found) shortfalls.push_back(each.threshold - each.score);

  std::set<Term> taken(model.terms.begin(), model.terms.end());
  std::vector<Candidate> best;
  for (const auto k : ascendingOrder(shortfalls)) {
    if (best.size() < maxCandidates && taken.insert(found[k].term).second) {
      best.push_back(found[k]);
    }
  }
  return best;
}

}  // namespace bnnw::internal
