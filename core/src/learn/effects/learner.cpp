#include "learn/effects/learner.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/simd.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

class TermSampler {
 public:
  TermSampler(const Modifiers& modifiers, RowsView rows, Vector residuals, Vector weights,
              Random& random)
      : modifiers_(modifiers),
        rows_(rows),
        residuals_(std::move(residuals)),
        weights_(std::move(weights)),
        random_(random),
        sums_(rows.size()) {}

  /// Draws each term again, and adds `share` of their expected values to `average`.
  void sweep(const Sampling& sampling, double share, EffectTerms& average) {
    // Clusters make the scores noisier than their number says.
    Vector byUnit(sampling.units());
    double squares = 0;
    for (Size i = 0; i < rows_.size(); ++i) {
      byUnit[sampling.unitOf(rows_[i])] += weights_[i] * residuals_[i];
      squares += square(weights_[i] * residuals_[i]);
    }
    noise_ = std::max({squares, dot(byUnit.data(), byUnit), 1e-12});
    for (EffectTerm& term : terms_) {
      const double expected = redraw(term);
      if (share > 0 && term.size > 0) addTerm(average, {share * expected, term.size, term.shapes});
    }
  }

 private:
  /// A term that might be drawn, with its coefficient's posterior.
  struct Candidate {
    EffectTerm term;
    double spread = 0;
    double logOdds = -HUGE_VAL;
  };

  /// Takes `factor` times the term from the residuals, and keeps their mean at zero.
  void subtract(const EffectTerm& term, double factor) {
    if (term.size == 0) return;
    const Vector values = modifiers_.product(term, rows_, factor * term.coefficient);
    const double centre = dot(weights_.data(), values);
    for (Size i = 0; i < values.size(); ++i) residuals_[i] -= values[i] - centre;
  }

  /// `sums` are those of w g², w g r, (w g r)² and w g, for the term's product g.
  void consider(const EffectTerm& term, Float4 sums, double prior) {
    const double variance = sums[0] - square(sums[3]);
    if (!(variance > 1e-4 * sums[0])) return;
    // A term is judged by the noise in its own rows, if that is more, so no outlier can carry it.
    const double noise = std::max<double>(noise_, sums[2] / sums[0]);
    const double precision = variance / noise + 1 / scale_;
    const double expected = sums[1] / noise / precision;
    const double logOdds =
        (square(expected) * precision + std::log(square(prior) / (precision * scale_))) / 2;
    offer({{expected, term.size, term.shapes}, 1 / std::sqrt(precision), logOdds});
  }

  /// Keeps each candidate with a chance in proportion to its odds.
  void offer(const Candidate& candidate) {
    if (candidate.logOdds > unit_) {
      total_ *= std::exp(unit_ - candidate.logOdds);
      unit_ = candidate.logOdds;
    }
    const double odds = std::exp(candidate.logOdds - unit_);
    total_ += odds;
    if (random_.uniform() * total_ <= odds) chosen_ = candidate;
  }

  void considerExtensions(EffectTerm term, const Modifier& column, double prior) {
    std::vector<Float4> byBin(column.bins);
    for (Size i = 0; i < rows_.size(); ++i) byBin[column.binOf[rows_[i]]] += sums_[i];
    ++term.size;
    for (Size k = column.firstShape; k < column.endShape; ++k) {
      const Shape& shape = modifiers_.shapes[k];
      Float4 linear{};
      Float4 squared{};
      for (Size bin = 0; bin < column.bins; ++bin) {
        const Float4 once = byBin[bin] * shape.values[bin];
        linear += once;
        squared += once * shape.values[bin];
      }
      term.shapes[term.size - 1] = static_cast<std::uint32_t>(k);
      consider(term, Float4{squared[0], linear[1], squared[2], linear[3]}, prior * shape.prior);
    }
  }

  /// Gives the expected coefficient of the term that was drawn.
  double redraw(EffectTerm& term) {
    const Size columns = modifiers_.columns.size();
    subtract(term, -1);
    EffectTerm base = std::exchange(term, {});
    const bool wasEmpty = base.size == 0;
    Size dropped = columns;
    if (base.size == EffectTerm::maxShapes || (!wasEmpty && random_.below(3) > 0)) {
      std::swap(base.shapes[random_.below(base.size)], base.shapes[base.size - 1]);
      dropped = modifiers_.shapes[base.shapes[--base.size]].modifier;
    }

    // The other terms say how common terms are, how large, and in which covariates.
    Vector uses(columns, priorUses / static_cast<double>(columns));
    Rows used;
    double active = 0;
    double squares = square(priorSize);
    for (const EffectTerm& other : terms_) {
      active += other.size > 0 ? 1 : 0;
      squares += square(other.coefficient);
      for (Size k = 0; k < other.size; ++k) {
        used.push_back(other.shapes[k]);
        ++uses[modifiers_.shapes[other.shapes[k]].modifier];
      }
    }
    scale_ = squares / (active + 1);
    const double oddsOfTerm = (active + 1) / (2 * maxTerms - active);
    // A new term may also start as a product, with a shape in use or with any covariate's first.
    const bool borrows = wasEmpty && random_.below(2) == 0;
    if (borrows) {
      const Size pick = random_.below(used.size() + 2);
      const Size any = modifiers_.columns[random_.below(columns)].firstShape;
      base = {0, 1, {pick < used.size() ? used[pick] : static_cast<std::uint32_t>(any)}};
    }

    const Vector products = modifiers_.product(base, rows_, 1);
    Float4 whole{};
    for (Size i = 0; i < rows_.size(); ++i) {
      const auto weighted = static_cast<float>(weights_[i] * products[i]);
      const auto score = weighted * static_cast<float>(residuals_[i]);
      whole += sums_[i] =
          Float4{weighted * static_cast<float>(products[i]), score, score * score, weighted};
    }
    chosen_ = {};
    total_ = 0;
    unit_ = -HUGE_VAL;
    const bool isNew = borrows || base.size == 0;
    if (isNew) offer({{}, 0, -std::log(oddsOfTerm)});
    if (!isNew) consider(base, whole, 1);
    const double allUses = priorUses + static_cast<double>(used.size());
    for (Size k = 0; k < columns; ++k) {
      // Of many covariates, each draw looks at the likely ones and at some of the rest.
      const double share = uses[k] / allUses;
      const double chance = std::min(1.0, 2 * columnsInDraw * share);
      if (k != dropped && random_.uniform() > chance) continue;
      considerExtensions(base, modifiers_.columns[k],
                         (base.size == 0 ? 1 : oddsOfProduct) * share / chance);
    }
    term = chosen_.term;
    term.coefficient += chosen_.spread * normalQuantile(random_.uniform());
    subtract(term, 1);
    return chosen_.term.coefficient;
  }

  static constexpr Size maxTerms = 20;
  static constexpr double columnsInDraw = 12;
  static constexpr double oddsOfProduct = 0.5;
  static constexpr double priorUses = 4;
  /// Of a coefficient, in standard deviations of the scores.
  static constexpr double priorSize = 0.25;

  const Modifiers& modifiers_;
  RowsView rows_;
  Vector residuals_;
  /// They add up to 1.
  Vector weights_;
  Random& random_;
  std::vector<Float4> sums_;
  std::array<EffectTerm, maxTerms> terms_{};
  /// The variance of the weighted mean of the residuals, and the prior one of a coefficient.
  double noise_ = 0;
  double scale_ = 0;
  Candidate chosen_;
  /// The odds of all candidates so far, as a multiple of exp(unit).
  double total_ = 0;
  double unit_ = 0;
};

}  // namespace

EffectTerms learnEffects(const Modifiers& modifiers, const Sampling& sampling, RowsView rows,
                         Vector scores, Vector precisions, Random& random) {
  const double total = std::max(sum(precisions), 1e-300);
  for (double& precision : precisions) precision /= total;
  const double centre = dot(precisions.data(), scores);
  double variance = 0;
  for (Size i = 0; i < rows.size(); ++i) variance += precisions[i] * square(scores[i] -= centre);
  EffectTerms average;
  if (variance > 0) {
    for (double& score : scores) score /= std::sqrt(variance);
    TermSampler sampler(modifiers, rows, std::move(scores), precisions, random);
    const Size sweeps = std::clamp<Size>(300'000 / rows.size(), 20, 60);
    const Size burnIn = sweeps / 4;
    const double share = std::sqrt(variance) / static_cast<double>(sweeps - burnIn);
    for (Size k = 0; k < sweeps; ++k) sampler.sweep(sampling, k < burnIn ? 0 : share, average);
  }
  average.push_back({centre - dot(precisions.data(), modifiers.predict(average, rows))});
  return average;
}

}  // namespace bnnw::internal
