#include "estimator/estimand/probability.hpp"

#include <algorithm>

#include "data/text.hpp"
#include "estimator/estimand/tails.hpp"

namespace bnnw::internal {
namespace {

/// Beyond this a probit's chance is 0 or 1 in single precision.
constexpr double farthestPredictor = 5;

}  // namespace

// With g = G(predictor) and c = G' / (g (1 - g)), the moment is (g - m) c b, and its derivative
// is (G' c + (g - m) c') b b'. For a level these add nothing to m.
CalibrationFunctions probabilityFunctions(const Model& model, const Learning& learning,
                                          const OutOfFold& learned, std::string_view name) {
  const Dataset& data = model.data();
  const Link link = model.estimand().link();
  CalibrationFunctions functions;
  if (link == Link::Identity || !data.treatment.hasCurve()) {
    functions.push_back({learned.table(name)});
    return functions;
  }

  std::vector<float> weights = learning.weights;
  for (Size row = 0; row < data.rows(); ++row) weights[row] *= data.sampling.masses[row];
  const Vector initial = model.fit(weights).coefficients;
  Frame moment = learned[name];
  Frame derivative(moment.columns, moment.rows);
  const bool probit = link == Link::Probit;
  for (Size slot = data.treatment.arms.back().firstSlot; slot < moment.columns; ++slot) {
    const double predictor = std::clamp(model.predictor(initial, data.treatment.slotValues[slot]),
                                        -farthestPredictor, farthestPredictor);
    const double g = inverseLink(link, predictor);
    const double slope = probit ? normalDensity(predictor) : g * (1 - g);
    const double c = slope / (g * (1 - g));
    const double cSlope = probit ? -c * (predictor + c * (1 - 2 * g)) : 0;
    for (Size row = 0; row < moment.rows; ++row) {
      const double gap = g - moment[slot][row];
      moment[slot][row] = static_cast<float>(gap * c);
      derivative[slot][row] = static_cast<float>(slope * c + gap * cSlope);
    }
  }
  functions.push_back({std::move(moment)});
  functions.push_back({std::move(derivative), 2, true});
  return functions;
}

std::vector<Warning> checkEvents(const Support& support, const char* remedy) {
  const EstimandRules& estimand = support.model.estimand();
  const Arm& arm = support.arm;
  const double events = sum(estimand.outcomes(arm.rows));
  const double rarer = std::min(events, static_cast<double>(arm.rows.size()) - events);
  if (rarer >= minTailRows(support)) return {};
  const std::string rows = text("the ", arm.rows.size(), " rows ", arm.place());
  if (rarer == 0) {
    return {{"separation",
             text("For ", estimand.title(), ", all ", rows, " fall on one side. The ",
                  "bootstrap sees no uncertainty there, so the interval is too narrow, and ",
                  "the coefficient counts half a row on the other side. ", remedy)}};
  }
  return {{"few-events", text("For ", estimand.title(), ", only ", rarer, " of ", rows,
                              " fall on the rarer side, so the interval is rough. ", remedy)}};
}

}  // namespace bnnw::internal
