#pragma once

#include "estimator/estimand/model.hpp"

namespace bnnw::internal {

// What the estimands whose responses are chances have in common.

/// Under the identity link, the learned chances of that name alone.
CalibrationFunctions probabilityFunctions(const Model& model, const Learning& learning,
                                          const OutOfFold& learned, std::string_view name);
/// Warns of an arm with few rows on the rarer side.
std::vector<Warning> checkEvents(const Support& support, const char* remedy);

}  // namespace bnnw::internal
