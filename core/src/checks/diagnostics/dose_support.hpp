#pragma once

#include <vector>

#include "data/target.hpp"
#include "estimator/estimand/model.hpp"
#include "learn/nuisances.hpp"

namespace bnnw::internal {

/// For each reported treatment, the share of the target with next to no chance of a dose like it.
/// Empty for a discrete treatment, and 0 at an atom.
Vector unsupportedByDose(const Dataset& data, const Target& target, const Propensity& propensity);

/// `local` follows a spline, so that a dose rests on the rows near it.
std::vector<DoseSupport> judgeSupport(const Model& local, const Vector& weights,
                                      const Overlap& overlap, const Vector& unsupported);

/// Warns only where marks on single doses would not do: the reference, most of the curve, or doses
/// that were asked for by name.
void warnAboutThinDoses(const Dataset& data, const std::vector<DoseSupport>& support,
                        std::vector<Warning>& warnings);

/// Whether so much of the curve lacks overlap that the analysis as a whole needs a warning.
bool lacksOverlapWidely(const Dataset& data, const std::vector<DoseSupport>& support);

}  // namespace bnnw::internal
