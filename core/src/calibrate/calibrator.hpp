#pragma once

#include <vector>

#include "calibrate/products.hpp"
#include "calibrate/solver.hpp"
#include "data/target.hpp"
#include "fit/basis.hpp"

namespace bnnw::internal {

/// Sums over the rows whose covariates make up the population, under one set of multipliers.
struct PopulationSums {
  /// For each function, the sum of mass times each column of its table.
  std::vector<Vector> tables;
  double mass = 0;
  double squaredMass = 0;
  /// The mass of all rows, in the population or not.
  double sampleMass = 0;
};

/// A column of `masses` holds each row's multiplier times its sampling weight.
std::vector<PopulationSums> sumOverPopulation(const Dataset& data, const Target& target,
                                              const CalibrationFunctions& functions,
                                              const Frame& masses);

/// The functions of the dose that calibration needs, for rows in the order of `Treatment::inOrder`.
Pieces doseFunctionsFor(const Treatment& treatment, const Basis& basis, RowsView rows);

/// Calibrates the weights of some rows of one arm, for any multipliers. Arrays go with those rows
/// and are padded.
class Calibrator {
 public:
  /// `doses` are from `doseFunctionsFor`. `stabilised` has a weight for each row of the sample.
  Calibrator(const Dataset& data, const Target& target, const Basis& basis, const Arm& arm,
             RowsView rows, const Pieces& doses, const CalibrationFunctions& functions,
             const std::vector<float>& stabilised);

  [[nodiscard]] Size constraints() const { return products_.orthonormal.functions; }

  /// For each product s(t, x) v(t): the sum over rows j of the arm of mass[j] times the population
  /// mean over l of s(T[j], X[l]) v(T[j]). As s is linear between slots, this takes linear time.
  [[nodiscard]] Vector pairTotals(const float* mass, const PopulationSums& population) const;

  /// Writes the calibrated weights, mass included.
  Tilt weigh(const float* mass, const PopulationSums& population, const Tilt* start,
             float* weights) const;

  /// The calibrated weights under `tilt`, which was found from nothing.
  [[nodiscard]] std::vector<float> weightsUnder(const float* mass, const Tilt& tilt) const;

  /// `direct` holds the derivative of some estimate in the log of each calibrated weight. Adds to
  /// `influence`, for each row of the sample, what calibrating again adds to its derivative in the
  /// log of that row's mass.
  void addInfluence(const float* direct, const float* mass, const PopulationSums& population,
                    const Tilt& tilt, std::vector<float>& influence) const;

 private:
  /// A function's population mean at each slot of the arm, and at each row's dose.
  [[nodiscard]] Vector meansAtSlots(const PopulationSums& population, Size function) const;
  [[nodiscard]] std::vector<float> atRows(const Vector& atSlots) const;
  /// Shares each row's value between the slots on either side of it.
  [[nodiscard]] Vector sumsAtSlots(const std::vector<float>& values) const;
  void removeSelfPairs(const float* mass, const PopulationSums& population, Vector& totals) const;
  void addThroughTotals(VectorView factors, const float* mass, const PopulationSums& population,
                        std::vector<float>& own, std::vector<float>& influence) const;

  const Dataset& data_;
  const Target& target_;
  const Basis& basis_;
  const Arm& arm_;
  RowsView rows_;
  const Pieces& doses_;
  const CalibrationFunctions& functions_;
  double people_;
  /// Whether the network's weights scale the functions. Otherwise the solver takes them as mass.
  bool isScaled_;
  std::vector<float> learned_;
  /// How far each row is towards the next slot. Empty for a level.
  std::vector<float> fractions_;
  /// Where each slot's rows start, and last their number.
  std::vector<Size> slotStarts_;
  Products products_;
};

}  // namespace bnnw::internal
