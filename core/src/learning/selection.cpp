#include "learning/selection.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "numeric/statistics.hpp"

namespace bnnw::internal {
namespace {

constexpr double widestVariance = 25;

/// What the data say of one coefficient, with the others at their priors.
struct Evidence {
  double estimate = 0;
  double variance = 1;

  [[nodiscard]] double zSquared() const { return square(estimate) / variance; }
  [[nodiscard]] double bestPriorVariance() const {
    return std::clamp(square(estimate) - variance, 1e-12, widestVariance);
  }
};

class Posterior {
 public:
  Posterior(const Matrix& information, VectorView score, const std::vector<Prior>& priors,
            double sharedVariance)
      : information_(information), sharedVariance_(sharedVariance), precisions_(priors.size()) {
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

  /// A rank-one update.
  void change(Size k, const Prior& prior) {
    const double added = precisionOf(k, prior) - precisions_[k];
    precisions_[k] += added;
    const Vector column(covariance_[k], covariance_[k] + mean.size());
    const double factor = added / (1 + added * column[k]);
    const double moved = mean[k];
    for (Size i = 0; i < mean.size(); ++i) {
      const double scaled = factor * column[i];
      mean[i] -= scaled * moved;
      double* row = covariance_[i];
      for (Size j = 0; j < mean.size(); ++j) row[j] -= scaled * column[j];
    }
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
  Vector precisions_;
  Matrix covariance_;
};

void promoteInTurn(Posterior& posterior, std::vector<Prior>& priors) {
  for (;;) {
    Size best = 0;
    double bestMargin = 0;
    for (Size k = 0; k < priors.size(); ++k) {
      if (priors[k].kind == Prior::Kind::Free || priors[k].ownVariance > 0) continue;
      const double margin = posterior.evidence(k).zSquared() - priors[k].threshold;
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
    if (evidence.zSquared() >= 0.7 * priors[k].threshold) {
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
