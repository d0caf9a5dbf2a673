#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "calibrate/calibrator.hpp"
#include "estimator/method/estimator.hpp"
#include "inference/linear_draws.hpp"

namespace bnnw::internal {

/// Calibrates and fits arm by arm, over the whole sample or in each fold. The point estimate and
/// every draw go the same way.
class WeightedFit {
 public:
  /// Computes the point estimate. Without `functions` nothing is calibrated.
  WeightedFit(const Ingredients& given, const CalibrationFunctions* functions,
              CalibrationScope scope);
  WeightedFit(const WeightedFit&) = delete;
  WeightedFit& operator=(const WeightedFit&) = delete;
  ~WeightedFit() = default;

  [[nodiscard]] const PointFit& point() const { return point_; }

  DrawBlock draw(Size first, Size count);
  /// The first `count` draws as they would be if the fit were linear in the multipliers. Empty if
  /// it has no derivative in them, or is made fold by fold.
  [[nodiscard]] std::optional<Matrix> linearDraws(Size count) const;

 private:
  /// The rows of one arm that are calibrated and fitted together.
  struct Cell {
    Size arm = 0;
    Rows rows;
    /// For the estimand, and then for each companion. None without rows.
    std::vector<std::unique_ptr<Fitter>> fitters;
    Pieces doses;
    std::optional<Calibrator> calibrator;
    /// The point estimate's, from which draws start.
    std::optional<Tilt> tilt;
    std::vector<Vector> coefficients;
  };

  /// The whole sample, or a fold.
  struct Part {
    /// Empty for the whole.
    Rows rows;
    /// A calibrator refers to its cell's rows, and a deque never moves them.
    std::deque<Cell> cells;
  };

  /// The average of the parts' fits.
  struct Average {
    Vector sums;
    Vector shares;
    bool relaxed = false;
    bool separated = false;
  };

  void addPart(RowsView rows, bool isWhole);
  std::vector<Average> solve(const Frame& masses, bool isPoint);
  void solveCell(Cell& cell, const float* masses, const PopulationSums& population, bool isPoint,
                 Average& average);
  bool addInfluences(const Cell& cell, Size column, const PopulationSums& population,
                     LinearDraws& draws) const;

  const Dataset& data_;
  const Model& model_;
  const Target& target_;
  const std::vector<float>& stabilised_;
  const CalibrationFunctions* functions_;
  std::span<const Vector> companions_;
  std::deque<Part> parts_;
  PointFit point_;
};

}  // namespace bnnw::internal
