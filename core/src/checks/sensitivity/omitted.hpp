#pragma once

#include "bnnw/bnnw.hpp"

namespace bnnw::internal {

/// The robustness values, and with a risk ratio the E-values.
Robustness robustnessOf(const BiasScale& scale, const Ratio* riskRatio, double confidence);

/// How many standard errors beyond bounds that lie `width` of them apart a confidence limit must be
/// (Imbens and Manski): from the two-sided multiple at 0 to the one-sided one.
double limitMultiple(double width, double confidence);

}  // namespace bnnw::internal
