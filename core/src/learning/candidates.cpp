#include "learning/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

double chanceLevel(Size familySize) { return 2 * std::log(static_cast<double>(familySize) + 20); }

Rows byStrength(const TermSet& model) {
  Vector weakness;
  for (const double coefficient : model.coefficients) weakness.push_back(-std::abs(coefficient));
  return ascendingOrder(weakness);
}

void scoreShapes(const TermReader& reader, const float* residuals, std::vector<Candidate>& found) {
  const Covariates& covariates = reader.design.covariates;
  Size family = 0;
  for (const Matrix& shapes : covariates.shapes) family += shapes.rows;
  const double threshold = chanceLevel(family);
  for (Size j = 0; j < covariates.count(); ++j) {
    const Matrix& shapes = covariates.shapes[j];
    if (shapes.rows == 0) continue;
    std::vector<Double2> sums(shapes.columns);
    const std::uint8_t* binOf = covariates.binned[j].binOf.data();
    for (Size i = 0; i < reader.rows.size(); ++i) {
      sums[binOf[reader.rows[i]]] += Double2{residuals[i], residuals[i] * residuals[i]};
    }
    for (Size shape = 0; shape < shapes.rows; ++shape) {
      Double2 moments{};
      for (Size bin = 0; bin < sums.size(); ++bin) {
        moments += sums[bin] * Double2{shapes[shape][bin], square(shapes[shape][bin])};
      }
      const double score = square(moments[0]) / (moments[1] + 1e-30);
      found.push_back({{{Factor::Kind::Covariate, j, shape + 1}}, score, threshold});
    }
  }
}

/// The factors to multiply by: few, so that the search stays linear in the covariates.
std::set<Factor> chooseAnchors(const TermReader& reader, const TermSet& model) {
  constexpr Size mostMainEffects = 6;
  constexpr Size mostProducts = 2;
  std::set<Factor> anchors;
  Size mainEffects = 0;
  Size products = 0;
  for (const auto k : byStrength(model)) {
    const Term& term = model.terms[k];
    if (term.first.kind == Factor::Kind::Treatment) anchors.insert(term.first);
    if (term.first.kind != Factor::Kind::Covariate) continue;
    if (!term.isProduct()) {
      if (mainEffects++ < mostMainEffects) anchors.insert(term.first);
    } else if (products++ < mostProducts) {
      // Where two inputs interact, they may do so in any shape.
      for (const Factor& factor : {term.first, term.second}) {
        if (factor.kind != Factor::Kind::Covariate) continue;
        const Size shapes = reader.design.covariates.shapes[factor.index].rows;
        for (Size shape = 0; shape <= shapes; ++shape) {
          anchors.insert({factor.kind, factor.index, shape});
        }
      }
    }
  }
  return anchors;
}

void squareInPlace(Panel& panel) {
  for (float& value : panel.values) value *= value;
}

void scoreProducts(const TermReader& reader, const TermSet& model, const float* residuals,
                   std::vector<Candidate>& found) {
  const std::set<Factor> chosen = chooseAnchors(reader, model);
  const std::vector<Factor> anchors(chosen.begin(), chosen.end());
  Panel weighted(anchors.size(), reader.rows.size());
  for (Size a = 0; a < anchors.size(); ++a) {
    float* column = weighted[a];
    reader.read({anchors[a]}, column);
    for (Size i = 0; i < weighted.rows; ++i) column[i] *= residuals[i];
  }
  std::vector<Factor> partners;
  Panel values(0, weighted.rows);
  values.values.reserve(model.values.values.size());
  for (Size k = 0; k < model.terms.size(); ++k) {
    const Term& term = model.terms[k];
    if (term.isProduct() || term.first.kind < Factor::Kind::Guide) continue;
    partners.push_back(term.first);
    std::copy_n(model.values[k], values.rows, values.addColumn());
  }
  const Vector sums = longDotProducts(columnsOf(weighted), columnsOf(values));
  squareInPlace(weighted);
  squareInPlace(values);
  const Vector variances = longDotProducts(columnsOf(weighted), columnsOf(values));

  for (Size a = 0; a < anchors.size(); ++a) {
    const bool withTreatment = anchors[a].kind == Factor::Kind::Treatment;
    const double threshold = chanceLevel(withTreatment ? partners.size() : sums.size());
    for (Size p = 0; p < partners.size(); ++p) {
      if (anchors[a].kind == partners[p].kind && anchors[a].index == partners[p].index) continue;
      const Size at = a * partners.size() + p;
      const Term term{std::max(anchors[a], partners[p]), std::min(anchors[a], partners[p])};
      found.push_back({term, square(sums[at]) / (variances[at] + 1e-30), threshold});
    }
  }
}

/// Lets the slope in `partner` differ within a range of another covariate, which neither smooth
/// products nor trees follow well. Offers the best range of each width.
void scoreWindows(const TermReader& reader, Size covariate, const Factor& partner,
                  const float* residuals, std::vector<Candidate>& found) {
  constexpr Size fewestRows = 15;
  const BinnedColumn& column = reader.design.covariates.binned[covariate];
  std::vector<float> values(reader.rows.size());
  reader.read({partner}, values.data());
  std::vector<Double2> sumsBelow(column.bins + 1);
  for (Size i = 0; i < values.size(); ++i) {
    const double product = values[i] * residuals[i];
    sumsBelow[Size{column.binOf[reader.rows[i]]} + 1] += Double2{product, product * product};
  }
  for (Size bin = 0; bin < column.bins; ++bin) sumsBelow[bin + 1] += sumsBelow[bin];
  for (Size width = column.bins / 2; width > 1; width = width * 2 / 3) {
    if (width * values.size() < fewestRows * column.bins) break;
    // Windows overlap, so they are far fewer tests than there are bins.
    Candidate best{{}, 0, chanceLevel(column.bins / 8)};
    for (Size first = 1; first + width <= column.bins; ++first) {
      const Double2 sums = sumsBelow[first + width] - sumsBelow[first];
      const double score = square(sums[0]) / (sums[1] + 1e-9);
      if (score <= best.score) continue;
      best.term = {{Factor::Kind::Window, covariate, 0, first, first + width}, partner};
      best.score = score;
    }
    found.push_back(best);
  }
}

void scoreWindows(const TermReader& reader, const TermSet& model, const float* residuals,
                  std::vector<Candidate>& found) {
  constexpr Size mostPairs = 8;
  std::set<std::pair<Size, Size>> pairs;
  for (const auto k : byStrength(model)) {
    const Term& term = model.terms[k];
    if (pairs.size() >= mostPairs || term.second.kind != Factor::Kind::Covariate) continue;
    pairs.insert({term.first.index, term.second.index});
    pairs.insert({term.second.index, term.first.index});
  }
  for (const auto& [ranged, sloped] : pairs) {
    scoreWindows(reader, ranged, {Factor::Kind::Covariate, sloped}, residuals, found);
  }
}

}  // namespace

std::vector<Candidate> findCandidates(const TermReader& reader, const TermSet& model,
                                      const float* residuals) {
  constexpr Size mostCandidates = 16;
  std::vector<Candidate> found;
  scoreShapes(reader, residuals, found);
  scoreProducts(reader, model, residuals, found);
  scoreWindows(reader, model, residuals, found);
  // The score understates a term that resembles those in the model, so the bar is low here.
  std::erase_if(found, [](const Candidate& each) { return !(each.score > 0.6 * each.threshold); });
  Vector shortfalls;
  for (const Candidate& each : found) shortfalls.push_back(each.threshold - each.score);

  std::set<Term> taken(model.terms.begin(), model.terms.end());
  std::vector<Candidate> best;
  for (const auto k : ascendingOrder(shortfalls)) {
    if (best.size() < mostCandidates && taken.insert(found[k].term).second) {
      best.push_back(found[k]);
    }
  }
  return best;
}

}  // namespace bnnw::internal
