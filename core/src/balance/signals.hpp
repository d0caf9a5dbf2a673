#pragma once

#include <functional>
#include <set>

#include "balance/dictionary.hpp"
#include "learn/regression/smooth.hpp"

namespace bnnw::internal {

/// What the dictionary's learners try to predict from the covariates: each outcome less what the
/// treatment did to it, and the treatment's inputs. It keeps their fits, which are in sample.
class Signals {
 public:
  struct Signal {
    /// On `rows`, as two columns: its values, and 1 where it has one.
    Frame values;
    /// For all rows of the sample. Any but the first may be empty. `outOfFold` is an
    /// outcome's mean at one treatment.
    std::vector<float> linear;

    std::vector<float> outOfFold{};
    std::vector<float> kernel{};
    std::vector<float> trees{};
  };

  Signals(const std::vector<LearnedOutcome>& learned, Rows some, Random& random);

  /// The outcomes come first.
  [[nodiscard]] std::span<Signal> outcomes() { return std::span(all).first(outcomes_); }
  /// As `Signal::values`, less their regression on the linear fit and, if asked, the kernel's.
  [[nodiscard]] Frame residuals(const Signal& signal, bool afterKernel = false) const;
  /// Estimates the effects again, given every fit. Features that are learned from a wrong effect
  /// pull the answer towards it.
  void removeEffects();

  /// Those that are learned from.
  const Rows rows;
  std::vector<Signal> all;
  /// What sparse regressions of the signals kept, beyond a slope in each column.
  std::set<Term> terms;
  std::set<LevelSlope> levelSlopes;

 private:
  void add(const std::function<double(Size)>& valueAt, Random& random);
  /// The constant, and those of some fits that are not empty.
  [[nodiscard]] Frame regressors(std::initializer_list<const std::vector<float>*> fits) const;

  const Dataset& data_;
  Size outcomes_ = 0;
};

}  // namespace bnnw::internal
