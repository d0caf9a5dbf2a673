#pragma once

#include <cmath>
#include <vector>

#include "bnnw/sample.hpp"
#include "numeric/frame.hpp"

namespace bnnw::internal {

/// How the rows came into the sample. Sampling weights, counts and clusters are settled here, and
/// the rest of the core sees each row's mass, its unit and its multiplier.
class Sampling {
 public:
  explicit Sampling(const Sample& sample);
  /// Some of the rows, which keep their multipliers. So their draws are joint with the whole's.
  Sampling(const Sampling& whole, RowsView rows);

  [[nodiscard]] bool hasClusters() const { return !clusterOf_.empty(); }
  /// Rows, or clusters: what was sampled independently.
  [[nodiscard]] Size units() const { return units_; }
  [[nodiscard]] Size unitOf(Size row) const { return hasClusters() ? clusterOf_[row] : row; }
  [[nodiscard]] Size unitsIn(RowsView rows) const;
  /// What folds keep together.
  [[nodiscard]] Size foldUnits() const { return splitsClusters ? masses.size() : units(); }
  [[nodiscard]] Size foldUnitOf(Size row) const { return splitsClusters ? row : unitOf(row); }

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

  /// Sampling weights times counts, scaled to average 1.
  std::vector<float> masses;
  /// The same, evened out for the outcome learners. Those gain little from following the population
  /// exactly, and a few heavy rows would cost them most of the sample.
  std::vector<float> temperedMasses;
  /// Clusters that a covariate names are shared out, or no fold would learn anything about its own.
  bool splitsClusters = false;

 private:
  /// Numbers the clusters from 0, in the order of their ids.
  void numberClusters(const std::vector<double>& ids);

  std::vector<float> people_;
  Rows clusterOf_;
  Size units_;
  Size multipliers_ = 0;
  Rows multiplierOf_;
};

}  // namespace bnnw::internal
