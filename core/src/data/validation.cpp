#include "data/validation.hpp"

#include <algorithm>
#include <cmath>

#include "data/dataset.hpp"
#include "data/text.hpp"
#include "numeric/statistics.hpp"
#include "rules.hpp"

namespace bnnw::internal {
namespace {

/// Squares and low powers of anything within this stay finite.
constexpr double largestValue = rules::largestValue;

/// Each benchmark, and each odds factor, is a good part of an analysis.
constexpr Size maxExtraFits = 20;

void checkTuning(const Tuning& tuning) {
  const NetworkTuning& network = tuning.network;
  if (network.hidden.size() > 8) {
    refuse("invalid-option", "Option \"tuning.network.hidden\" has ", network.hidden.size(),
           " layers, and may have at most 8.");
  }
  for (const int units : network.hidden) checkRange("tuning.network.hidden", units, 1, 1024);
  checkRange("tuning.network.bound", network.bound, 0.1, 10);
  checkRange("tuning.network.learningRate", network.learningRate, 1e-6, 1);
  checkRange("tuning.network.weightDecay", network.weightDecay, 0, 1000);
  checkRange("tuning.network.batchSize", network.batchSize, 8, 4096);
  checkRange("tuning.network.maxSteps", network.maxSteps, 0, 1e6);
  checkRange("tuning.network.patience", network.patience, 1, 1e6);
  const BoostingTuning& boosting = tuning.boosting;
  checkRange("tuning.boosting.trees", boosting.trees, 0, 10000);
  checkRange("tuning.boosting.leaves", boosting.leaves, 2, 256);
  checkRange("tuning.boosting.learningRate", boosting.learningRate, 1e-6, 1);
  checkRange("tuning.boosting.minLeafRows", boosting.minLeafRows, 1, 1e6);
  checkRange("tuning.boosting.patience", boosting.patience, 0, 10000);
  checkRange("tuning.balance.strength", tuning.balance.strength, 0.01, 1000);
  if (tuning.curve.knots != 0) checkRange("tuning.curve.knots", tuning.curve.knots, 3, maxKnots);
}

void checkLimit(const char* what, Size count, Size most) {
  if (count <= most) return;
  refuse("limit-exceeded", "The sample has ", count, " ", what, ", and the limit is ", most,
         ". Use a subset.");
}

void checkLength(const char* field, Size length, Size expected) {
  if (length == expected) return;
  refuse("invalid-data", "The sample's ", field, " has ", length, " entries where ", expected,
         " are needed. Give every column the same rows.");
}

bool isIndex(double value, Size count) {
  return value >= 0 && value < static_cast<double>(count) && value == std::floor(value);
}

template <typename Accepts>
void checkColumn(const std::string& name, VectorView values, const char* rule,
                 const Accepts& accepts) {
  const auto bad = std::find_if_not(values.begin(), values.end(), accepts);
  if (bad == values.end()) return;
  refuse("invalid-value", "Column ", inQuotes(name), " has ", *bad, " in row ",
         bad - values.begin() + 1, ", and must hold ", rule, ". Correct, rescale or drop it.");
}

void checkDesign(const Sample& sample) {
  const Size rows = sample.treatment.size();
  for (const Column* each : {&sample.blocks, &sample.probability, &sample.instrument}) {
    if (each->values.empty()) continue;
    checkLength(each->name.c_str(), each->values.size(), rows);
    checkColumn(
        each->name, each->values,
        each->levels.empty() ? "finite numbers" : "indices into its levels", [&](double value) {
          return each->levels.empty() ? std::isfinite(value) : isIndex(value, each->levels.size());
        });
  }
  checkColumn(sample.probability.name, sample.probability.values, "chances above 0 and below 1",
              [](double value) { return value > 0 && value < 1; });
  if (sample.strata.empty()) return;
  checkLength("strata", sample.strata.size(), rows);
  for (const std::vector<int>* each : {&sample.strata, &sample.stratumSizes}) {
    checkColumn("strata", Vector(each->begin(), each->end()), "whole numbers from 0 to 1,000,000",
                [](double value) { return value >= 0 && value <= rules::mostRows; });
  }
  if (!sample.frequency.empty() && sample.clusters.empty()) {
    refuse("invalid-option",
           "Option \"strata\" needs a row for each person who was sampled, and "
           "these rows are counts. If the counts are sampling weights, give them as the option "
           "\"weights\".");
  }
}

}  // namespace

void checkRange(const char* option, double value, double low, double high) {
  if (value >= low && value <= high) return;
  refuse("invalid-option", "Option ", inQuotes(option), " is ", value, ", and must be from ", low,
         " to ", high, ".");
}

void checkProbability(const char* option, double value) {
  if (value > 0 && value < 1) return;
  refuse("invalid-option", "Option ", inQuotes(option), " has ", value,
         ", and must be above 0 and below 1. Write 95% as 0.95.");
}

void checkList(const char* option, const Vector& values, Size most) {
  if (values.size() > most) {
    refuse("limit-exceeded", "Option ", inQuotes(option), " has ", values.size(),
           " values, and the limit is ", most, ". Ask for fewer.");
  }
  for (const double value : values) checkRange(option, value, -largestValue, largestValue);
  const Vector ascending = sorted(values);
  const auto twice = std::adjacent_find(ascending.begin(), ascending.end());
  if (twice != ascending.end()) {
    refuse("invalid-option", "Option ", inQuotes(option), " has ", *twice, " twice. Remove one.");
  }
}

void checkSpread(const char* role, const std::string& name, double range) {
  if (range >= 1 / largestValue) return;
  refuse("invalid-value", role, " ", inQuotes(name), " varies by only ", range,
         ", too little to compute with. Rescale it.");
}

void checkOptions(const Options& options) {
  if (options.doses) {
    checkList("doses", *options.doses, 1000);
    if (options.doses->empty()) {
      refuse("invalid-option", "Option \"doses\" is empty. List doses, or leave it out.");
    }
  }
  if (options.reference) checkRange("reference", *options.reference, -largestValue, largestValue);
  if (options.degree) checkRange("degree", *options.degree, 1, maxDegree);
  checkRange("folds", options.folds, 2, 100);
  checkRange("repeats", options.repeats, 1, 100);
  checkProbability("confidence", options.confidence);
  if (options.bootstrap > rules::mostDraws) {
    refuse("limit-exceeded", "Option \"bootstrap\" is ", options.bootstrap,
           ", and the limit is 20,000 draws. Ask for fewer.");
  }
  if (options.bootstrap < 0 || options.bootstrap == 1) {
    refuse("invalid-option", "Option \"bootstrap\" is ", options.bootstrap,
           ", which gives no interval. Use 0 for point estimates, or several hundred draws.");
  }
  checkList("oddsBounds", options.oddsBounds, maxExtraFits);
  for (const double odds : options.oddsBounds) checkRange("oddsBounds", odds, 1, 1000);
  if (options.benchmarks.size() > maxExtraFits) {
    refuse("limit-exceeded", "Option \"benchmarks\" has ", options.benchmarks.size(),
           " entries, and the limit is ", maxExtraFits, ". Ask for fewer.");
  }
  checkTuning(options.tuning);
}

void checkSample(const Sample& sample) {
  constexpr Size minRows = 20;
  const Size rows = sample.treatment.size();
  if (!sample.frequency.empty()) checkLength("frequency", sample.frequency.size(), rows);
  checkLength("outcome", sample.outcome.size(), rows);
  double usable = 0;
  for (Size row = 0; row < rows; ++row) {
    if (!std::isnan(sample.outcome[row]))
      usable += sample.frequency.empty() ? 1 : sample.frequency[row];
  }
  if (usable < minRows) {
    refuse("too-few-rows", "The number of usable rows is ", usable,
           ", and an analysis needs at least ", minRows, ". Give more rows.");
  }
  const Size covariates = sample.covariateNames.empty()
                              ? (sample.covariates.size() + rows - 1) / rows
                              : sample.covariateNames.size();
  checkLimit("rows", rows, rules::mostRows);
  checkLimit("covariates", covariates, rules::mostCovariates);
  checkLimit("cells", sample.covariates.size(), rules::mostCells);
  checkLength("covariates", sample.covariates.size(), covariates * rows);
  if (!sample.weights.empty()) checkLength("weights", sample.weights.size(), rows);
  if (!sample.clusters.empty()) checkLength("clusters", sample.clusters.size(), rows);
  if (!sample.status.empty()) checkLength("status", sample.status.size(), rows);
  if (!sample.covariateLevels.empty())
    checkLength("covariateLevels", sample.covariateLevels.size(), covariates);

  const char* finite = "finite numbers within 1e100";
  const auto isUsable = [](double value) { return std::abs(value) <= largestValue; };
  // A panel reads its treatment itself, since a unit may have no first treated time.
  const VectorView treatment = sample.panel.units.empty() ? sample.treatment : VectorView();
  checkColumn(sample.treatmentName, treatment, finite, isUsable);
  const auto isUsableOrMissing = [](double value) { return !(std::abs(value) > largestValue); };
  checkColumn(sample.outcomeName, sample.outcome, finite, isUsableOrMissing);
  for (const Column& each : sample.furtherOutcomes) {
    checkLength(each.name.c_str(), each.values.size(), rows);
    checkColumn(each.name, each.values, finite, isUsableOrMissing);
  }
  checkColumn("weights", sample.weights, "positive numbers within 1e100",
              [&](double value) { return value > 0 && isUsable(value); });
  for (Size j = 0; j < covariates; ++j) {
    const VectorView column{&sample.covariates[j * rows], rows};
    checkColumn(covariateName(sample, j), column, finite, isUsableOrMissing);
    if (sample.covariateLevels.empty() || sample.covariateLevels[j].empty()) continue;
    checkColumn(covariateName(sample, j), column, "indices into its levels", [&](double value) {
      return std::isnan(value) || isIndex(value, sample.covariateLevels[j].size());
    });
  }
  checkDesign(sample);
  if (!sample.levelNames.empty()) {
    checkColumn(sample.treatmentName, treatment, "indices into the level names",
                [&](double value) { return isIndex(value, sample.levelNames.size()); });
  }
}

}  // namespace bnnw::internal
