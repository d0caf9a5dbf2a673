#include "learn/regression/selection.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

/// Terms and labels are standardised, so this is next to no shrinkage.
constexpr double widestVariance = 25;
/// Among few terms, the strong ones themselves make up the shared variance.
constexpr double halfTrustedTerms = 30;
/// A strong term stays so down to this share of its threshold, or it would flicker in and out.
constexpr double stayingShare = 0.7;

/// What the data say of one coefficient, with the others at their priors.
struct Evidence {
  double estimate = 0;
  double variance = 1;

  [[nodiscard]] double bestPriorVariance() const {
    return std::clamp(square(estimate) - variance, 1e-12, widestVariance);
  }
};

class Posterior {
 public:
  Posterior(const Matrix& information, VectorView score, const std::vector<Prior>& priors,
            double sharedVariance)
      : information_(information), sharedVariance_(sharedVariance), precisions_(priors.size()) {
    const auto shared =
        static_cast<double>(std::count_if(priors.begin(), priors.end(), [](const Prior& prior) {
          return prior.kind == Prior::Kind::Shared;
        }));
    trust_ = shared / (shared + halfTrustedTerms);
    Matrix total = information;
    for (Size k = 0; k < priors.size(); ++k) {
      precisions_[k] = precisionOf(k, priors[k]);
      // The information was summed in single precision.
      total[k][k] += precisions_[k] + 1e-5 * information[k][k];
    }
    covariance_ = invertPositive(total);
    mean = multiply(covariance_, score);
  }

  [[nodiscard]] Evidence evidence(Size k) const {
    const double precision = std::max(1 / covariance_[k][k] - precisions_[k], 1e-6);
    return {mean[k] / covariance_[k][k] / precision, 1 / precision};
  }

  /// The squared z-score against the prior that the term has unless it is strong.
  [[nodiscard]] double standing(Size k, const Prior& prior) const {
    const Evidence own = evidence(k);
    return square(own.estimate) /
           (own.variance + (prior.kind == Prior::Kind::Shared ? trust_ * sharedVariance_ : 0));
  }

  /// A rank-one update.
  void change(Size k, const Prior& prior) {
    const double added = precisionOf(k, prior) - precisions_[k];
    precisions_[k] += added;
    const Vector column(covariance_[k], covariance_[k] + mean.size());
    const double factor = added / (1 + added * column[k]);
    addMultiple(mean, -factor * mean[k], column);
    addOuterProduct(covariance_, -factor, column, column);
  }

  Vector mean;

 private:
  [[nodiscard]] double precisionOf(Size k, const Prior& prior) const {
    if (prior.kind == Prior::Kind::Free) return 1 / widestVariance;
    const double excluded = 1e4 * (information_[k][k] + 1);
    const double base = prior.kind == Prior::Kind::Shared ? sharedVariance_ : 0;
    return 1 / std::max({prior.ownVariance, base, 1 / excluded});
  }

  const Matrix& information_;
  double sharedVariance_;
  /// How far the shared variance is believed, when judging whether a term stands out from it.
  double trust_ = 0;
  Vector precisions_;
  Matrix covariance_;
};

void promoteInTurn(Posterior& posterior, std::vector<Prior>& priors) {
  for (;;) {
    Size best = 0;
    double bestMargin = 0;
    for (Size k = 0; k < priors.size(); ++k) {
      if (priors[k].kind == Prior::Kind::Free || priors[k].ownVariance > 0) continue;
      const double margin = posterior.standing(k, priors[k]) - priors[k].threshold;
      if (margin > bestMargin) std::tie(best, bestMargin) = std::pair{k, margin};
    }
    if (bestMargin == 0) return;
    priors[best].ownVariance = posterior.evidence(best).bestPriorVariance();
    posterior.change(best, priors[best]);
  }
}

double bestSharedVariance(const Posterior& posterior, const std::vector<Prior>& priors) {
  std::vector<Evidence> weak;
  for (Size k = 0; k < priors.size(); ++k) {
    if (priors[k].kind == Prior::Kind::Shared && priors[k].ownVariance == 0) {
      weak.push_back(posterior.evidence(k));
    }
  }
  // Fisher scoring, as if the estimates were independent.
  double variance = 0;
  for (int iteration = 0; iteration < 8 && !weak.empty(); ++iteration) {
    double excess = 0;
    double total = 0;
    for (const Evidence& each : weak) {
      const double weight = 1 / square(variance + each.variance);
      excess += weight * (square(each.estimate) - each.variance);
      total += weight;
    }
    variance = std::clamp(excess / total, 0.0, 1.0);
  }
  return variance;
}

}  // namespace

Vector fitPriors(const Matrix& information, VectorView score, std::vector<Prior>& priors,
                 double& sharedVariance, bool mayDemote) {
  Posterior posterior(information, score, priors, sharedVariance);
  promoteInTurn(posterior, priors);
  for (Size k = 0; k < priors.size(); ++k) {
    if (priors[k].ownVariance == 0) continue;
    const Evidence evidence = posterior.evidence(k);
    if (posterior.standing(k, priors[k]) >= stayingShare * priors[k].threshold) {
      priors[k].ownVariance = evidence.bestPriorVariance();
    } else if (mayDemote) {
      priors[k].ownVariance = 0;
    }
    posterior.change(k, priors[k]);
  }
  sharedVariance = bestSharedVariance(posterior, priors);
  return Posterior(information, score, priors, sharedVariance).mean;
}

}  // namespace bnnw::internal
