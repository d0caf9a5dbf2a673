#include "checks/diagnostics/estimand_warnings.hpp"

#include <map>

#include "data/names.hpp"
#include "data/text.hpp"

namespace bnnw::internal {

void warnAboutCalibration(const EstimandRules& estimand, const CalibrationReport& report,
                          CalibrationScope asked, std::vector<Warning>& warnings) {
  const std::string title = estimand.title();
  const auto warn = [&](const char* code, const auto&... parts) {
    warnings.push_back({code, text(parts...), estimand.key});
  };
  if (report.scope != asked) {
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
  for (const Arm& arm : model.data().treatment.arms) {
    for (const Warning& warning : model.estimand().check({model, arm, coefficients, weights})) {
      found.emplace(warning.code, warning);
    }
  }
  for (auto& [code, warning] : found) {
    warning.about = model.estimand().key;
    warnings.push_back(warning);
  }
}

void warnAboutCrossing(const Dataset& data, Estimand kind, const Vector& treatments,
                       std::vector<Warning>& warnings) {
  if (treatments.empty()) return;
  const auto arm = data.treatment.findArm(treatments[0]);
  warnings.push_back(
      {"crossing",
       text("The ", nameOf(kind), " fits cross at ", inQuotes(data.treatment.name), " = ",
            arm ? data.treatment.arms[*arm].label : text(treatments[0]),
            treatments.size() > 1 ? text(" and ", treatments.size() - 1, " more") : "",
            ". Responses and effects were sorted into order there; coefficients were not. Few ",
            "rows tell these fits apart, so ask for levels further apart, or a lower degree.")});
}

}  // namespace bnnw::internal
