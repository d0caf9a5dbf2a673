#include "results/estimates.hpp"

#include <algorithm>
#include <cmath>

namespace bnnw::internal {

Estimates::Estimates(const Focus& about, const std::shared_ptr<const Basis>& curve,
                     const List<PointFit>& fits, const List<List<DrawBlock>>& blocks)
    : focus(about),
      model(about.estimand(), curve),
      weights(fits[0]->weights.size()),
      residuals(fits[0]->residuals.size()) {
  static_cast<EstimandKey&>(calibration) = focus.estimand().key;
  calibration.scope = CalibrationScope::Fold;
  coefficients.resize(model.size());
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
  evaluate();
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

  const Dataset& data = model.data();
  if (repeats.size() == 1) influence = DoubleFrame(fit.influence.columns, data.sampling.units());
  for (Size level = 0; level < influence.columns; ++level) {
    for (Size row = 0; row < data.rows(); ++row) {
      influence[level][data.sampling.unitOf(row)] += share * fit.influence[level][row];
    }
  }
}

void Estimates::averageDraws(const List<List<DrawBlock>>& blocks) {
  Size count = 0;
  for (const auto& block : *blocks[0]) count += block->relaxed.size();
  draws = Matrix(count, model.size());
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

void Estimates::evaluate() {
  for (const double treatment : model.data().reported) {
    Statistic statistic{model.response(coefficients, treatment), Vector(draws.rows)};
    for (Size draw = 0; draw < draws.rows; ++draw) {
      statistic.draws[draw] = model.response({draws[draw], draws.columns}, treatment);
    }
    if (influence.columns > 0) {
      const double* own = influence[responses.size()];
      statistic.standardError = std::sqrt(paddedDot(own, own, influence.stride()));
    }
    responses.push_back(std::move(statistic));
  }

  if (!model.data().treatment.hasCurve() && focus.estimand().link() == Link::Identity) {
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
    statistic.draws[draw] = statistic.estimate +
                            widening * (valueOf({draws[draw], draws.columns}) - statistic.estimate);
  }
  return statistic;
}

Statistic Estimates::difference(Size index, Size from) const {
  Statistic statistic = responses[index];
  statistic.estimate -= responses[from].estimate;
  for (Size draw = 0; draw < statistic.draws.size(); ++draw) {
    statistic.draws[draw] -= responses[from].draws[draw];
  }
  if (influence.columns == 0) return statistic;
  double variance = 0;
  for (Size unit = 0; unit < influence.rows; ++unit) {
    variance += square(influence[index][unit] - influence[from][unit]);
  }
  statistic.standardError = std::sqrt(variance);
  return statistic;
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
