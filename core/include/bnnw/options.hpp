#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bnnw/panel.hpp"
#include "bnnw/targeting.hpp"

namespace bnnw {

/// The last three are for times with a status, and take the place of the mean.
enum class Estimand {
  Mean,
  Quantile,
  Expectile,
  Distribution,
  Survival,
  RestrictedMean,
  Incidence
};
/// `Mixed` is an atom at the smallest value, such as "no dose", beside a curve over the rest.
enum class TreatmentType { Discrete, Continuous, Mixed };
enum class Curve { Spline, Polynomial };
enum class Link { Identity, Logit, Probit };
/// `Untreated` are the rows at the reference. `Overlap` weights rows by how evenly they could have
/// had each level.
enum class Population { All, Treated, Untreated, Overlap };
enum class MissingOutcomes { Adjust, Drop };
enum class Method { Bnnw, Dnnw, PBnnw, Ipw, Aipw, Ldml, Goe, Unadjusted };
enum class NetworkLoss { Logistic, Squared };
enum class BoostingStart { Smooth, Constant };
enum class CalibrationScope { Pooled, Fold };
enum class InstrumentSet { Rich, Basic };
enum class TiltForm { Plain, Scaled };

struct NetworkTuning {
  /// Units in each hidden layer.
  std::vector<int> hidden{16, 16};
  NetworkLoss loss = NetworkLoss::Logistic;
  /// Log weights stay within plus and minus this. Without a bound the loss has no minimum.
  double bound = 4;
  /// Adds treatment-by-covariate products straight to the output.
  bool skip = true;
  double learningRate = 0.01;
  /// At 1,000 training rows. Like a prior, it weighs less as the rows grow.
  double weightDecay = 0.4;
  /// The most rows in a step. Small samples use fewer.
  int batchSize = 128;
  int maxSteps = 2000;
  /// Held-out checks without improvement before training stops.
  int patience = 3;
};

struct BoostingTuning {
  /// The most trees in one model.
  int trees = 300;
  int leaves = 10;
  double learningRate = 0.1;
  int minLeafRows = 10;
  /// Trees without held-out improvement before training stops. 0 grows them all, on all rows.
  int patience = 12;
  /// What the trees start from: a smooth regression, or the mean.
  BoostingStart start = BoostingStart::Smooth;
};

struct CalibrationTuning {
  /// One calibration over all out-of-fold rows, or one in each fold.
  CalibrationScope scope = CalibrationScope::Pooled;
  /// `Basic` balances only the paper's instruments.
  InstrumentSet instruments = InstrumentSet::Rich;
  /// Whether a row's treatment is also paired with its own covariates in the target.
  bool selfPairs = true;
  /// Gives half of the training rows to the initial fit and half to the learner.
  bool splitTraining = false;
  /// `Scaled` multiplies each row's tilt by its weight, so that the heaviest rows move most.
  TiltForm tilt = TiltForm::Plain;
};

/// The step between the network and the calibration, which balances what the learners may miss.
struct BalanceTuning {
  bool enabled = true;
  /// A covariate keeps about 1 / (1 + strength) of its imbalance.
  double strength = 50;
  /// Also balances the features that learners find in the outcome and the treatment.
  bool search = true;
};

struct BootstrapTuning {
  /// Spreads the draws where a few rows hold much of the variance, or bias may remain.
  bool widen = true;
};

struct CurveTuning {
  /// Off, the default curve is the polynomial, heaps of rows stay on it, and the learners take the
  /// dose as it is.
  bool flexible = true;
  /// The spline's knots. 0 lets the rows and the data decide.
  int knots = 0;
};

struct Tuning {
  NetworkTuning network{};
  BoostingTuning boosting{};
  CalibrationTuning calibration{};
  BalanceTuning balance{};
  BootstrapTuning bootstrap{};
  CurveTuning curve{};

  /// The choices of Wu, Wang, Huang and Zhang, where their paper states them.
  static Tuning paper();
};

/// A covariate whose values divide the rows into groups.
struct Subgrouping {
  std::string column{};
  /// A group starts at each of these. Empty: each value is a group, or with over 10 different
  /// numbers each quartile.
  std::vector<double> cuts{};
};

/// What to estimate. An empty optional is inferred from the sample.
struct Options {
  std::optional<TreatmentType> treatmentType{};
  /// What effects are measured against. Inferred: the control, or else the lowest level that is not
  /// `treated`; for a dose, the atom or the median.
  std::optional<double> reference{};
  /// Estimands beside the mean, which is always there.
  std::vector<double> quantiles{};
  std::vector<double> expectiles{};
  std::vector<double> thresholds{};
  /// The degree of the polynomial that `coefficients` describe. Inferred: from 1 to 3 by BIC.
  std::optional<int> degree{};
  /// Inferred: logit for an outcome of 0s and 1s, otherwise identity.
  std::optional<Link> link{};
  /// Where the curve is reported. Inferred: a grid over the bulk of observed doses.
  std::optional<std::vector<double>> doses{};
  Method method = Method::Bnnw;
  Population population = Population::All;
  /// The level that `Population::Treated` means. Inferred only when there are two.
  std::optional<double> treated{};
  /// The names of covariates whose numbers are codes. Without a list, numbers are amounts, and a
  /// warning names those that behave like codes.
  std::optional<std::vector<std::string>> categorical{};
  std::vector<Subgrouping> subgroups{};
  /// Whether rows without an outcome stay in the population. Inferred: they do, unless the method
  /// ignores the covariates.
  std::optional<MissingOutcomes> missingOutcomes{};
  /// Each is one or more covariates, whose strength as a confounder is measured.
  std::vector<std::vector<std::string>> benchmarks{};
  /// Bounds are given for a hidden confounder that changes the odds of treatment by each of these
  /// factors.
  std::vector<double> oddsBounds{};
  int folds = 5;
  int repeats = 1;
  /// Bootstrap draws. 0 gives point estimates only.
  int bootstrap = 599;
  double confidence = 0.95;
  std::int64_t seed = 1;
  Tuning tuning{};
  /// What responses follow along a dose. Inferred: the polynomial if `degree` is given, and
  /// otherwise a spline.
  std::optional<Curve> curve{};
  /// With `Sample::status`: the times at which arms are compared. Inferred: a round one that every
  /// arm's follow-up supports.
  std::vector<double> horizons{};
  /// Whether the treatment, or the instrument if there is one, was dealt by lot. `Sample::blocks`
  /// and `Sample::probability` imply it.
  bool randomized = false;
  /// For a panel. Inferred: the units that are never treated, where there are enough.
  std::optional<PanelComparison> comparison{};
  /// Asks who gains most, and whom to treat.
  std::optional<TargetingOptions> targeting{};
};

}  // namespace bnnw
