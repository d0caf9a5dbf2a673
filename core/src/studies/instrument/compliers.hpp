#pragma once

#include <array>

#include "results/estimates.hpp"

namespace bnnw::internal {

// What is known of compliers comes from one rule (Abadie): the instrument's effect on D g, over its
// effect on D, is their mean of g when treated. With 1 - D it is their mean when not.

/// The instrument's effect on an outcome, and on one of its companions.
Statistic instrumentEffect(const Estimates& mean);
Statistic instrumentEffect(const Estimates& mean, Size companion);

/// One estimand of the compliers.
struct LocalEstimate {
  EstimandKey key;
  /// Untreated and treated. Empty for a dose.
  std::vector<Statistic> responses;
  /// The instrument's effect, of which theirs is a multiple. Empty for a quantile.
  std::optional<Statistic> reducedForm;
};

/// The compliers' mean, quantiles and shares at thresholds of one outcome.
class ComplierOutcomes {
 public:
  /// `taken` is 0 or 1, or a dose. Fills the outcome's `companions`.
  ComplierOutcomes(const Column& outcome, const Vector& taken, bool isDose, const Options& options,
                   std::vector<Vector>& companions);

  [[nodiscard]] std::vector<LocalEstimate> read(const Estimates& mean,
                                                const Statistic& firstStage) const;

 private:
  /// The outcomes of the rows with one treatment, and the ranks among them at which the compliers'
  /// distribution is taken. Between those it follows the rows' own.
  struct Grid {
    [[nodiscard]] double quantile(VectorView effects, double level) const;

    Vector ascending;
    Rows ranks;
    Size firstCompanion = 0;
  };

  bool isDose_;
  Vector quantiles_;
  Vector thresholds_;
  std::array<Grid, 2> grids_;
};

/// Who the compliers are. With a dose, rows count by how far the instrument moves them.
class ComplierCovariates {
 public:
  /// Fills the `companions` of the treatment, as an outcome of the instrument.
  ComplierCovariates(const Sample& sample, const Vector& taken, std::vector<Vector>& companions);

  [[nodiscard]] std::vector<ComplierMean> read(const Estimates& taken) const;

 private:
  struct Trait {
    std::string name;
    double overall = 0;
    Size companion = 0;
    /// The next companion is then its denominator.
    bool hasGaps = false;
  };

  std::vector<Trait> traits_;
};

}  // namespace bnnw::internal
