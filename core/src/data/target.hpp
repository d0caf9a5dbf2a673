#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "data/dataset.hpp"

namespace bnnw::internal {

/// Whom effects are averaged over. Pairs take their covariates from each row in proportion to its
/// share h(x), and the rows of each arm are weighted to stand for that population.
class Target {
 public:
  explicit Target(const Dataset& data) : data_(data) {}
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;
  virtual ~Target() = default;

  [[nodiscard]] bool sharesEqually() const { return shares_.empty(); }
  [[nodiscard]] float share(Size row) const { return sharesEqually() ? 1 : shares_[row]; }
  /// The mean of the shares, under the sampling weights.
  [[nodiscard]] double meanShare() const { return meanShare_; }
  /// Whether the population is the rows that had this arm's treatment.
  [[nodiscard]] bool isOwnArm(Size arm) const { return arm == ownArm_; }
  /// Whether they also all have an outcome, so that they need no weights.
  [[nodiscard]] bool standsForItself(Size arm) const {
    return isOwnArm(arm) && !data_.lacksOutcomes();
  }
  /// Of the population that is like a row with these chances, the share that had another arm.
  [[nodiscard]] double unseenShare(Size arm, VectorView chances) const {
    return ownArm_ ? static_cast<double>(!isOwnArm(arm)) : 1 - chances[arm];
  }

  /// The share that a row is expected to have, given its chance of each level.
  [[nodiscard]] virtual double expectedShare(VectorView chances) const = 0;
  /// For messages: "rows", or "treated rows".
  [[nodiscard]] virtual std::string rowsNoun() const = 0;
  /// What to do when many of them have next to no chance of the level with this label.
  [[nodiscard]] virtual std::string overlapRemedy(const std::string& label) const = 0;
  /// Fills in the settings that it inferred.
  virtual void record(Options& /*settings*/) const {}

 protected:
  /// Makes the population one arm's rows.
  void takeArm(Size arm);

  const Dataset& data_;
  std::vector<float> shares_;
  double meanShare_ = 1;
  std::optional<Size> ownArm_;
};

std::unique_ptr<Target> wholeTarget(const Dataset& data);
std::unique_ptr<Target> treatedTarget(const Dataset& data);
std::unique_ptr<Target> untreatedTarget(const Dataset& data);
std::unique_ptr<Target> overlapTarget(const Dataset& data);

/// The population that the settings name. Throws `Error` if the dataset does not allow it.
std::unique_ptr<Target> targetOf(const Dataset& data);

}  // namespace bnnw::internal
