#pragma once

#include "algorithm/fitting.hpp"
#include "results/summary.hpp"

namespace bnnw::internal {

// The steps that check the table, the overlap, the balance step, the curve and hidden confounding.

std::vector<Warning> findMistakes(const Focus& focus);
OverlapFindings judgeOverlap(const Focus& focus, const Nuisances& nuisances);
/// Under the polynomial, fits the mean with a spline too, and tests its shape.
std::vector<CurveTest> checkPolynomial(const Focus& focus, const CurveChoice& curve,
                                       const Nuisances& nuisances, const BalancedWeights& balanced);
/// Fits the mean again without the balance step, with the covariates alone in it, and uncalibrated.
/// Measures the bias that is left.
/// Empty for a method without the step.
BalanceTrace traceBalance(const Focus& focus, const CurveChoice& curve, const Nuisances& nuisances,
                          const Dictionary& dictionary, const BalancedWeights& balanced,
                          const PointFit& meanFit);

BiasMoments findBiasMoments(const Focus& focus, const CurveChoice& curve,
                            const Nuisances& nuisances);
ShortFit fitShort(const Focus& focus, const CurveChoice& curve, const Nuisances& nuisances,
                  const BalancedWeights& balanced);
/// The sample and the first draws, if bounds were asked for.
Size oddsPasses(const Dataset& data);
OddsShifts shiftByOdds(const Focus& focus, Part passes, const Nuisances& nuisances,
                       const PointFit& meanFit);

inline DomainFindings gatherFindings(const Focus& /*focus*/, const List<Estimates>& estimates,
                                     const List<BalanceTrace>& traces,
                                     const List<BiasMoments>& moments) {
  return {estimates, traces, moments};
}

inline Checks gatherChecks(const Focus& /*focus*/, const std::vector<Warning>& mistakes,
                           const OverlapFindings& overlap, const Dictionary& dictionary,
                           const std::vector<CurveTest>& shape, const List<ShortFit>& benchmarks,
                           const List<OddsShifts>& shifts) {
  return {mistakes, overlap, dictionary, shape, benchmarks, shifts};
}

}  // namespace bnnw::internal
