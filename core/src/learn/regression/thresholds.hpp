#pragma once

#include <vector>

#include "learn/regression/candidates.hpp"

namespace bnnw::internal {

// Steps and corners: windows in one covariate, alone or times another factor. Trees find these
// too, but need many rows and many trees to place them exactly.

/// Offers the best windows of each covariate: alone, and times the treatment and the model's
/// strongest factors.
void scoreThresholds(const Search& search, std::vector<Candidate>& found);

/// The best window in `covariate` to multiply `anchor` by, with the bar for so many `tests`.
Candidate bestCorner(const Search& search, const Factor& anchor, Size covariate, Size tests);

/// The model's term `index` with one edge of a window moved to where it fits best. `moveSecond`
/// says which factor to try.
Term withBestEdges(const Search& search, Size index, bool moveSecond);

}  // namespace bnnw::internal
