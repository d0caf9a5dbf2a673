#include "studies/instrument/compliers.hpp"

#include <algorithm>
#include <cmath>

#include "data/text.hpp"
#include "studies/instrument/ratio_set.hpp"

namespace bnnw::internal {
namespace {

/// The most values that the companions of one outcome hold, where there is a choice.
constexpr Size maxCompanionCells = 20'000'000;

Statistic betweenLevels(const Estimates& mean, const std::vector<Statistic>& responses) {
  const Size reference = mean.focus.data().referenceIndex();
  return difference(responses[1 - reference], responses[reference]);
}

/// A draw in which the instrument moves nobody has no ratio.
double quotient(double top, double bottom) { return std::abs(bottom) > 1e-100 ? top / bottom : 0; }

Statistic safeRatio(const Statistic& top, const Statistic& bottom) {
  return functionOf({&top, &bottom}, [](VectorView both) { return quotient(both[0], both[1]); });
}

}  // namespace

Statistic instrumentEffect(const Estimates& mean) { return betweenLevels(mean, mean.responses); }

Statistic instrumentEffect(const Estimates& mean, Size companion) {
  return betweenLevels(mean, mean.companions[companion]);
}

ComplierOutcomes::ComplierOutcomes(const Column& outcome, const Vector& taken, bool isDose,
                                   const Options& options, std::vector<Vector>& companions)
    : isDose_(isDose), quantiles_(options.quantiles), thresholds_(options.thresholds) {
  const Vector& values = outcome.values;
  // `side` is a treatment, or NaN for all rows.
  const auto addShareBelow = [&](double side, double cutOff) {
    Vector& own = companions.emplace_back(values.size());
    for (Size row = 0; row < own.size(); ++row)
      own[row] = (std::isnan(side) || taken[row] == side) && values[row] <= cutOff;
  };
  const auto [lowest, highest] = rangeOf(values);
  for (const double threshold : thresholds_) {
    if (threshold < lowest || threshold >= highest) {
      refuse("invalid-option", "Threshold ", threshold, " has every value of ",
             inQuotes(outcome.name), " on one side. Choose one from ", lowest, " to below ",
             highest, ".");
    }
    addShareBelow(NAN, threshold);
  }
  if (isDose) return;
  for (const double threshold : thresholds_) addShareBelow(0, threshold);
  addShareBelow(0, highest);
  Vector& untreated = companions.emplace_back(values.size());
  for (Size row = 0; row < values.size(); ++row)
    untreated[row] = taken[row] == 0 && !std::isnan(values[row]) ? values[row] : 0;

  const Size cells = std::clamp<Size>(maxCompanionCells / 2 / values.size(), 20, 40);
  for (Size side = 0; side < 2 && !quantiles_.empty(); ++side) {
    Grid& grid = grids_[side];
    for (Size row = 0; row < values.size(); ++row) {
      if (taken[row] == static_cast<double>(side) && !std::isnan(values[row]))
        grid.ascending.push_back(values[row]);
    }
    if (grid.ascending.empty()) {
      refuse("rare-level", "One level of the treatment has no row with ", inQuotes(outcome.name),
             ", so it has no quantiles. Check that these are the right columns.");
    }
    grid.ascending = sorted(grid.ascending);
    grid.firstCompanion = companions.size();
    const Vector& own = grid.ascending;
    for (Size cell = 1; cell <= cells; ++cell) {
      const double cutOff = own[(cell * own.size() - 1) / cells];
      const auto rank = static_cast<std::uint32_t>(
          std::upper_bound(own.begin(), own.end(), cutOff) - own.begin());
      if (!grid.ranks.empty() && grid.ranks.back() == rank) continue;
      grid.ranks.push_back(rank);
      addShareBelow(static_cast<double>(side), cutOff);
    }
  }
}

double ComplierOutcomes::Grid::quantile(VectorView effects, double level) const {
  // An estimated distribution need not rise, so it is rearranged.
  Vector shares;
  for (const double each : effects)
    shares.push_back(std::clamp(quotient(each, effects.back()), 0.0, 1.0));
  shares.back() = 1;
  shares = sorted(shares);
  const auto cell =
      static_cast<Size>(std::lower_bound(shares.begin(), shares.end(), level) - shares.begin());
  const double below = cell == 0 ? 0 : shares[cell - 1];
  const double start = cell == 0 ? 0 : ranks[cell - 1];
  const double rank = start + (level - below) / (shares[cell] - below) * (ranks[cell] - start);
  return ascending[std::min<Size>(static_cast<Size>(rank), ranks[cell] - 1)];
}

std::vector<LocalEstimate> ComplierOutcomes::read(const Estimates& mean,
                                                  const Statistic& firstStage) const {
  const std::string& name = mean.focus.data().outcome.name;
  const Size count = thresholds_.size();
  const auto average = [&](EstimandKey key, const Statistic& reducedForm, Size whenUntreated) {
    LocalEstimate own{std::move(key), {}, reducedForm};
    if (isDose_) return own;
    const Statistic untreated =
        safeRatio(instrumentEffect(mean, whenUntreated), instrumentEffect(mean, 2 * count));
    const Statistic effect = safeRatio(reducedForm, firstStage);
    own.responses = {untreated, weightedSum({&untreated, &effect}, Vector{1, 1})};
    return own;
  };
  std::vector<LocalEstimate> all{
      average({Estimand::Mean, {}, name}, instrumentEffect(mean), 2 * count + 1)};
  for (const double level : quantiles_) {
    LocalEstimate& own = all.emplace_back(LocalEstimate{{Estimand::Quantile, level, name}, {}, {}});
    for (const Grid& grid : grids_) {
      std::vector<Statistic> effects(grid.ranks.size());
      Statistics points;
      for (Size k = 0; k < effects.size(); ++k)
        points.push_back(&(effects[k] = instrumentEffect(mean, grid.firstCompanion + k)));
      own.responses.push_back(
          functionOf(points, [&](VectorView each) { return grid.quantile(each, level); }));
    }
  }
  for (Size k = 0; k < count; ++k)
    all.push_back(average({Estimand::Distribution, thresholds_[k], name}, instrumentEffect(mean, k),
                          count + k));
  return all;
}

ComplierCovariates::ComplierCovariates(const Sample& sample, const Vector& taken,
                                       std::vector<Vector>& companions) {
  constexpr Size maxLevels = 12;
  const Size rows = taken.size();
  const Size room = std::min<Size>(60, maxCompanionCells / rows);
  // Centring leaves the ratio as it is, and keeps chance imbalance out of it.
  const double usual = mean(taken);
  const auto add = [&](std::string name, const Vector& values) {
    Double2 sums{};
    bool hasGaps = false;
    for (Size row = 0; row < rows; ++row) {
      hasGaps |= std::isnan(values[row]);
      if (!std::isnan(values[row]))
        sums += (sample.weights.empty() ? 1 : sample.weights[row]) * Double2{values[row], 1};
    }
    if (!(sums[1] > 0) || companions.size() >= room) return;
    traits_.push_back({std::move(name), sums[0] / sums[1], companions.size(), hasGaps});
    companions.resize(companions.size() + (hasGaps ? 2 : 1), Vector(rows));
    for (Size row = 0; row < rows; ++row) {
      if (std::isnan(values[row])) continue;
      if (hasGaps) companions.back()[row] = taken[row] - usual;
      companions[traits_.back().companion][row] =
          (taken[row] - usual) * (values[row] - traits_.back().overall);
    }
  };
  for (Size j = 0; j * rows < sample.covariates.size(); ++j) {
    const Vector values(&sample.covariates[j * rows], &sample.covariates[j * rows] + rows);
    const Size levels = sample.covariateLevels.empty() ? 0 : sample.covariateLevels[j].size();
    if (levels == 0) add(covariateName(sample, j), values);
    for (Size level = levels == 2 ? 1 : 0; level < levels && levels <= maxLevels; ++level) {
      Vector own = values;
      for (double& each : own) each = std::isnan(each) ? each : each == static_cast<double>(level);
      add(covariateName(sample, j) + "=" + sample.covariateLevels[j][level], own);
    }
  }
}

std::vector<ComplierMean> ComplierCovariates::read(const Estimates& taken) const {
  std::vector<ComplierMean> rows;
  for (const Trait& trait : traits_) {
    const Statistic top = instrumentEffect(taken, trait.companion);
    const Statistic bottom =
        trait.hasGaps ? instrumentEffect(taken, trait.companion + 1) : instrumentEffect(taken);
    if (!(std::abs(bottom.estimate) > 1e-9 * taken.focus.data().outcome.scaling.spread)) continue;
    Effect row;
    inferRatio(weightedSum({&top, &bottom}, Vector{1, trait.overall}), bottom,
               taken.focus.data().settings.confidence, row);
    rows.push_back({row, trait.name, trait.overall});
  }
  return rows;
}

}  // namespace bnnw::internal
