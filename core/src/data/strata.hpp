#pragma once

#include <vector>

#include "bnnw/result.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// Neighbouring multipliers whose sum a design fixed. Each draw raises half of them, rounded down,
/// and rescales so that the variance is n / (n - 1) times the units' squared deviations (Rao and
/// Wu). A lonely one is 0 or 2, which measures it from the mean of the whole sample.
struct Stratum {
  Stratum(Size start, Size size);

  Size first;
  Size count;
  float low = 0;
  float high = 2;
  /// The arms of a block also rise and fall together, by this much and by the sign of `block`.
  float blockSpread = 0;
  Size block = 0;
};

struct Strata {
  /// Gives the new stratum, whose multipliers follow all earlier ones.
  Stratum& add(Size count);
  [[nodiscard]] const Stratum& of(Size multiplier) const { return all[stratumOf[multiplier]]; }

  /// Turns a statistic's influence by multiplier into parts whose squares add up to its variance.
  void centre(Vector& influence) const;
  /// Turns those parts into what the sign of each multiplier adds to a draw.
  void scaleForSigns(Vector& parts) const;

  std::vector<Stratum> all;
  Rows stratumOf;
  /// Of the units that the sample has rows of.
  SurveyDesign design;
};

/// The strata of a survey, and each unit's multiplier. `sizes` may count units that have no rows.
Strata surveyStrata(RowsView stratumOfUnit, const std::vector<int>& sizes, Rows& multiplierOfUnit);

/// The same for a trial: each arm of a block is a stratum, so that every draw keeps the block's
/// mix. A block with a single unit in an arm, such as a pair, has one multiplier for all its units.
Strata blockStrata(RowsView blockOfUnit, RowsView cellOfUnit, Rows& multiplierOfUnit);

}  // namespace bnnw::internal
