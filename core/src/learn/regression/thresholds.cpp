#include "learn/regression/thresholds.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <set>

namespace bnnw::internal {
namespace {

/// A step's edge, and both edges of a band, are picked from all the bins. Counting each choice as a
/// test also keeps steps from standing in for a smooth curve.
constexpr Size stepTests = 250;
constexpr Size bandTests = 20'000;
/// A corner only competes for the shape of a pair that has already stood out.
constexpr Size cornerTests = 12;
/// Fewer rows than this on one side of a window are outliers, not a step.
constexpr float minInWindow = 8;

/// For rows where a factor a is not zero: a r, a^2 c, 1 and (a r)^2, with r the residual and c the
/// curvature.
class AnchoredRows {
 public:
  AnchoredRows(const Search& search, const Factor& anchor)
      : rows_(uncleared<std::uint32_t>(search.reader.rows.size())),
        moments_(uncleared<Float4>(search.reader.rows.size())) {
    const RowsView all = search.reader.rows;
    const auto values = uncleared<float>(all.size());
    search.reader.read({anchor}, values.get());
    const float* residuals = search.residuals;
    const float* curvatures = search.curvatures;
    std::uint32_t* rows = rows_.get();
    Float4* moments = moments_.get();
    Size used = 0;
    for (Size i = 0; i < all.size(); ++i) {
      const float slope = values[i] * residuals[i];
      rows[used] = all[i];
      moments[used] = Float4{slope, values[i] * values[i] * curvatures[i], 1, slope * slope};
      used += static_cast<Size>(values[i] != 0);
    }
    used_ = used;
  }

  [[nodiscard]] std::vector<Float4> byBin(const BinnedColumn& column) const {
    std::vector<Float4> sums(column.bins);
    const std::uint8_t* binOf = column.binOf.data();
    const std::uint32_t* rows = rows_.get();
    const Float4* moments = moments_.get();
    for (Size i = 0, used = used_; i < used; ++i) sums[binOf[rows[i]]] += moments[i];
    return sums;
  }

 private:
  /// Clearing these would take as long as filling them.
  template <class Item>
  static std::unique_ptr<Item[]> uncleared(Size count) {
    return std::unique_ptr<Item[]>(new Item[count]);
  }

  std::unique_ptr<std::uint32_t[]> rows_;
  std::unique_ptr<Float4[]> moments_;
  Size used_ = 0;
};

struct ScoredWindow {
  Size first = 0;
  Size end = 0;
  double score = 0;
};

/// Scores an anchor times windows of one covariate, given the anchor and its slope in that
/// covariate. A step is much like a slope, and without this it would seldom stand out.
class WindowScan {
 public:
  WindowScan(const std::vector<Float4>& bins, const Vector& means) : below_(bins.size() + 1) {
    double centre = 0;
    double curvature = 1e-30;
    for (Size bin = 0; bin < bins.size(); ++bin) {
      centre += bins[bin][1] * means[bin];
      curvature += bins[bin][1];
    }
    centre /= curvature;
    for (Size bin = 0; bin < bins.size(); ++bin) {
      const Float4 own = bins[bin];
      const double x = means[bin] - centre;
      const Sums& last = below_[bin];
      below_[bin + 1] = {last.slope + own[0], last.curvature + own[1], last.rows + own[2],
                         last.squares + own[3], last.lever + own[1] * x};
      trend_ += own[0] * x;
      trendCurvature_ += own[1] * x * x;
    }
  }

  [[nodiscard]] ScoredWindow bestStep() const {
    ScoredWindow best;
    for (Size cut = 2; cut < bins(); ++cut) offer(best, cut, bins());
    return best;
  }

  /// Searches a coarse grid, and then each edge bin by bin.
  [[nodiscard]] ScoredWindow bestBand() const {
    constexpr Size gridLines = 14;
    const Size gap = bins() / gridLines + 1;
    ScoredWindow best;
    for (Size first = 1 + gap; first < bins(); first += gap) {
      for (Size end = first + gap; end < bins(); end += gap) offer(best, first, end);
    }
    if (gap == 1 || best.score < chanceLevel(0)) return best;
    const ScoredWindow coarse = best;
    for (Size first = coarse.first - gap + 1; first < coarse.first + gap; ++first)
      offer(best, first, coarse.end);
    for (Size end = std::max(coarse.end - gap, best.first) + 1;
         end < std::min(coarse.end + gap, bins()); ++end)
      offer(best, best.first, end);
    return best;
  }

 private:
  struct Sums {
    double slope = 0;
    double curvature = 0;
    double rows = 0;
    double squares = 0;
    double lever = 0;
  };

  [[nodiscard]] Size bins() const { return below_.size() - 1; }

  void offer(ScoredWindow& best, Size first, Size end) const {
    const Sums& all = below_.back();
    const Sums& low = below_[first];
    const Sums& high = below_[end];
    const double rows = high.rows - low.rows;
    if (rows < minInWindow || all.rows - rows < minInWindow) return;
    const double curvature = high.curvature - low.curvature;
    const double share = curvature / all.curvature;
    const double lever = high.lever - low.lever;
    const double along = lever / trendCurvature_;
    const double slope = high.slope - low.slope - share * all.slope - along * trend_;
    const double both = curvature * (1 - share);
    const double left = both - along * lever;
    // The smaller side's noise counts for more, as in a test of two means.
    const double squares = high.squares - low.squares;
    const double noise = square(1 - share) * squares + square(share) * (all.squares - squares);
    if (left > 0.02 * both && square(slope) * both > best.score * left * noise) {
      best = {first, end, square(slope) * both / (left * noise + 1e-30)};
    }
  }

  std::vector<Sums> below_;
  double trend_ = 0;
  double trendCurvature_ = 1e-30;
};

Factor windowOf(Size covariate, Size first, Size end) {
  return {Factor::Kind::Window, covariate, 0, first, end};
}

/// The factors to multiply windows by: few, so that the search stays linear in the covariates.
std::set<Factor> windowAnchors(const Search& search) {
  constexpr Size maxWindows = 3;
  constexpr Size maxSlopes = 2;
  std::set<Factor> anchors{Factor{}};
  if (search.reader.problem.usesTreatment) anchors.insert({Factor::Kind::Treatment, 0});
  Size windows = 0;
  Size slopes = 0;
  for (const auto k : byStrength(search.model)) {
    const Term& term = search.model.terms[k];
    if (term.isProduct()) continue;
    const Factor& factor = term.first;
    if (factor.kind == Factor::Kind::Window && windows++ < maxWindows) anchors.insert(factor);
    if (factor.kind == Factor::Kind::Covariate && factor.shape == 0 && slopes++ < maxSlopes)
      anchors.insert(factor);
  }
  return anchors;
}

}  // namespace

void scoreThresholds(const Search& search, std::vector<Candidate>& found) {
  const Covariates& covariates = search.reader.data.covariates;
  const std::set<Factor> anchors = windowAnchors(search);
  for (const Factor& anchor : anchors) {
    const AnchoredRows rows(search, anchor);
    const bool isAlone = anchor.kind == Factor::Kind::One;
    const Size tests = covariates.count() * (anchor.readsCovariate() ? anchors.size() : 1);
    for (Size j = 0; j < covariates.count(); ++j) {
      const BinnedColumn& column = covariates.binned[j];
      if (column.bins <= 3 || (anchor.readsCovariate() && anchor.index == j)) continue;
      const WindowScan scan(rows.byBin(column), covariates.profiles[j].means);
      const auto offer = [&](Size first, Size end, double score, Size perCovariate) {
        found.push_back({Term::product(windowOf(j, first, end), anchor), score,
                         chanceLevel(tests * perCovariate)});
      };
      const ScoredWindow step = scan.bestStep();
      offer(step.first, step.end, step.score, stepTests);
      // Times another factor, the two sides of a step are different terms.
      if (!isAlone) offer(1, step.first, step.score, stepTests);
      if (anchor.readsCovariate()) continue;
      const ScoredWindow band = scan.bestBand();
      if (band.score > step.score) offer(band.first, band.end, band.score, bandTests);
    }
  }
}

Candidate bestCorner(const Search& search, const Factor& anchor, Size covariate, Size tests) {
  const BinnedColumn& column = search.reader.data.covariates.binned[covariate];
  const std::vector<Float4> bins = AnchoredRows(search, anchor).byBin(column);
  Candidate best{{}, 0, chanceLevel(tests * cornerTests)};
  for (const bool fromTop : {false, true}) {
    Float4 sums{};
    for (Size taken = 1; taken + 1 < column.bins; ++taken) {
      sums += bins[fromTop ? column.bins - taken : taken];
      const double score = square(sums[0]) / (sums[3] + 1e-30);
      if (sums[2] < minInWindow || score <= best.score) continue;
      best.score = score;
      best.term =
          Term::product(anchor, fromTop ? windowOf(covariate, column.bins - taken, column.bins)
                                        : windowOf(covariate, 1, taken + 1));
    }
  }
  return best;
}

Term withBestEdges(const Search& search, Size index, bool moveSecond) {
  Term term = search.model.terms[index];
  Factor& window = moveSecond ? term.second : term.first;
  if (window.kind != Factor::Kind::Window) return term;
  const BinnedColumn& column = search.reader.data.covariates.binned[window.index];
  const std::vector<Float4> bins =
      AnchoredRows(search, moveSecond ? term.first : term.second).byBin(column);
  const double height = search.model.coefficients[index] * windowHeight(column, window);
  // With the height held, this is what the fit gains from having each bin inside the window.
  Vector gainBelow(column.bins + 1);
  for (Size bin = 1; bin < column.bins; ++bin) {
    const double sign = bin >= window.firstBin && bin < window.endBin ? 1 : -1;
    gainBelow[bin + 1] =
        gainBelow[bin] + height * (bins[bin][0] + sign * height * bins[bin][1] / 2);
  }
  const bool openBelow = window.firstBin == 1;
  const bool openAbove = window.endBin == column.bins;
  for (Size first = 2; first < window.endBin && !openBelow; ++first) {
    if (gainBelow[first] < gainBelow[window.firstBin]) window.firstBin = first;
  }
  for (Size end = window.firstBin + 1; end < column.bins && !openAbove; ++end) {
    if (gainBelow[end] > gainBelow[window.endBin]) window.endBin = end;
  }
  return term;
}

}  // namespace bnnw::internal
