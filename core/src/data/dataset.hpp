#pragma once

#include <optional>
#include <string>
#include <vector>

#include "bnnw/result.hpp"
#include "data/coding.hpp"
#include "data/covariates.hpp"
#include "data/excerpt.hpp"
#include "data/outcome.hpp"
#include "data/randomization.hpp"
#include "data/sampling.hpp"
#include "data/treatment.hpp"

namespace bnnw::internal {

constexpr Size minClustersInArm = 3;
constexpr Size maxDegree = 5;
constexpr Size maxKnots = 24;

/// A checked sample with its settings resolved: everything that tasks share and never change.
class Dataset {
 public:
  /// For the sample's first outcome. Throws `Error` for a sample or an option that cannot be used.
  /// A method without folds needs fewer rows. `drawn` is how the rows were sampled, if they are
  /// part of a larger study.
  Dataset(const Sample& sample, const Options& options, bool usesFolds = true,
          const Sampling* drawn = nullptr);
  /// The same rows, for another outcome.
  Dataset(Dataset first, const Column& further, const Options& options);
  /// Some of the rows, with the settings, arms and multipliers of the whole. Only the doses that
  /// those rows span are reported. Nothing is checked.
  Dataset(const Dataset& whole, RowsView rows);

  [[nodiscard]] Size rows() const { return outcome.values.size(); }
  [[nodiscard]] bool lacksOutcomes() const;
  /// A method without folds still gets a few, for the checks.
  [[nodiscard]] Size folds() const { return usesFolds_ ? static_cast<Size>(settings.folds) : 3; }
  /// Where the reference stands in `reported`.
  [[nodiscard]] Size referenceIndex() const;
  /// Each arm's share of the sampling weights.
  [[nodiscard]] Vector armShares() const;
  /// Two hundred doses that each stand for an equal share of the curve's rows.
  [[nodiscard]] Vector typicalDoses() const;
  /// How many rows tell as much about the treatment as one independent row would: 1 without
  /// clusters, and their size when they are assigned whole.
  [[nodiscard]] double rowsPerAssignment() const;
  /// The highest degree that the doses support; 0 for a discrete treatment.
  [[nodiscard]] Size supportedDegree() const;

  /// The options with everything inferred but the degree and who the treated are.
  Options settings;
  Treatment treatment;
  Coding coding;
  Covariates covariates;
  Excerpt excerpt;
  Outcome outcome;
  Sampling sampling;
  /// Empty in a subgroup, which takes its propensity from the whole.
  std::optional<Randomization> randomization;

  double reference = 0;
  bool isTypeInferred = true;
  bool areDosesGiven = false;

  /// The levels, or the atom and doses, at which responses are reported. Includes the reference.
  Vector reported;

 private:
  void checkUnits() const;
  void checkArms() const;
  /// Two for each fold.
  [[nodiscard]] Size minUnits() const;
  [[nodiscard]] std::string whoNeeds(Size count) const;
  void resolveLevels(const Sample& sample);
  void resolveDoses();

  bool usesFolds_;
};

}  // namespace bnnw::internal
