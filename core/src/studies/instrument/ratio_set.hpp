#pragma once

#include "inference/intervals.hpp"

namespace bnnw::internal {

/// The error of `top` over `bottom` to first order, about their ratio.
Statistic linearRatio(const Statistic& top, const Statistic& bottom);

/// Fills in the ratio of two effects, with Anderson and Rubin's set: each value v at which
/// top - v bottom cannot be told from zero. It holds its confidence however near zero `bottom` is.
void inferRatio(const Statistic& top, const Statistic& bottom, double confidence, Effect& row);

}  // namespace bnnw::internal
