#pragma once

#include "studies/outcomes.hpp"

namespace bnnw::internal {

/// Compares the treatment's levels or doses on each outcome, and reports those as they are. A
/// trial is the same, with known weights. `weights` and `diagnostics` are the first outcome's.
class ObservationalStudy : public Study {
 public:
  ObservationalStudy(const Sample& given, const Options& options);

  [[nodiscard]] Result read(const List<Answer>& answers) const override;
  [[nodiscard]] bool hasPreview() const override {
    return comparisons.size() == 1 && comparisons[0].endpoints.size() == 1;
  }

 private:
  Outcomes outcomes_;
};

}  // namespace bnnw::internal
