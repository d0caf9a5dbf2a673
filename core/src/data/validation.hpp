#pragma once

#include "bnnw/options.hpp"
#include "bnnw/sample.hpp"

namespace bnnw::internal {

/// Throws `Error` for an option outside its range.
void checkOptions(const Options& options);

/// Throws `Error` for a sample of the wrong shape, past a limit, or with an unusable number.
void checkSample(const Sample& sample, const Options& options);

}  // namespace bnnw::internal
