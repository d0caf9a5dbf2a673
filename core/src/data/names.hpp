#pragma once

#include <array>
#include <cstddef>

#include "bnnw/bnnw.hpp"

namespace bnnw::internal {

// What users call each enumerator, in the order of its declaration.
constexpr auto namesOf(TreatmentType /*kind*/) {
  return std::array{"discrete", "continuous", "mixed"};
}
constexpr auto namesOf(Link /*kind*/) { return std::array{"identity", "logit", "probit"}; }
constexpr auto namesOf(Population /*kind*/) { return std::array{"all", "treated"}; }
constexpr auto namesOf(Method /*kind*/) {
  return std::array{"bnnw", "dnnw", "p-bnnw", "ipw", "aipw", "ldml", "goe", "unadjusted"};
}
constexpr auto namesOf(NetworkLoss /*kind*/) { return std::array{"logistic", "squared"}; }
constexpr auto namesOf(BoostingStart /*kind*/) { return std::array{"smooth", "constant"}; }
constexpr auto namesOf(CalibrationScope /*kind*/) { return std::array{"pooled", "fold"}; }
constexpr auto namesOf(InstrumentSet /*kind*/) { return std::array{"rich", "basic"}; }
constexpr auto namesOf(TiltForm /*kind*/) { return std::array{"plain", "scaled"}; }
constexpr auto namesOf(Estimand /*kind*/) {
  return std::array{"mean", "quantile", "expectile", "distribution"};
}
constexpr auto namesOf(BalanceMeasure /*kind*/) { return std::array{"difference", "correlation"}; }
constexpr auto namesOf(Stage /*kind*/) {
  return std::array{"preparing", "learning", "bootstrap", "summary"};
}

template <typename Enum>
const char* nameOf(Enum value) {
  return namesOf(value).at(static_cast<std::size_t>(value));
}

}  // namespace bnnw::internal
