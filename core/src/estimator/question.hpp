#pragma once

#include <memory>
#include <vector>

#include "estimator/method/method.hpp"

namespace bnnw::internal {

/// The whole sample or a subgroup, with the target and the estimands on its rows.
struct Domain {
  explicit Domain(Dataset given)
      : data(std::move(given)), estimands(estimandsOf(data)), target(targetOf(data)) {}

  const Dataset data;
  /// The mean comes first.
  const std::vector<std::unique_ptr<EstimandRules>> estimands;
  const std::unique_ptr<Target> target;
  /// For a subgroup: its rows in the whole, and its place in `Question::subgroups`.
  Rows rows;
  Size subgroup = 0;
};

/// A checked sample with the parts of its analysis: all that the steps share and never change.
struct Question {
  /// Throws `Error` for a sample or an option that cannot be used.
  Question(const Sample& given, const Options& options);

  [[nodiscard]] const Dataset& data() const { return domains[0]->data; }
  [[nodiscard]] Size estimands() const { return domains[0]->estimands.size(); }
  [[nodiscard]] bool balances() const {
    return method.balances && data().settings.tuning.balance.enabled;
  }

  const MethodRules method;
  /// The whole comes first, and then the subgroups that can be estimated.
  std::vector<std::unique_ptr<Domain>> domains;
  std::vector<SubgroupReport> subgroups;
  /// See `Restated`.
  Rows sourceOf;
  Size givenRows;
};

/// The estimand and the target that a step, or a row of the result, is about.
struct Focus {
  const Question& question;
  Size estimandIndex = 0;
  Size targetIndex = 0;

  [[nodiscard]] bool isWhole() const { return targetIndex == 0; }
  [[nodiscard]] const Domain& domain() const { return *question.domains[targetIndex]; }
  [[nodiscard]] const Dataset& data() const { return domain().data; }
  [[nodiscard]] const MethodRules& method() const { return question.method; }
  [[nodiscard]] const EstimandRules& estimand() const { return *domain().estimands[estimandIndex]; }
  [[nodiscard]] const Target& target() const { return *domain().target; }
  /// Only for a target that is not the whole.
  [[nodiscard]] const SubgroupKey& subgroup() const {
    return question.subgroups[domain().subgroup];
  }
  /// The scope in which the method would like to calibrate.
  [[nodiscard]] CalibrationScope scope() const;
};

}  // namespace bnnw::internal
