#include "estimator/method/weighted_fit.hpp"

#include <algorithm>
#include <utility>

#include "inference/multipliers.hpp"

namespace bnnw::internal {
namespace {

Frame restrictedTo(const Frame& masses, RowsView rows) {
  Frame kept(masses.columns, masses.rows);
  for (Size draw = 0; draw < masses.columns; ++draw) {
    for (const auto row : rows) kept[draw][row] = masses[draw][row];
  }
  return kept;
}

}  // namespace

WeightedFit::WeightedFit(const Ingredients& given, const CalibrationFunctions* functions,
                         CalibrationScope scope)
    : data_(given.model.data()),
      model_(given.model),
      target_(given.target),
      stabilised_(given.learning.weights),
      functions_(functions),
      companions_(given.companions) {
  if (scope == CalibrationScope::Pooled) {
    addPart(allRows(data_.rows()), true);
  } else {
    for (Size fold = 0; fold < given.folds.count(); ++fold) addPart(given.folds.rows(fold), false);
  }
  if (model_.estimand().isMean()) point_.weights.resize(data_.rows());
  const Average average = solve(sampleMasses(data_), true)[0];
  point_.coefficients = average.sums;
  point_.calibration.scope = scope;
  point_.calibration.feasible = !average.relaxed;
  point_.separated = average.separated;
}

void WeightedFit::addPart(RowsView rows, bool isWhole) {
  const Treatment& treatment = data_.treatment;
  const Rows ordered = treatment.inOrder(data_.outcome.observedAmong({rows.begin(), rows.end()}));
  Part& part = parts_.emplace_back();
  if (!isWhole) part.rows.assign(rows.begin(), rows.end());
  auto next = ordered.begin();
  int constraints = 0;
  for (Size index = 0; index < treatment.arms.size(); ++index) {
    const Arm& arm = treatment.arms[index];
    Cell& cell = part.cells.emplace_back();
    cell.arm = index;
    const auto end = std::partition_point(next, ordered.end(),
                                          [&](Size row) { return treatment.armOf[row] <= index; });
    cell.rows.assign(std::exchange(next, end), end);
    if (cell.rows.empty()) continue;
    cell.fitters.push_back(model_.fitter(arm, cell.rows));
    for (const Vector& each : companions_)
      cell.fitters.push_back(model_.meanFitter(arm, cell.rows, gather(each, cell.rows)));
    cell.coefficients.resize(cell.fitters.size());
    if (functions_ == nullptr || target_.standsForItself(index)) continue;
    cell.doses = doseFunctionsFor(treatment, model_.basis(arm), cell.rows);
    cell.calibrator.emplace(data_, target_, model_.basis(arm), arm, cell.rows, cell.doses,
                            *functions_, stabilised_);
    constraints += static_cast<int>(cell.calibrator->constraints());
  }
  point_.calibration.constraints = std::max(point_.calibration.constraints, constraints);
}

DrawBlock WeightedFit::draw(Size first, Size count) {
  // Draws share a pass over the tables, as far as their masses are not large themselves.
  const Size drawsAtOnce = std::clamp<Size>(2'000'000 / data_.rows(), 2, 8);
  DrawBlock block;
  for (Size done = 0; done < count; done += drawsAtOnce) {
    const Frame masses = drawMasses(data_, first + done, std::min(drawsAtOnce, count - done));
    for (const Average& average : solve(masses, false)) {
      block.coefficients.insert(block.coefficients.end(), average.sums.begin(), average.sums.end());
      block.relaxed.push_back(average.relaxed);
      block.separated.push_back(average.separated);
    }
  }
  return block;
}

std::optional<Matrix> WeightedFit::linearDraws(Size count) const {
  if (parts_.size() > 1 || !point_.calibration.feasible || point_.separated) return std::nullopt;
  const PopulationSums population =
      functions_ == nullptr
          ? PopulationSums{}
          : sumOverPopulation(data_, target_, *functions_, sampleMasses(data_))[0];
  LinearDraws draws(data_, point_.coefficients, count);
  for (Size column = 0; column <= companions_.size(); ++column) {
    for (const Cell& cell : parts_[0].cells) {
      if (cell.fitters.empty() || !addInfluences(cell, column, population, draws))
        return std::nullopt;
    }
  }
  return std::move(draws).finish();
}

bool WeightedFit::addInfluences(const Cell& cell, Size column, const PopulationSums& population,
                                LinearDraws& draws) const {
  const std::vector<float> mass = gatherPadded(data_.sampling.masses.data(), cell.rows);
  const Size length = mass.size();
  std::vector<float> pulls = cell.tilt ? cell.calibrator->weightsUnder(mass.data(), *cell.tilt)
                                       : gatherPadded(stabilised_.data(), cell.rows);
  if (!cell.tilt) multiplyInto(pulls.data(), pulls.data(), mass.data(), length);
  std::optional<FitSlopes> slopes =
      cell.fitters[column]->slopes({pulls.begin(), pulls.end()}, cell.coefficients[column]);
  if (!slopes) return false;
  multiplyInto(pulls.data(), pulls.data(), std::exchange(slopes->residuals, {}).data(), length);

  const Basis& basis = model_.basis(data_.treatment.arms[cell.arm]);
  const Pieces uncalibrated =
      cell.tilt ? Pieces() : doseFunctionsFor(data_.treatment, basis, cell.rows);
  for (Size k = 0; k < basis.size(); ++k) {
    // The outcome's scale stays outside single precision.
    const double scale = slopes->reach[k][k];
    Vector reach(slopes->reach[k], slopes->reach[k] + basis.size());
    for (double& entry : reach) entry /= scale;
    std::vector<float> direct = (cell.tilt ? cell.doses : uncalibrated).combined(reach);
    multiplyInto(direct.data(), direct.data(), pulls.data(), length);
    std::vector<float> influence(data_.rows());
    for (Size i = 0; i < cell.rows.size(); ++i) influence[cell.rows[i]] = direct[i];
    if (cell.tilt)
      cell.calibrator->addInfluence(direct.data(), mass.data(), population, *cell.tilt, influence);
    draws.addCoefficient(influence, scale);
  }
  return true;
}

std::vector<WeightedFit::Average> WeightedFit::solve(const Frame& masses, bool isPoint) {
  const Size size = model_.size() * (1 + companions_.size());
  std::vector<Average> averages(masses.columns, {Vector(size), Vector(size)});
  for (Part& part : parts_) {
    std::vector<PopulationSums> populations(masses.columns);
    if (functions_ != nullptr) {
      populations = parts_.size() == 1 ? sumOverPopulation(data_, target_, *functions_, masses)
                                       : sumOverPopulation(data_, target_, *functions_,
                                                           restrictedTo(masses, part.rows));
    }
    for (Cell& cell : part.cells) {
      for (Size draw = 0; draw < masses.columns; ++draw) {
        solveCell(cell, masses[draw], populations[draw], isPoint, averages[draw]);
      }
    }
  }
  return averages;
}

void WeightedFit::solveCell(Cell& cell, const float* masses, const PopulationSums& population,
                            bool isPoint, Average& average) {
  const Size count = cell.rows.size();
  std::vector<float> mass = gatherPadded(masses, cell.rows);
  std::vector<float> weights(mass.size());
  // Only a fold can be empty. The other folds then answer alone, and the draw counts as relaxed.
  if (std::all_of(mass.begin(), mass.end(), [](float each) { return each == 0; })) {
    average.relaxed = true;
    return;
  }

  if (cell.calibrator && population.mass > 0) {
    Tilt tilt = cell.calibrator->weigh(mass.data(), population, cell.tilt ? &*cell.tilt : nullptr,
                                       weights.data());
    average.relaxed |= !tilt.feasible;
    if (isPoint) {
      point_.calibration.residual = std::max(point_.calibration.residual, tilt.residual);
      cell.tilt = std::move(tilt);
    }
  } else {
    average.relaxed |= cell.calibrator.has_value();
    for (Size i = 0; i < count; ++i) weights[i] = mass[i] * stabilised_[cell.rows[i]];
  }
  mass = std::vector<float>();
  for (Size i = 0; isPoint && i < count && !point_.weights.empty(); ++i)
    point_.weights[cell.rows[i]] = weights[i];
  const Vector calibrated(weights.begin(), weights.end());
  for (Size column = 0; column < cell.fitters.size(); ++column) {
    const Fit fit = cell.fitters[column]->fit(calibrated, cell.coefficients[column]);
    if (isPoint) cell.coefficients[column] = fit.coefficients;
    average.separated |= fit.separated;
    for (Size k = 0, at = column * model_.size() + cell.arm; k < fit.coefficients.size();
         ++k, ++at) {
      // A running mean leaves a single fit exactly as it is.
      const double share =
          static_cast<double>(count) / (average.shares[at] += static_cast<double>(count));
      average.sums[at] += share * (fit.coefficients[k] - average.sums[at]);
    }
  }
}

}  // namespace bnnw::internal
