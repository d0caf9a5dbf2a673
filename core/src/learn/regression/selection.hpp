#pragma once

#include <vector>

#include "numeric/linear.hpp"

namespace bnnw::internal {

/// The normal prior of one coefficient.
struct Prior {
  enum class Kind {
    /// Always in the model, next to unshrunk.
    Free,
    /// Shrunk together with the other terms of this kind, unless it is strong.
    Shared,
    /// Out of the model, unless it is strong.
    Optional
  };

  Kind kind = Kind::Free;
  /// The squared z-score from which a term is strong, and gets a variance of its own.
  double threshold = 0;
  /// 0 for a term that is not strong.
  double ownVariance = 0;
};

/// Sparse Bayesian regression: picks the priors' variances by marginal likelihood, and returns the
/// posterior mean. The log likelihood is score'b - b' information b / 2.
///
/// A few strong terms stay unshrunk while many weak ones are pooled, so that neither sparse nor
/// dense signals are lost.
Vector fitPriors(const Matrix& information, VectorView score, std::vector<Prior>& priors,
                 double& sharedVariance, bool mayDemote);

}  // namespace bnnw::internal
