#pragma once

#include "data/target.hpp"
#include "learn/nuisances.hpp"
#include "rules.hpp"

namespace bnnw::internal {

/// A row is unsupported in a group when its chance of being in it is under this share of the
/// group's size, so that it would need a weight above 20.
constexpr double minRelativeChance = 0.05;
/// Overlap is poor when more than this share of the population is unsupported in some group.
using rules::mostUnsupportedShare;

struct OverlapFindings {
  Overlap groups;
  /// See `unsupportedByDose`.
  Vector byDose;
};

/// Judges each level, or each third of the doses, by the propensity. The weights cannot show this:
/// rows that never get a treatment have no weight there to look at.
OverlapFindings assessOverlap(const Dataset& data, const Nuisances& nuisances);

}  // namespace bnnw::internal
