#pragma once

#include <optional>
#include <string>

#include "data/dataset.hpp"

namespace bnnw::internal {

/// Whom effects are averaged over. Pairs take their covariates from each row in proportion to its
/// share h(x), and the rows of each arm are weighted to stand for that population.
class Target {
 public:
  /// The population that the settings name. Throws `Error` if the dataset does not allow it. Only
  /// the overlap population reads `propensity`, which has a column for each arm.
  explicit Target(const Dataset& data, const Frame& propensity = {});

  [[nodiscard]] bool sharesEqually() const { return shares_.empty(); }
  [[nodiscard]] float share(Size row) const { return sharesEqually() ? 1 : shares_[row]; }
  /// False for a row whose matched set allows no comparison, and so is in no population.
  [[nodiscard]] bool isComparable(Size row) const {
    return comparable_.empty() || comparable_[row];
  }
  /// The mean of the shares, under the sampling weights.
  [[nodiscard]] double meanShare() const { return meanShare_; }
  /// Whether the population is the rows that had this arm's treatment.
  [[nodiscard]] bool isOwnArm(Size arm) const { return arm == ownArm_; }
  /// Whether they also all have an outcome, so that they need no weights.
  [[nodiscard]] bool standsForItself(Size arm) const {
    return isOwnArm(arm) && !data_.lacksOutcomes();
  }
  /// Of the population that is like a row with this propensity, the share that had another arm.
  [[nodiscard]] double unseenShare(Size arm, VectorView propensity) const {
    return ownArm_ ? static_cast<double>(!isOwnArm(arm)) : 1 - propensity[arm];
  }
  /// The share that a row is expected to have, given its propensity for each arm.
  [[nodiscard]] double expectedShare(VectorView propensity) const;

  /// For messages: "rows", or "treated rows".
  [[nodiscard]] std::string rowsNoun() const;
  /// What to do when many of them have next to no chance of the level with this label.
  [[nodiscard]] std::string overlapRemedy(const std::string& label) const;
  /// The level of `Population::Treated`.
  [[nodiscard]] std::optional<double> treated() const;

 private:
  const Dataset& data_;
  Population population_;
  std::optional<Size> ownArm_;
  std::vector<bool> comparable_;
  std::vector<float> shares_;
  double meanShare_ = 1;
};

/// A row's propensity for each arm. No learner can vouch for less than 1 in 1,000.
Vector propensityOf(const Frame& propensity, Size row);

}  // namespace bnnw::internal
