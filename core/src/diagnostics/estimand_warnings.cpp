#include "diagnostics/estimand_warnings.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "data/names.hpp"
#include "data/text.hpp"
#include "diagnostics/warnings.hpp"
#include "estimator/methods.hpp"

namespace bnnw::internal {
namespace {

std::string titleOf(const EstimandKey& key) {
  if (!key.at) return "the mean";
  if (key.estimand == Estimand::Distribution) return text("the threshold ", *key.at);
  return text("the ", *key.at, " ", nameOf(key.estimand));
}

/// Fewer effective rows than this in a tail, for each coefficient, make its interval unreliable.
constexpr double fewestTailRows = 5;

std::optional<Warning> checkEvents(const Model& model, const Arm& arm) {
  double events = 0;
  for (const auto row : arm.rows) events += model.outcome(row);
  const double rarer = std::min(events, static_cast<double>(arm.rows.size()) - events);
  if (rarer >= fewestTailRows * static_cast<double>(model.degree(arm) + 1)) return {};
  const std::string rows = text("the ", arm.rows.size(), " rows ", placeOf(arm));
  const char* remedy = model.key().at ? "Choose a threshold nearer the middle."
                                      : "Merge levels, or gather more rows.";
  if (rarer == 0) {
    return Warning{"separation",
                   text("For ", titleOf(model.key()), ", all ", rows, " fall on one side. The ",
                        "bootstrap sees no uncertainty there, so the interval is too narrow, and ",
                        "the coefficient counts half a row on the other side. ", remedy)};
  }
  return Warning{"few-events", text("For ", titleOf(model.key()), ", only ", rarer, " of ", rows,
                                    " fall on the rarer side, so the interval is rough. ", remedy)};
}

std::optional<Warning> checkTail(const Model& model, const Arm& arm, const Vector& weights) {
  const double level = *model.key().at;
  const double behind = std::min(level, 1 - level) * effectiveSize(gather(weights, arm.rows));
  if (behind >= fewestTailRows * static_cast<double>(model.degree(arm) + 1)) return {};
  return Warning{
      "extreme-quantile",
      text("Only about ", formatted("%.1f", behind), " effective rows ", placeOf(arm),
           " lie beyond ", titleOf(model.key()), ", too few to trust it or its interval. ",
           "Ask for a level nearer 0.5, or gather more rows.")};
}

/// Ties matter when they hold more weight than the sampling error of the level itself.
std::optional<Warning> checkTies(const Model& model, const Arm& arm, VectorView coefficients,
                                 const Vector& weights) {
  const Design& design = model.design();
  const double level = *model.key().at;
  const Vector own = gather(weights, arm.rows);
  const double error = std::sqrt(level * (1 - level) / effectiveSize(own));
  // The rows nearest to the fit show whether it sits on a heap of equal outcomes.
  Vector distances;
  for (const auto row : arm.rows) {
    distances.push_back(
        std::abs(design.outcome[row] - model.response(coefficients, design.treatment.values[row])));
  }
  const auto nearest = std::min_element(distances.begin(), distances.end()) - distances.begin();
  const double value = design.outcome[arm.rows[static_cast<Size>(nearest)]];
  double tied = 0;
  Size count = 0;
  for (Size i = 0; i < own.size(); ++i) {
    if (design.outcome[arm.rows[i]] != value) continue;
    tied += own[i];
    ++count;
  }
  const double share = tied / sum(own);
  if (count < 3 || share < std::max(0.02, 2 * error)) return {};
  return Warning{
      "tied-outcomes",
      text(percent(share), " of the rows ", placeOf(arm), " have ", inQuotes(design.outcomeName),
           " equal to ", formatted("%.10g", value), ", where ", titleOf(model.key()),
           " lies. A quantile sticks to such a heap, and its ",
           "interval can be too narrow. Use thresholds to see how the shares move.")};
}

}  // namespace

void warnAboutCalibration(const Model& model, const CalibrationReport& report,
                          std::vector<Warning>& warnings) {
  const Options& settings = model.design().settings;
  const std::string title = titleOf(model.key());
  const auto warn = [&](const char* code, const auto&... parts) {
    warnings.push_back({code, text(parts...), model.key()});
  };
  if (recipeOf(settings.method).correction == Correction::LearnedCalibration &&
      report.scope != settings.tuning.calibration.scope) {
    warn("calibration-pooled", "The folds were too small to calibrate ", title,
         " one by one, so they were pooled. Nothing needs to be done.");
  }
  if (!report.feasible) {
    warn("calibration-relaxed", "No weights balance the groups exactly for ", title,
         ". The constraints were relaxed, leaving up to ", rounded(report.residual),
         " standard deviations, so bias may remain. Look at the overlap, and narrow the sample or ",
         "simplify the model.");
  } else if (20 * report.relaxedDraws > report.draws) {
    warn("draws-relaxed", "In ", report.relaxedDraws, " of ", report.draws, " draws for ", title,
         ", exact balance was out of reach and was relaxed. Balance rests on few rows, so treat ",
         "the interval as rough, and look at the overlap.");
  }
  if (report.separatedDraws > 0 && 100 * report.separatedDraws >= report.draws) {
    warn("separation", "In ", report.separatedDraws, " of ", report.draws, " draws for ", title,
         ", a curve divided the outcomes perfectly. Those draws are kept, with very steep curves, ",
         "so the interval is rough. Lower the degree, or group the doses.");
  }
}

void warnAboutSupport(const Model& model, VectorView coefficients, const Vector& weights,
                      std::vector<Warning>& warnings) {
  // One warning of each kind is enough, however many levels share the trouble.
  std::map<std::string, Warning> found;
  const auto keep = [&](const std::optional<Warning>& warning) {
    if (warning) found.emplace(warning->code, *warning);
  };
  for (const Arm& arm : model.design().treatment.arms) {
    if (model.isProbability()) {
      keep(checkEvents(model, arm));
    } else if (model.key().at) {
      keep(checkTail(model, arm, weights));
    }
    if (model.key().estimand == Estimand::Quantile)
      keep(checkTies(model, arm, coefficients, weights));
  }
  for (auto& [code, warning] : found) {
    warning.about = model.key();
    warnings.push_back(warning);
  }
}

void warnAboutCrossing(const Design& design, Estimand kind, const Vector& treatments,
                       std::vector<Warning>& warnings) {
  if (treatments.empty()) return;
  const auto arm = design.treatment.findArm(treatments[0]);
  warnings.push_back(
      {"crossing",
       text("The ", nameOf(kind), " fits cross at ", inQuotes(design.treatment.name), " = ",
            arm ? design.treatment.arms[*arm].label : text(treatments[0]),
            treatments.size() > 1 ? text(" and ", treatments.size() - 1, " more") : "",
            ". Responses and effects were sorted into order there; coefficients were not. Few ",
            "rows tell these fits apart, so ask for levels further apart, or a lower degree.")});
}

}  // namespace bnnw::internal
