#include "checks/diagnostics/strongest.hpp"

#include <algorithm>

#include "data/folds.hpp"

namespace bnnw::internal {
namespace {

/// The treatment's plain inputs on some rows, centred.
Matrix centredInputs(const Dataset& data, RowsView rows) {
  Matrix inputs(rows.size(), data.coding.plain);
  for (Size k = 0; k < inputs.columns; ++k) {
    Vector values;
    for (const auto row : rows) values.push_back(data.coding.observed(data.treatment, k, row));
    const double centre = mean(values);
    for (Size i = 0; i < rows.size(); ++i) inputs[i][k] = values[i] - centre;
  }
  return inputs;
}

/// The adjusted R-squared of `inputs` on groups of their rows, which count as `independent` rows.
double explainedShare(const Matrix& inputs, RowsView groupOf, Size groups, double independent) {
  Matrix sums(groups, inputs.columns);
  Vector counts(groups);
  for (Size i = 0; i < inputs.rows; ++i) {
    ++counts[groupOf[i]];
    for (Size k = 0; k < inputs.columns; ++k) sums[groupOf[i]][k] += inputs[i][k];
  }
  double between = 0;
  double used = 0;
  for (Size group = 0; group < groups; ++group) {
    if (counts[group] == 0) continue;
    between += dot(sums[group], {sums[group], sums.columns}) / counts[group];
    ++used;
  }
  // With next to no rows left over, any grouping fits.
  if (independent - used < std::min(10.0, independent / 2)) return 0;
  const double left = 1 - between / (dot(inputs.values.data(), inputs.values) + 1e-300);
  return std::clamp(1 - left * (independent - 1) / (independent - used), 0.0, 1.0);
}

}  // namespace

void findStrongestCovariate(const Dataset& data, Random& random, Overlap& overlap) {
  constexpr Size maxRows = 5000;
  const Covariates& covariates = data.covariates;
  const Rows rows = subsample(data.rows(), maxRows, random);
  const Matrix inputs = centredInputs(data, rows);
  const auto offer = [&](const std::string& name, double share) {
    if (share <= overlap.strongestShare) return;
    overlap.strongestShare = share;
    overlap.strongestCovariate = name;
  };
  const auto count = static_cast<double>(rows.size());
  const double independent =
      std::min(count, static_cast<double>(data.rows()) / data.rowsPerAssignment());
  const Size bins = std::clamp<Size>(static_cast<Size>(independent / 10), 2, 32);
  for (Size j = 0; j < covariates.count(); ++j) {
    const BinnedColumn& column = covariates.binned[j];
    offer(covariates.names[j],
          explainedShare(inputs, column.merged(rows, bins), column.bins, independent));
  }
  for (const auto* list : {&covariates.categories, &covariates.groupings}) {
    for (const Grouping& each : *list)
      offer(each.name, explainedShare(inputs, gather(each.levelOf, rows), each.levels(), count));
  }
}

}  // namespace bnnw::internal
