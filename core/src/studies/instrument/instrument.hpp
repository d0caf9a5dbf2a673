#pragma once

#include "studies/instrument/compliers.hpp"
#include "studies/outcomes.hpp"

namespace bnnw::internal {

/// Compares the instrument's two levels, on each outcome and on the treatment that was taken. The
/// ratio of the two effects is the effect on compliers. The weights and diagnostics are those of
/// the instrument.
class InstrumentStudy : public Study {
 public:
  InstrumentStudy(const Sample& given, const Options& options);

  [[nodiscard]] Result read(const List<Answer>& answers) const override;

 private:
  /// Where an outcome's answer stands, and that of the treatment on the same rows.
  struct Pair {
    Size outcome = 0;
    Size taken = 0;
    ComplierOutcomes compliers;
  };

  void resolveTreatment(const Sample& sample);
  void pose(const Sample& sample, const Sampling* sampling);
  /// Adds rows for the whole or a subgroup, and what each effect's p-value tests.
  void addEstimates(const Pair& pair, const Estimates& outcome, const Statistic& firstStage,
                    Result& result, std::vector<Statistic>& tested) const;
  void addSubgroups(const Pair& pair, const Answer& outcome, const Answer& taken,
                    Result& result) const;
  void describeFirstStage(const Answer& taken, Result& result) const;

  Options options_;
  bool isDose_ = false;
  /// The reference and the other level. For a dose, 0 and 1: effects are per unit.
  std::array<double, 2> levels_{0, 1};
  std::vector<Pair> pairs_;
  std::optional<ComplierCovariates> covariates_;
  std::optional<Outcomes> outcomes_;
};

}  // namespace bnnw::internal
