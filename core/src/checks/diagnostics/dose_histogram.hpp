#pragma once

#include <vector>

#include "bnnw/result.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// About 40 bins of equal width, or of equal ratio, over ascending doses. Where doses are multiples
/// of one step, edges fall half-way between multiples, so that no bin is empty by construction.
std::vector<HistogramBin> doseHistogram(const Vector& doses, bool isLogarithmic);

}  // namespace bnnw::internal
