#pragma once

#include "checks/diagnostics/overlap.hpp"
#include "checks/sensitivity/odds.hpp"
#include "results/balance_step.hpp"
#include "results/curve_choice.hpp"
#include "results/robustness.hpp"

namespace bnnw::internal {

/// What the steps found for one outcome on all rows, or on a subgroup. Traces and moments go by
/// repeat.
struct DomainFindings {
  const List<Estimates>& estimates;
  const List<BalanceTrace>& traces;
  const List<BiasMoments>& moments;
};

/// What the checks of one outcome found.
struct Checks {
  const std::vector<Warning>& mistakes;
  const OverlapFindings& overlap;
  const Dictionary& dictionary;
  const std::vector<CurveTest>& polynomialCheck;
  const List<ShortFit>& benchmarks;
  const List<OddsShifts>& shifts;
};

/// What the estimator says of one outcome of a comparison.
struct Answer {
  /// As an observational study of it alone would report, but on the comparison's own rows.
  Result result;
  /// The joint draws behind that, widened, for the whole and for each subgroup that was estimated.
  std::vector<Estimates> whole;
  std::vector<std::vector<Estimates>> subgroups;
};

Answer summarise(const Focus& focus, const CurveChoice& curve, const Checks& checks,
                 const DomainFindings& whole, const List<DomainFindings>& subgroups);

}  // namespace bnnw::internal
