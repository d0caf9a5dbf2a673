#pragma once

#include "balance/signals.hpp"

namespace bnnw::internal {

/// Trains a radial network on the signals, and gives each its fit. Adds to the dictionary the units
/// of a wider layer in the same metric, which hold what those fits were unsure of. Does nothing if
/// the network finds no more than chance would.
///
/// Returns inputs for trees that can sharpen the edges which the network rounds off.
std::vector<BinnedColumn> addKernelFeatures(const Dataset& data, Signals& signals,
                                            Dictionary& dictionary, Random& random);

}  // namespace bnnw::internal
