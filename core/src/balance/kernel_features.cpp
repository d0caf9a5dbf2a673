#include "balance/kernel_features.hpp"

#include "balance/tree_fits.hpp"
#include "learn/network/radial.hpp"
#include "numeric/product.hpp"
#include "numeric/sorting.hpp"

namespace bnnw::internal {
namespace {

/// The metric has few parameters, and these rows tell it well enough.
constexpr Size maxKernelRows = 2000;
constexpr Size maxKernelColumns = 16;
constexpr Size minRowsPerColumn = 40;
/// In log marginal likelihood. Learning the metric gains less than this from noise.
constexpr double minEvidencePerInput = 3;
constexpr Size maxUnits = 300;
constexpr double minRowsPerUnit = 7;
/// The network's prior is widened by this. Balance that is shrunk as much as a fit leaves its bias.
constexpr double undersmoothing = 1000;
/// A unit that would be held less firmly than this is not worth its time.
constexpr double minStrength = 4;

/// The columns that the trees used most, and the outcomes' linear fits, which stand for all else.
class KernelInputs {
 public:
  KernelInputs(const Dataset& data, Signals& signals, const Vector& importance, RowsView rows)
      : columns(descendingOrder(importance)), data_(data), signals_(signals) {
    columns.resize(std::min({columns.size(), maxKernelColumns, rows.size() / minRowsPerColumn}));
    for (const auto column : columns)
      scales.push_back(std::sqrt((importance[column] + 1e-9) / (importance[columns[0]] + 1e-9)));
    const bool leavesOut = columns.size() < importance.size() ||
                           !data.covariates.groupings.empty() || !signals.levelSlopes.empty();
    for (Size k = 0; leavesOut && k < signals.outcomes().size(); ++k) {
      const std::vector<float> fit = gather(signals.all[k].linear, rows);
      fitScalings_.push_back(Scaling::of(Vector(fit.begin(), fit.end())));
      scales.push_back(0.5);
    }
    // Units start narrow enough to notice a few bends.
    const double total = sum(scales);
    for (double& scale : scales) scale = 2 * std::sqrt(scale / total);
  }

  [[nodiscard]] Frame read(RowsView rows) const {
    Frame values(scales.size(), rows.size());
    for (Size j = 0; j < columns.size(); ++j)
      data_.covariates.columns[columns[j]].readWinsorised(rows, values[j]);
    for (Size k = 0; k < fitScalings_.size(); ++k) {
      for (Size i = 0; i < rows.size(); ++i)
        values[columns.size() + k][i] =
            static_cast<float>(winsorise(fitScalings_[k](signals_.all[k].linear[rows[i]])));
    }
    return values;
  }

  Rows columns;
  /// Where the metric starts.
  Vector scales;

 private:
  const Dataset& data_;
  const Signals& signals_;
  std::vector<Scaling> fitScalings_;
};

/// Adds orthonormal combinations of the layer's units, as long as their gaps could matter under the
/// prior. `some` are the inputs of the rows that were learned from.
void addUnits(const Dataset& data, const KernelInputs& inputs, const Frame& some,
              const RadialNetwork& network, Dictionary& dictionary, Random& random) {
  const auto rows = static_cast<double>(data.rows());
  const Size most = std::min({maxUnits, Dictionary::maxCells / data.rows(),
                              static_cast<Size>(rows / data.rowsPerAssignment() / minRowsPerUnit)});
  RadialLayer layer{network.layer.metric,
                    gatherRows(some, subsample(some.rows, most * 3 / 2, random))};
  Frame units = layer(some);
  for (Size k = 0; k < units.columns; ++k) {
    const auto centre =
        static_cast<float>(longSum(units[k], units.stride()) / static_cast<double>(units.rows));
    for (Size i = 0; i < units.rows; ++i) units[k][i] -= centre;
  }
  // Times a unit's squares, this is its prior variance over that of its estimate.
  const double strength =
      undersmoothing * network.priorVariance * rows / static_cast<double>(units.rows);
  const Pivots pivots(weightedGram(units, std::vector<float>(units.stride(), 1).data()), most,
                      minStrength / strength);
  layer.centres = gatherRows(layer.centres, pivots.chosen);
  const Size first = dictionary.features.columns;
  for (const double added : pivots.added)
    dictionary.add(std::min(1.0, strength * added / BalanceTuning{}.strength));
  forBlocksOfRows(data, [&](RowsView block) {
    const Frame own = mixed(pivots.combinations, layer(inputs.read(block)));
    for (Size k = 0; k < own.columns; ++k)
      std::copy_n(own[k], own.rows, dictionary.features[first + k] + block[0]);
  });
}

/// The rows' coordinates along the directions in which the network is steepest, here and there.
std::vector<BinnedColumn> acrossEdges(const Frame& gradients, const Frame& coordinates) {
  Vector steepness(gradients.rows);
  Matrix directions(gradients.rows, gradients.columns);
  for (Size i = 0; i < gradients.rows; ++i) {
    for (Size k = 0; k < gradients.columns; ++k)
      steepness[i] += square(directions[i][k] = gradients[k][i]);
  }
  const Frame projections = mixed(directions, coordinates);
  const Rows order = descendingOrder(steepness);
  std::vector<BinnedColumn> columns;
  for (const auto k : RowsView(order).first(order.size() / 4))
    columns.push_back(binColumn(projections[k], projections.rows, 255));
  return columns;
}

}  // namespace

std::vector<BinnedColumn> addKernelFeatures(const Dataset& data, Signals& signals,
                                            Dictionary& dictionary, Random& random) {
  const Rows places = subsample(signals.rows.size(), maxKernelRows, random);
  const Rows rows = gather(signals.rows, places);
  const KernelInputs inputs(data, signals, dictionary.importance, rows);
  const Frame some = inputs.read(rows);
  Frame labels(0, rows.size());
  for (const Signals::Signal& signal : signals.all)
    std::copy_n(gatherRows(signals.residuals(signal), places)[0], rows.size(), labels.addColumn());
  const RadialNetwork network = trainRadialNetwork(some, labels, inputs.scales, random);
  if (!(network.evidence > minEvidencePerInput * static_cast<double>(some.columns))) return {};

  forBlocksOfRows(data, [&](RowsView block) {
    const Frame fits = network.predict(inputs.read(block));
    for (Size k = 0; k < fits.columns; ++k)
      std::copy_n(fits[k], fits.rows, std::back_inserter(signals.all[k].kernel));
  });
  const Size before = dictionary.features.columns;
  addUnits(data, inputs, some, network, dictionary, random);
  for (const Signals::Signal& outcome : signals.outcomes())
    std::copy_n(outcome.kernel.data(), data.rows(), dictionary.add(1));
  const Matrix& metric = network.layer.metric;
  Vector reaches;
  for (Size j = 0; j < inputs.columns.size(); ++j)
    reaches.push_back(dot(metric[j], {metric[j], metric.columns}));
  dictionary.describe(FeatureKind::Kernel, dictionary.features.columns - before, reaches,
                      gather(data.covariates.sources, inputs.columns));

  constexpr Size probes = 64;
  if (data.rows() * probes > 2 * Dictionary::maxCells) return {};
  dictionary.coordinates = mixed(metric, inputs.read(allRows(data.rows())), true);
  std::vector<BinnedColumn> oblique =
      acrossEdges(network.gradients(gatherRows(some, subsample(some.rows, probes, random))),
                  dictionary.coordinates);
  std::vector<float> fit = signals.all[0].kernel;
  for (Size row = 0; row < fit.size(); ++row) fit[row] += signals.all[0].linear[row];
  oblique.push_back(binColumn(fit.data(), fit.size(), 255));
  return oblique;
}

}  // namespace bnnw::internal
