#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "bnnw/sample.hpp"
#include "data/strata.hpp"

namespace bnnw::internal {

/// How the rows came into the sample. Sampling weights, counts, clusters, strata and blocks are
/// settled here, and the rest of the core sees each row's mass, its unit and its multiplier.
class Sampling {
 public:
  explicit Sampling(const Sample& sample);
  /// Some of the rows, which keep their multipliers. So their draws are joint with the whole's.
  Sampling(const Sampling& whole, RowsView rows);

  /// Makes the rows with the same id one unit, with one multiplier.
  void clusterBy(const std::vector<double>& ids);

  [[nodiscard]] bool hasClusters() const { return !clusterOf_.empty(); }
  /// Rows, or clusters: what was sampled independently.
  [[nodiscard]] Size units() const { return units_; }
  [[nodiscard]] Size unitOf(Size row) const { return hasClusters() ? clusterOf_[row] : row; }
  [[nodiscard]] Size unitsIn(RowsView rows) const;
  /// What folds keep together.
  [[nodiscard]] Size foldUnits() const {
    return keepsBlocks ? blocks : (splitsClusters ? masses.size() : units());
  }
  [[nodiscard]] Size foldUnitOf(Size row) const {
    return keepsBlocks ? blockOf[row] : (splitsClusters ? row : unitOf(row));
  }

  /// Whether some rows stand for several people.
  [[nodiscard]] bool hasCounts() const { return !people_.empty(); }
  [[nodiscard]] double peopleAt(Size row) const { return hasCounts() ? people_[row] : 1; }
  [[nodiscard]] double peopleIn(RowsView rows) const;

  /// A draw has this many, for the whole study.
  [[nodiscard]] Size multipliers() const { return multipliers_; }
  [[nodiscard]] bool hasMultiplierByRow() const { return multiplierOf_.empty(); }
  [[nodiscard]] Size multiplierOf(Size row) const {
    return hasMultiplierByRow() ? row : multiplierOf_[row];
  }
  /// The mean of m people's multipliers has the variance 1 / m, unless a cluster ties them.
  [[nodiscard]] float multiplierSpread(Size row) const {
    return !hasCounts() || hasClusters() ? 1 : 1 / std::sqrt(people_[row]);
  }

  /// Null if the multipliers are independent.
  [[nodiscard]] const Strata* strata() const { return strata_.get(); }
  /// Of a variance, as far as strata limit them.
  [[nodiscard]] double degreesOfFreedom() const {
    return strata_ ? std::max(strata_->design.degreesOfFreedom, 1) : HUGE_VAL;
  }
  /// A statistic's influence by row, as one part for each multiplier. Their squares add up to its
  /// variance.
  template <typename Number>
  [[nodiscard]] Vector partsOf(const Number* influence) const {
    Vector parts(multipliers_);
    for (Size row = 0; row < masses.size(); ++row)
      parts[multiplierOf(row)] += influence[row] * multiplierSpread(row);
    if (strata_) strata_->centre(parts);
    return parts;
  }

  /// Sampling weights times counts, scaled to average 1.
  std::vector<float> masses;
  /// The same, evened out for the outcome learners. Those gain little from following the population
  /// exactly, and a few heavy rows would cost them most of the sample.
  std::vector<float> temperedMasses;
  /// Clusters that a covariate names are shared out, or no fold would learn anything about its own.
  bool splitsClusters = false;
  bool isSurvey = false;

  /// A trial's blocks, numbered from 0. Empty without any.
  Rows blockOf;
  Size blocks = 0;
  /// Whether each unit lies in one arm of one block.
  bool dealsUnits = false;
  /// Small blocks stay in one fold, or each row's prediction would hold its partners' outcomes.
  bool keepsBlocks = false;

 private:
  void stratify(const Sample& sample);

  std::vector<float> people_;
  Rows clusterOf_;
  Size units_;
  Size multipliers_ = 0;
  Rows multiplierOf_;
  std::shared_ptr<const Strata> strata_;
};

}  // namespace bnnw::internal
