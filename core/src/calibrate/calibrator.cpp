#include "calibrate/calibrator.hpp"

#include <algorithm>
#include <cmath>

#include "numeric/product.hpp"

namespace bnnw::internal {

std::vector<PopulationSums> sumOverPopulation(const Dataset& data, const Target& target,
                                              const CalibrationFunctions& functions,
                                              const Frame& masses) {
  Frame shared(target.sharesEqually() ? 0 : masses.columns, masses.rows);
  for (Size draw = 0; draw < shared.columns; ++draw) {
    for (Size row = 0; row < masses.rows; ++row) {
      shared[draw][row] = masses[draw][row] * target.share(row);
    }
  }
  const Frame& population = target.sharesEqually() ? masses : shared;
  std::vector<PopulationSums> sums(masses.columns);
  for (Size draw = 0; draw < sums.size(); ++draw) {
    sums[draw].mass = longSum(population[draw], population.stride());
    if (data.settings.tuning.calibration.selfPairs) continue;
    const Columns own{population[draw], 1, population.stride()};
    sums[draw].squaredMass = longDotProducts(own, own)[0];
    sums[draw].sampleMass = longSum(masses[draw], masses.stride());
  }
  for (const CalibrationFunction& function : functions) {
    const Matrix products = function.table.sums(population);
    for (Size draw = 0; draw < sums.size(); ++draw)
      sums[draw].tables.emplace_back(products[draw], products[draw] + products.columns);
  }
  return sums;
}

Pieces doseFunctionsFor(const Treatment& treatment, const Basis& basis, RowsView rows) {
  // Any functions of the dose make sound constraints, as long as the totals use the same ones.
  constexpr double tolerance = 0.005;
  return basis.pieces<float>(treatment.values, rows, basis.span(2), tolerance);
}

Calibrator::Calibrator(const Dataset& data, const Target& target, const Basis& basis,
                       const Arm& arm, RowsView rows, const Pieces& doses,
                       const CalibrationFunctions& functions, const std::vector<float>& stabilised)
    : data_(data),
      target_(target),
      basis_(basis),
      arm_(arm),
      rows_(rows),
      doses_(doses),
      functions_(functions),
      people_(data.sampling.peopleIn(rows)),
      isScaled_(data.settings.tuning.calibration.tilt == TiltForm::Scaled),
      learned_(gatherPadded(stabilised.data(), rows)),
      slotStarts_(arm.slots + 1) {
  const Treatment& treatment = data.treatment;
  if (arm.isCurve()) {
    fractions_ = gatherPadded(treatment.fractionOf.data(), rows);
    for (Size slot = 0; slot < arm.slots; ++slot) {
      const auto isEarlier = [&](Size row) {
        return treatment.slotOf[row] <= arm.firstSlot + slot;
      };
      slotStarts_[slot + 1] = static_cast<Size>(
          std::partition_point(rows.begin(), rows.end(), isEarlier) - rows.begin());
    }
  }
  std::vector<float> masses = gatherPadded(data.sampling.masses.data(), rows);
  if (!isScaled_) multiplyInto(masses.data(), masses.data(), learned_.data(), masses.size());
  products_ = orthonormalProducts(treatment, basis, rows, doses, functions, masses,
                                  isScaled_ ? learned_ : std::vector<float>());
}

Vector Calibrator::meansAtSlots(const PopulationSums& population, Size function) const {
  const Vector& sums = population.tables[function];
  Vector means(sums.size() == 1 ? 1 : arm_.slots);
  for (Size slot = 0; slot < means.size(); ++slot)
    means[slot] = sums[sums.size() == 1 ? 0 : arm_.firstSlot + slot] / population.mass;
  return means;
}

std::vector<float> Calibrator::atRows(const Vector& atSlots) const {
  std::vector<float> values(learned_.size(), static_cast<float>(atSlots[0]));
  for (Size slot = 0; slot < atSlots.size() && atSlots.size() > 1; ++slot) {
    const auto low = static_cast<float>(atSlots[slot]);
    const auto rise =
        static_cast<float>(atSlots[std::min(slot + 1, atSlots.size() - 1)] - atSlots[slot]);
    const float* fractions = fractions_.data();
    float* to = values.data();
    for (Size i = slotStarts_[slot], end = slotStarts_[slot + 1]; i < end; ++i)
      to[i] = low + fractions[i] * rise;
  }
  return values;
}

Vector Calibrator::sumsAtSlots(const std::vector<float>& values) const {
  Vector sums(arm_.slots);
  for (Size slot = 0; slot < arm_.slots; ++slot) {
    Double2 both{};
    for (Size i = slotStarts_[slot], end = slotStarts_[slot + 1]; i < end; ++i)
      both += Double2{values[i], values[i] * fractions_[i]};
    sums[slot] += both[0] - both[1];
    sums[std::min(slot + 1, arm_.slots - 1)] += both[1];
  }
  return sums;
}

Vector Calibrator::pairTotals(const float* mass, const PopulationSums& population) const {
  Vector totals = doses_.sums(mass, doses_.functions);
  for (Size index = 0; index < functions_.size(); ++index) {
    const Size count = functions_[index].products(basis_);
    const Vector means = meansAtSlots(population, index);
    if (means.size() == 1) {
      for (Size k = 0; k < count; ++k) totals.push_back(totals[k] * means[0]);
      continue;
    }
    std::vector<float> weighted = atRows(means);
    multiplyInto(weighted.data(), weighted.data(), mass, weighted.size());
    for (const double each : doses_.sums(weighted.data(), count)) totals.push_back(each);
  }
  return totals;
}

void Calibrator::removeSelfPairs(const float* mass, const PopulationSums& population,
                                 Vector& totals) const {
  const double otherPairs = population.sampleMass * population.mass - population.squaredMass;
  if (!(otherPairs > 0)) return;
  std::vector<float> own(learned_.size());
  for (Size i = 0; i < rows_.size(); ++i)
    own[i] = target_.share(rows_[i]) * mass[i] * mass[i] / (isScaled_ ? learned_[i] : 1);
  const Vector selfPairs = products_.orthonormal.sums(own.data(), constraints());
  for (Size k = 0; k < totals.size(); ++k) {
    totals[k] = (totals[k] * population.mass - selfPairs[k]) * population.sampleMass / otherPairs;
  }
}

Tilt Calibrator::weigh(const float* mass, const PopulationSums& population, const Tilt* start,
                       float* weights) const {
  const Size length = learned_.size();
  Vector totals = multiply(products_.combinations, pairTotals(mass, population));
  if (!data_.settings.tuning.calibration.selfPairs) removeSelfPairs(mass, population, totals);
  std::vector<float> weighted(isScaled_ ? 0 : length);
  multiplyInto(weighted.data(), mass, learned_.data(), weighted.size());
  CalibrationProblem problem{products_.orthonormal, isScaled_ ? mass : weighted.data(),
                             std::move(totals)};
  // A draw needs to bring each constraint no nearer than this part of its standard error.
  constexpr double drawTolerance = 0.005;
  if (start != nullptr)
    problem.tolerance = drawTolerance * std::sqrt(static_cast<double>(constraints()) / people_);
  Tilt tilt = calibrate(problem, start, weights);
  if (isScaled_) multiplyInto(weights, weights, learned_.data(), length);
  return tilt;
}

std::vector<float> Calibrator::weightsUnder(const float* mass, const Tilt& tilt) const {
  std::vector<float> weights = tilt.factors;
  for (const float* factors : {mass, learned_.data()})
    multiplyInto(weights.data(), weights.data(), factors, weights.size());
  return weights;
}

void Calibrator::addInfluence(const float* direct, const float* mass,
                              const PopulationSums& population, const Tilt& tilt,
                              std::vector<float>& influence) const {
  // The estimate's derivatives in the totals: those of a regression of its scores on the products.
  const Pieces& products = products_.orthonormal;
  Vector slopes = multiply(tilt.inverseCurvature, products.sums(direct, constraints()));
  for (double& slope : slopes) slope /= tilt.totalMass;
  // A row's own products move the weighted sums away from their totals.
  std::vector<float> own = products.combined(slopes);
  for (Size at = 0; at < own.size(); at += 4) {
    const Float4 weight = load(mass + at) * load(&tilt.factors[at]);
    store(&own[at], -load(&own[at]) * (isScaled_ ? weight : weight * load(&learned_[at])));
  }
  addThroughTotals(combineRows(products_.combinations, slopes), mass, population, own, influence);
  for (Size i = 0; i < rows_.size(); ++i) influence[rows_[i]] += own[i];
}

/// A row is in the pairs twice: by its dose, which goes to `own`, and by its covariates.
void Calibrator::addThroughTotals(VectorView factors, const float* mass,
                                  const PopulationSums& population, std::vector<float>& own,
                                  std::vector<float>& influence) const {
  const Size length = own.size();
  const auto nextMasses = [&](Size count) {
    std::vector<float> values = doses_.combined(factors.first(count));
    factors = factors.subspan(count);
    multiplyInto(values.data(), values.data(), mass, length);
    return values;
  };
  addMultiple(own.data(), 1.0F, nextMasses(doses_.functions).data(), length);
  for (Size index = 0; index < functions_.size(); ++index) {
    const LearnedTable& table = functions_[index].table;
    const Vector means = meansAtSlots(population, index);
    std::vector<float> values = nextMasses(functions_[index].products(basis_));
    const Vector atSlots =
        means.size() == 1 ? Vector{longSum(values.data(), length)} : sumsAtSlots(values);
    multiplyInto(values.data(), values.data(), atRows(means).data(), length);
    addMultiple(own.data(), 1.0F, values.data(), length);

    Vector atColumns(table.columns());
    for (Size slot = 0; slot < atSlots.size(); ++slot)
      atColumns[table.columns() == 1 ? 0 : arm_.firstSlot + slot] = atSlots[slot] / population.mass;
    const auto centre = static_cast<float>(dot(atSlots.data(), means) / population.mass);
    values = table.combined(atColumns);
    for (Size row = 0; row < data_.rows(); ++row)
      influence[row] += data_.sampling.masses[row] * target_.share(row) * (values[row] - centre);
  }
}

}  // namespace bnnw::internal
