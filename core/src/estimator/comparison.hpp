#pragma once

#include <deque>

#include "data/subgroups.hpp"
#include "estimator/method/method.hpp"

namespace bnnw::internal {

/// One outcome on all rows, on a subgroup, or without a benchmark's covariates.
struct Domain {
  explicit Domain(Dataset given) : data(std::move(given)), estimands(estimandsOf(data)) {}

  const Dataset data;
  const std::vector<std::unique_ptr<EstimandRules>> estimands;
  /// For a subgroup: its rows in the whole, and its place in `Endpoint::reports`.
  Rows rows;
  Size subgroup = 0;
};

/// An outcome, with all the domains on which it is analysed.
struct Endpoint {
  Endpoint(Dataset data, const std::vector<Subgroup>& groups);

  const Domain whole;
  /// Those that can be estimated.
  std::deque<Domain> subgroups;
  std::vector<SubgroupReport> reports;
  /// These go with `Options::benchmarks`.
  std::deque<Domain> benchmarks;
};

/// What a study may settle beyond a comparison's table and options.
struct Setting {
  /// If the comparison has only some of the study's units: how those were sampled, from
  /// `Sampling(whole, rows)`. All comparisons then share their multipliers.
  const Sampling* sampling = nullptr;
  /// For each of the first outcomes, its `Outcome::companions`.
  std::vector<std::vector<Vector>> companions{};
  /// If the first outcome was prepared: the column as it was given, for the guards to look at.
  VectorView givenOutcome{};
};

/// What the one estimator is asked: rows, a treatment, a target and a list of outcomes. The steps
/// share it and never change it.
struct Comparison {
  /// Throws `Error` for a sample or an option that cannot be used. It keeps nothing of `sample`,
  /// which comes from a `WorkingSample`.
  Comparison(const Sample& sample, const Options& options, Setting setting = {});

  /// Of the first outcome. The others differ from it only in what they observed.
  [[nodiscard]] const Dataset& data() const { return endpoints[0].whole.data; }
  [[nodiscard]] bool balances() const {
    return method.balances && data().settings.tuning.balance.enabled;
  }

  const MethodRules method;
  std::deque<Endpoint> endpoints;
};

/// What becomes of rows without an outcome. Throws `Error` if the method cannot do as it is asked.
MissingOutcomes missingOutcomesFor(const Options& options);

/// The outcome, rows and estimand that a step, or a row of the result, is about.
class Focus {
 public:
  /// Of a step that is about the whole study, and may ask nothing of it.
  Focus() = default;
  /// On the mean of all rows.
  Focus(const Comparison& comparison, const Endpoint& endpoint)
      : Focus(comparison, endpoint, endpoint.whole, {}) {}

  [[nodiscard]] Focus on(const Domain& domain) const {
    return {*comparison_, *endpoint_, domain, estimand_->key};
  }
  [[nodiscard]] Focus on(const EstimandKey& key) const {
    return {*comparison_, *endpoint_, *domain_, key};
  }

  [[nodiscard]] const Comparison& comparison() const { return *comparison_; }
  [[nodiscard]] const Endpoint& endpoint() const { return *endpoint_; }
  [[nodiscard]] const Domain& domain() const { return *domain_; }
  [[nodiscard]] const EstimandRules& estimand() const { return *estimand_; }
  [[nodiscard]] const Dataset& data() const { return domain_->data; }
  [[nodiscard]] const MethodRules& method() const { return comparison_->method; }
  [[nodiscard]] bool isWholeStudy() const { return domain_ == nullptr; }
  [[nodiscard]] bool isSubgroup() const { return !domain_->rows.empty(); }
  [[nodiscard]] const SubgroupKey& subgroup() const {
    return endpoint_->reports[domain_->subgroup];
  }
  /// The scope in which the method would like to calibrate.
  [[nodiscard]] CalibrationScope scope() const;

 private:
  Focus(const Comparison& comparison, const Endpoint& endpoint, const Domain& domain,
        const EstimandKey& key);

  const Comparison* comparison_ = nullptr;
  const Endpoint* endpoint_ = nullptr;
  const Domain* domain_ = nullptr;
  const EstimandRules* estimand_ = nullptr;
};

}  // namespace bnnw::internal
