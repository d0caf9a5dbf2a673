#pragma once

#include "studies/study.hpp"

namespace bnnw::internal {

/// Compares the treatment's levels or doses on each outcome, and reports those as they are. The
/// weights, and the diagnostics that name no outcome, are the first outcome's.
class ObservationalStudy : public Study {
 public:
  ObservationalStudy(const Sample& given, const Options& options);

  [[nodiscard]] Result read(const List<Answer>& answers) const override;
  [[nodiscard]] bool hasPreview() const override { return true; }

 private:
  /// For each outcome.
  std::vector<GivenRows> rows_;
};

}  // namespace bnnw::internal
