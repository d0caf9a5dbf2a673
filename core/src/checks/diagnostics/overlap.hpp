#pragma once

#include "data/target.hpp"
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

/// Learns the chance of each level, or of each third of the doses. The weights cannot show this:
/// rows that never get a treatment have no weight there to look at.
Overlap assessOverlap(const Dataset& data, const Target& target);

/// Rows that cannot be in a third of the doses cannot be at any dose in it. This catches limits,
/// such as on how much one can cut down, that the smooth model behind `byDose` misses.
OverlapFindings joinOverlap(const Dataset& data, Overlap overlap, Vector byDose);

}  // namespace bnnw::internal
