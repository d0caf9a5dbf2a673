#pragma once

#include <memory>
#include <vector>

#include "checks/diagnostics/overlap.hpp"
#include "results/balance_step.hpp"
#include "results/curve_choice.hpp"
#include "results/robustness.hpp"

namespace bnnw::internal {

/// What the checks found.
struct Findings {
  const std::vector<Warning>& mistakes;
  const OverlapFindings& overlap;
  const Dictionary& dictionary;
  const List<BalanceTrace>& traces;
  const std::vector<CurveTest>& polynomialCheck;
};

/// Turns the fits and draws into a result, with its diagnostics and warnings.
Result summarise(const Focus& whole, const CurveChoice& curve, const Findings& findings,
                 const SensitivityFindings& hidden, const List<Estimates>& estimates);

}  // namespace bnnw::internal
