#include "results/estimates.hpp"

#include <algorithm>
#include <cmath>

namespace bnnw::internal {

Estimates::Estimates(const Focus& about, const std::shared_ptr<const Basis>& curve,
                     const List<PointFit>& fits, const List<List<DrawBlock>>& blocks)
    : focus(about),
      key(about.estimand().key),
      model(about.estimand(), curve),
      weights(fits[0]->weights.size()),
      residuals(fits[0]->residuals.size()) {
  static_cast<EstimandKey&>(calibration) = focus.estimand().key;
  calibration.scope = CalibrationScope::Fold;
  coefficients.resize(fits[0]->coefficients.size());
  for (const auto& fit : fits) {
    addFit(*fit, 1 / static_cast<double>(fits.size()));
    for (Size k = 0; k < coefficients.size(); ++k) {
      coefficients[k] +=
          (fit->coefficients[k] - coefficients[k]) / static_cast<double>(repeats.size());
    }
  }
  const double average =
      sum(weights) /
      static_cast<double>(focus.data().outcome.observedAmong(allRows(weights.size())).size());
  for (double& weight : weights) weight /= average;
  averageDraws(blocks);
  evaluate(fits);
}

void Estimates::addFit(const PointFit& fit, double share) {
  const CalibrationReport& own = fit.calibration;
  if (own.scope == CalibrationScope::Pooled) calibration.scope = own.scope;
  calibration.constraints = std::max(calibration.constraints, own.constraints);
  calibration.residual = std::max(calibration.residual, own.residual);
  calibration.feasible &= own.feasible;
  separated |= fit.separated;
  repeats.push_back(fit.coefficients);
  for (Size row = 0; row < weights.size(); ++row) weights[row] += fit.weights[row];
  for (Size row = 0; row < residuals.size(); ++row) residuals[row] += share * fit.residuals[row];
}

void Estimates::averageDraws(const List<List<DrawBlock>>& blocks) {
  Size count = 0;
  for (const auto& block : *blocks[0]) count += block->relaxed.size();
  draws = Matrix(count, coefficients.size());
  std::vector<std::uint8_t> relaxed(draws.rows);
  std::vector<std::uint8_t> divided(draws.rows);
  for (Size repeat = 0; repeat < blocks.size(); ++repeat) {
    Size draw = 0;
    for (const auto& block : *blocks[repeat]) {
      hasLinearDraws |= block->areLinear;
      for (Size within = 0; within < block->relaxed.size(); ++within, ++draw) {
        for (Size k = 0; k < draws.columns; ++k) {
          draws[draw][k] += (block->coefficients[within * draws.columns + k] - draws[draw][k]) /
                            static_cast<double>(repeat + 1);
        }
        relaxed[draw] |= block->relaxed[within];
        divided[draw] |= block->separated[within];
      }
    }
  }
  calibration.draws = static_cast<int>(draws.rows);
  calibration.relaxedDraws = static_cast<int>(std::count(relaxed.begin(), relaxed.end(), 1));
  calibration.separatedDraws = static_cast<int>(std::count(divided.begin(), divided.end(), 1));
}

void Estimates::evaluate(const List<PointFit>& fits) {
  const Dataset& data = model.data();
  companions.resize(coefficients.size() / model.size() - 1);
  for (const double treatment : data.reported) {
    responses.push_back(
        statisticOf([&](VectorView fit) { return model.response(fit, treatment); }));
    for (Size k = 0; k < companions.size(); ++k) {
      companions[k].push_back(statisticOf([&](VectorView fit) {
        return model.plainResponse(fit.subspan((k + 1) * model.size()), treatment);
      }));
    }
  }
  for (const auto& fit : fits) {
    for (Size level = 0; level < fit->influence.columns; ++level) {
      const double degrees = data.sampling.degreesOfFreedom();
      const double factor = studentFactor((1 + data.settings.confidence) / 2, degrees);
      responses[level].influence.resize(data.sampling.multipliers());
      addMultiple(responses[level].influence, factor / static_cast<double>(fits.size()),
                  data.sampling.partsOf(fit->influence[level]));
    }
  }
  if (!data.treatment.hasCurve() && focus.estimand().link() == Link::Identity) {
    terms = responses;
    return;
  }
  for (const double term : model.terms(coefficients)) terms.push_back({term, {}});
  for (Size draw = 0; draw < draws.rows; ++draw) {
    const Vector values = model.terms({draws[draw], draws.columns});
    for (Size k = 0; k < terms.size(); ++k) terms[k].draws.push_back(values[k]);
  }
}

Statistic Estimates::statisticOf(const std::function<double(VectorView)>& valueOf) const {
  Statistic statistic{valueOf(coefficients), Vector(draws.rows)};
  for (Size draw = 0; draw < draws.rows; ++draw) {
    const double value = valueOf({draws[draw], draws.columns});
    statistic.draws[draw] = value + (widening - 1) * (value - statistic.estimate);
  }
  return statistic;
}

const Estimates& meanOf(std::span<const Estimates> all) {
  return *std::find_if(all.begin(), all.end(),
                       [](const Estimates& each) { return each.focus.estimand().isMean(); });
}

Vector rearrange(std::vector<Estimates>& all, Estimand kind) {
  std::vector<Estimates*> family;
  Vector levels;
  for (Estimates& each : all) {
    if (each.focus.estimand().key.estimand != kind) continue;
    family.push_back(&each);
    levels.push_back(*each.focus.estimand().key.at);
  }
  if (family.size() < 2) return {};
  family = gather(family, ascendingOrder(levels));

  Vector values(family.size());
  const auto sortAcross = [&](const auto& valueIn) {
    for (Size k = 0; k < family.size(); ++k) values[k] = valueIn(*family[k]);
    if (std::is_sorted(values.begin(), values.end())) return false;
    values = sorted(values);
    for (Size k = 0; k < family.size(); ++k) valueIn(*family[k]) = values[k];
    return true;
  };
  Vector crossings;
  const Vector& reported = family[0]->model.data().reported;
  for (Size at = 0; at < reported.size(); ++at) {
    if (sortAcross([&](Estimates& each) -> double& { return each.responses[at].estimate; })) {
      crossings.push_back(reported[at]);
    }
    for (Size draw = 0; draw < family[0]->responses[at].draws.size(); ++draw) {
      sortAcross([&](Estimates& each) -> double& { return each.responses[at].draws[draw]; });
    }
  }
  return crossings;
}

}  // namespace bnnw::internal
