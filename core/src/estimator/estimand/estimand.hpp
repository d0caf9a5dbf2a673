#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "calibrate/functions.hpp"
#include "fit/fitter.hpp"
#include "learn/nuisances.hpp"
#include "learn/out_of_fold.hpp"

namespace bnnw::internal {

class CutOffLearner;
class Model;

/// What an estimand's functions are made from.
struct Learning {
  /// Stabilised, without the sampling weights.
  const std::vector<float>& weights;
  /// From `learnMean`.
  const OutOfFold& mean;
  /// From the estimand's own `learn`.
  const OutOfFold& own;
};

/// One arm's rows after the fit, for judging whether they can bear it.
struct Support {
  const Model& model;
  const Arm& arm;
  VectorView coefficients;
  /// The final weights of all rows.
  const Vector& weights;
};

/// One estimand of an analysis: what to learn, which functions that gives, how to fit, and when
/// to warn.
class EstimandRules {
 public:
  EstimandRules(const Dataset& given, const EstimandKey& named)
      : data(given), key{named.estimand, named.at, given.outcome.name} {}
  EstimandRules(const EstimandRules&) = delete;
  EstimandRules& operator=(const EstimandRules&) = delete;
  virtual ~EstimandRules() = default;

  [[nodiscard]] bool isMean() const { return key.estimand == Estimand::Mean; }
  /// For messages, such as "the 0.5 quantile".
  [[nodiscard]] virtual std::string title() const;
  /// Whether responses are chances.
  [[nodiscard]] virtual bool isProbability() const { return false; }
  [[nodiscard]] virtual Link link() const { return Link::Identity; }
  /// Whether responses are means of `outcomes`. They are then fitted by least squares, unless they
  /// follow a curve under a link.
  [[nodiscard]] virtual bool isAverage() const { return false; }
  /// Whether a fit moves smoothly with the weights.
  [[nodiscard]] virtual bool isSmooth() const { return true; }
  /// What the loss sees of some rows.
  [[nodiscard]] virtual Vector outcomes(RowsView rows) const {
    return gather(data.outcome.values, rows);
  }

  /// Learns, for one fold, what the functions need beyond the mean.
  [[nodiscard]] virtual FoldTables learn(CutOffLearner& learner) const = 0;
  /// With the products b b', these span the loss's expected gradient and its derivative in the
  /// coefficients.
  [[nodiscard]] virtual CalibrationFunctions calibrationFunctions(
      const Model& model, const Learning& learning) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Fitter> fitter(Regression regression) const = 0;
  [[nodiscard]] virtual std::vector<Warning> check(const Support& support) const = 0;

  const Dataset& data;
  const EstimandKey key;
};

/// The mean, and then those that the settings ask for. Throws `Error` for one that cannot be had.
std::vector<std::unique_ptr<EstimandRules>> estimandsOf(const Dataset& data);

/// The option that asks for a kind of estimand, such as "quantiles".
const char* optionOf(Estimand kind);

/// The estimand's own functions, and under the rich setting a second model of the outcome.
CalibrationFunctions learnedFunctions(const Model& model, const Learning& learning);

/// The name of P(Y <= cut-off | t, x).
constexpr const char* belowTable = "below";

}  // namespace bnnw::internal
