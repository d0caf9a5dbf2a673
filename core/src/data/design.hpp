#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bnnw/result.hpp"
#include "data/coding.hpp"
#include "data/covariates.hpp"
#include "data/treatment.hpp"
#include "numeric/polynomials.hpp"

namespace bnnw::internal {

constexpr Size mostDegree = 5;
/// The highest degree that BIC considers.
constexpr Size mostChosenDegree = 3;

/// A checked sample with its settings resolved: everything that tasks share and never change.
class Design {
 public:
  /// Throws `Error` for a sample or an option that cannot be used.
  Design(const Sample& sample, const Options& options);

  [[nodiscard]] Size rows() const { return outcome.size(); }
  /// Rows, or clusters: what folds and multipliers keep together.
  [[nodiscard]] Size units() const { return clusters.value_or(rows()); }
  [[nodiscard]] Size unitOf(Size row) const { return clusters ? clusterOf_[row] : row; }
  /// Whether the row's covariates belong to the population that effects are averaged over.
  [[nodiscard]] bool inPopulation(Size row) const {
    return !treatedArm || treatment.armOf[row] == *treatedArm;
  }
  [[nodiscard]] Size unitsIn(const Arm& arm) const;
  /// Each arm's share of the sampling weights.
  [[nodiscard]] Vector armShares() const;
  /// The highest degree that the doses support; 0 for a discrete treatment.
  [[nodiscard]] Size supportedDegree() const;

  /// The options with everything inferred but the degree, which may wait for BIC.
  Options settings;
  Treatment treatment;
  Coding coding;
  /// Over the curve's doses, to twice the highest degree in use.
  Polynomials polynomials;
  Covariates covariates;
  std::string outcomeName;
  Vector outcome;
  /// Learners see the outcome on this scale. A binary one keeps its own.
  Scaling outcomeScaling;
  /// Whether every outcome is 0 or 1.
  bool binaryOutcome = false;
  /// Sampling weights, scaled to average 1.
  std::vector<float> weights;
  std::optional<Size> clusters;
  std::optional<Size> treatedArm;
  double reference = 0;
  Link link = Link::Identity;
  /// The mean comes first.
  std::vector<EstimandKey> estimands;
  /// The levels, or the atom and doses, at which responses are reported. Includes the reference.
  Vector reported;

 private:
  void readOutcome();
  void readWeights(const Sample& sample);
  void readClusters(const Sample& sample);
  void checkArms() const;
  void resolveLevels();
  void resolveDoses();
  void resolvePopulation();
  [[nodiscard]] Size requireLevel(const char* option, double value) const;

  Rows clusterOf_;
};

}  // namespace bnnw::internal
