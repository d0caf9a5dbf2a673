#include <algorithm>

#include "data/text.hpp"
#include "estimator/method/method.hpp"
#include "estimator/method/weighting.hpp"

namespace bnnw::internal {
namespace {

/// The covariates, and their squares if the rows allow.
CalibrationFunctions sieveFunctions(const Model& model) {
  const Dataset& data = model.data();
  const Covariates& covariates = data.covariates;
  constexpr Size maxConstraints = 400;
  Size count = covariates.count();
  for (const Grouping& grouping : covariates.groupings) {
    count +=
        static_cast<Size>(std::count(grouping.hasColumn.begin(), grouping.hasColumn.end(), false));
  }
  // Each constraint costs precision, so a spline is balanced in full only where rows are plenty.
  constexpr Size rowsPerConstraint = 20;
  const Arm& last = data.treatment.arms.back();
  const Basis& curve = model.basis(last);
  const bool isShort =
      curve.shortSpan(1) < curve.size() &&
      count * curve.size() > std::min(maxConstraints, last.rows.size() / rowsPerConstraint);
  Size rowsPerFunction = data.rows();
  for (const Arm& arm : data.treatment.arms) {
    const Size powers = isShort ? model.basis(arm).shortSpan(1) : model.basis(arm).size();
    if (count * powers > std::min(maxConstraints, arm.rows.size())) {
      refuse("unsupported-method", "Method \"goe\" would need ", count * powers, " constraints on ",
             arm.rows.size(), " rows, and takes at most ", maxConstraints,
             " and one for each row. Use fewer covariates, or the method \"bnnw\".");
    }
    rowsPerFunction = std::min(rowsPerFunction, arm.rows.size() / powers);
  }
  // Each constraint costs precision, and past this many rows also much time.
  constexpr Size rowsPerSquare = 40;
  constexpr Size maxCountedRows = 2000;
  const bool addsSquares =
      rowsPerSquare * covariates.count() <= std::min(rowsPerFunction, maxCountedRows);
  CalibrationFunctions functions;
  for (int power = 1; power <= (addsSquares ? 2 : 1); ++power) {
    for (Size j = 0; j < covariates.count(); ++j) {
      Frame table(1, data.rows());
      covariates.columns[j].readWinsorised(allRows(table.rows), table[0]);
      if (power == 2) multiplyInto(table[0], table[0], table[0], table.stride());
      functions.push_back({std::move(table), 1, isShort});
    }
  }
  for (const Grouping& grouping : covariates.groupings) {
    for (Size level = 0; level < grouping.levels(); ++level) {
      if (grouping.hasColumn[level]) continue;
      Frame table(1, data.rows());
      for (Size row = 0; row < table.rows; ++row) table[0][row] = grouping.levelOf[row] == level;
      functions.push_back({std::move(table), 1, isShort});
    }
  }
  return functions;
}

std::unique_ptr<Estimator> calibratedOnSieve(const Ingredients& ingredients) {
  return calibratedOn(sieveFunctions(ingredients.model), ingredients);
}

}  // namespace

/// Entropy balancing of the dose basis times the covariates (Ai, Linton, Motegi and Zhang).
MethodRules goeMethod() { return {.estimator = calibratedOnSieve, .calibrates = true}; }

}  // namespace bnnw::internal
