#pragma once

#include "studies/study.hpp"

namespace bnnw::internal {

inline bool asksForPanel(const Sample& sample, const Options& options) {
  return !sample.panel.units.empty() || !sample.panel.times.empty() || options.comparison;
}

/// Difference in differences, with staggered adoption.
std::unique_ptr<Study> panelStudy(const Sample& sample, const Options& options);

}  // namespace bnnw::internal
