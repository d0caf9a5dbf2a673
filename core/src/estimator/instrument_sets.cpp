#include "estimator/instrument_sets.hpp"

#include <algorithm>
#include <cmath>

#include "data/text.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// A derivative matters only to second order, so it is not worth a nearly redundant constraint.
constexpr double derivativeNovelty = 0.05;

/// With g = G(predictor) and c = G' / (g (1 - g)), the moment is (g - m) c b, and its derivative
/// is (G' c + (g - m) c') b b'. For a level these add nothing to m.
Instruments crossEntropyInstruments(const CrossFit& crossFit, const Model& model, Panel chances) {
  const Design& design = model.design();
  Instruments instruments;
  instruments.push_back({std::move(chances)});
  if (!design.treatment.hasCurve()) return instruments;

  std::vector<float> weights = crossFit.weights();
  for (Size row = 0; row < design.rows(); ++row) weights[row] *= design.weights[row];
  const Vector initial = model.fit(weights).coefficients;
  Panel& moment = instruments[0].table;
  Panel derivative(moment.columns, moment.rows);
  const bool probit = model.link() == Link::Probit;
  for (Size slot = design.treatment.arms.back().firstSlot; slot < moment.columns; ++slot) {
    const double predictor =
        std::clamp(model.predictor(initial, design.treatment.slotValues[slot]), -5.0, 5.0);
    const double g = inverseLink(model.link(), predictor);
    const double slope = probit ? normalDensity(predictor) : g * (1 - g);
    const double c = slope / (g * (1 - g));
    const double cSlope = probit ? -c * (predictor + c * (1 - 2 * g)) : 0;
    for (Size row = 0; row < moment.rows; ++row) {
      const double gap = g - moment[slot][row];
      moment[slot][row] = static_cast<float>(gap * c);
      derivative[slot][row] = static_cast<float>(slope * c + gap * cSlope);
    }
  }
  instruments.push_back({std::move(derivative), 2, derivativeNovelty});
  return instruments;
}

Instruments quantileInstruments(Panel below, Panel above) {
  for (Size k = 0; k < below.values.size(); ++k) {
    const float low = below.values[k];
    below.values[k] = (low + above.values[k]) / 2;
    above.values[k] -= low;
  }
  Instruments instruments;
  instruments.push_back({std::move(below)});
  instruments.push_back({std::move(above), 2, derivativeNovelty});
  return instruments;
}

/// Constants are balanced anyway. Without them, single precision goes to what varies.
void centre(Panel& table, const Treatment& treatment) {
  for (const Arm& arm : treatment.arms) {
    const double total = longSum(table[arm.firstSlot], arm.slots * table.stride());
    const auto average = static_cast<float>(total / static_cast<double>(arm.slots * table.rows));
    for (Size slot = arm.firstSlot; slot < arm.firstSlot + arm.slots; ++slot) {
      float* column = table[slot];
      for (Size row = 0; row < table.rows; ++row) column[row] -= average;
    }
  }
}

}  // namespace

Instruments learnedInstruments(const CrossFit& crossFit, Size estimand, const Model& model) {
  const Design& design = model.design();
  Instruments instruments;
  Panel first = crossFit.table(estimand, 0);
  if (model.link() != Link::Identity) {
    instruments = crossEntropyInstruments(crossFit, model, std::move(first));
  } else if (model.key().estimand == Estimand::Quantile) {
    instruments = quantileInstruments(std::move(first), crossFit.table(estimand, 1));
  } else {
    instruments.push_back({std::move(first)});
    if (model.key().estimand == Estimand::Expectile) {
      instruments.push_back({crossFit.table(estimand, 1), 2, derivativeNovelty});
    }
  }
  if (design.settings.tuning.calibration.instruments == InstrumentSet::Rich) {
    instruments.push_back({crossFit.table(0, estimand == 0 ? 1 : 0), 1, derivativeNovelty});
  }
  for (Instrument& each : instruments) centre(each.table, design.treatment);
  return instruments;
}

Instruments sieveInstruments(const Model& model) {
  const Design& design = model.design();
  const Covariates& covariates = design.covariates;
  constexpr Size mostConstraints = 400;
  Size rowsPerFunction = design.rows();
  for (const Arm& arm : design.treatment.arms) {
    const Size powers = model.degree(arm) + 1;
    if (covariates.count() * powers > std::min(mostConstraints, arm.rows.size())) {
      refuse("unsupported-method", "Method \"goe\" would need ", covariates.count() * powers,
             " constraints on ", arm.rows.size(), " rows, and takes at most ", mostConstraints,
             " and one for each row. Use fewer covariates, or the method \"bnnw\".");
    }
    rowsPerFunction = std::min(rowsPerFunction, arm.rows.size() / powers);
  }
  const bool addsSquares = 40 * covariates.count() <= std::min<Size>(rowsPerFunction, 2000);
  Instruments instruments;
  for (int power = 1; power <= (addsSquares ? 2 : 1); ++power) {
    for (Size j = 0; j < covariates.count(); ++j) {
      Panel table(1, design.rows());
      for (Size row = 0; row < table.rows; ++row) {
        const float value = tame(covariates.values[j][row]);
        table[0][row] = power == 1 ? value : value * value;
      }
      instruments.push_back({std::move(table)});
    }
  }
  return instruments;
}

}  // namespace bnnw::internal
