#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "calibration/balancer.hpp"
#include "estimator/workspace.hpp"

namespace bnnw::internal {

/// One estimand under one fold split: calibrates the weights if the method does, and fits. The
/// point estimate and every draw go the same way, and nothing is retrained.
class WeightedEstimator {
 public:
  /// Computes the point estimate.
  WeightedEstimator(const CrossFit& crossFit, Size estimand, Size degree, CalibrationScope scope);
  WeightedEstimator(const WeightedEstimator&) = delete;
  WeightedEstimator& operator=(const WeightedEstimator&) = delete;
  ~WeightedEstimator() = default;

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const PointFit& point() const { return point_; }
  [[nodiscard]] bool separated() const { return separated_; }

  DrawBlock draw(Size first, Size count);

 private:
  /// The rows of one arm that are calibrated and fitted together.
  struct Cell {
    Size arm = 0;
    Rows rows;
    std::unique_ptr<Fitter> fitter;
    std::optional<Balancer> balancer;
    /// The point estimate's, from which draws start.
    std::optional<Tilt> tilt;
    Vector coefficients;
  };

  /// The whole sample, or a fold.
  struct Part {
    Rows rows;
    /// A balancer refers to its cell's rows, and a deque never moves them.
    std::deque<Cell> cells;
  };

  /// The average of the parts' fits.
  struct Average {
    Vector sums;
    Vector shares;
    bool relaxed = false;
    bool separated = false;
  };

  void addPart(Rows rows);
  std::vector<Average> solve(const Panel& masses, bool isPoint);
  void solveCell(Cell& cell, const float* masses, const PopulationSums& population, bool isPoint,
                 Average& average);

  const Design& design_;
  Model model_;
  bool calibrates_;
  std::vector<float> stabilised_;
  Instruments instruments_;
  std::deque<Part> parts_;
  PointFit point_;
  bool separated_ = false;
  std::vector<float> cellMass_;
  std::vector<float> cellWeights_;
  Vector fitWeights_;
};

}  // namespace bnnw::internal
