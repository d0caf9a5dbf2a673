#pragma once

#include "studies/study.hpp"
#include "studies/survival/curves.hpp"

namespace bnnw::internal {

/// Times to an event, some of which are censored. One comparison learns the restricted mean at the
/// last horizon, and with competing events also the time lost to the event itself. The points of
/// the curves are their companions.
class SurvivalStudy : public Study {
 public:
  SurvivalStudy(const Sample& given, const Options& options);

  [[nodiscard]] Result read(const List<Answer>& answers) const override;

 private:
  void addCurves(const Curves& curves, Result& result) const;
  void addSubgroupTables(const List<Answer>& answers, Result& result) const;
  void nameTheMeans(const List<Answer>& answers, Result& result) const;

  GivenRows rows_;
  Vector horizons_;
  Vector quantiles_;
  CurveTimes times_;
  std::vector<ArmFollowUp> followUp_;
  /// By arm, for each of the times.
  std::vector<std::vector<int>> atRisk_;
  Matrix plainSurvival_;
  Matrix plainIncidence_;
  std::vector<Warning> warnings_;
};

}  // namespace bnnw::internal
