#include "studies/panel/study.hpp"

#include <algorithm>

#include "data/categorical.hpp"
#include "data/names.hpp"
#include "data/text.hpp"
#include "data/validation.hpp"
#include "studies/panel/checks.hpp"

namespace bnnw::internal {
namespace {

void checkPanelOptions(const Sample& sample, const Options& options) {
  if (sample.panel.units.empty() || sample.panel.times.empty()) {
    refuse("invalid-option",
           "A panel needs both \"unit\" and \"time\". Give them, or leave out "
           "\"comparison\".");
  }
  checkOptions(options);
  const auto forbid = [](bool isGiven, const char* option, const char* remedy = "Leave it out.") {
    if (!isGiven) return;
    refuse("invalid-option", "Option ", inQuotes(option), " does not apply as given to a panel, ",
           "which gives the effect on the mean of the treated. ", remedy);
  };
  forbid(!options.quantiles.empty(), "quantiles");
  forbid(!options.expectiles.empty(), "expectiles");
  forbid(!options.thresholds.empty(), "thresholds", "Make an outcome of 0s and 1s instead.");
  forbid(options.degree.has_value(), "degree");
  forbid(options.doses.has_value(), "doses");
  forbid(options.curve.has_value(), "curve");
  forbid(!options.benchmarks.empty(), "benchmarks");
  forbid(!options.oddsBounds.empty(), "oddsBounds");
  forbid(options.treatmentType.value_or(TreatmentType::Discrete) != TreatmentType::Discrete,
         "treatmentType");
  forbid(options.link.value_or(Link::Identity) != Link::Identity, "link");
  forbid(options.population != Population::All && options.population != Population::Treated,
         "population");
  forbid(options.missingOutcomes == MissingOutcomes::Adjust, "missingOutcomes");
  forbid(!sample.frequency.empty(), "frequency", "Give the sizes of the units as \"weights\".");
  forbid(!sample.furtherOutcomes.empty() || !sample.outcomeLevels.empty(), "outcome",
         "Give one outcome at a time, and of categories choose some with \"event\".");
  forbid(!sample.strata.empty(), "strata");
  forbid(!sample.status.empty(), "status");
  forbid(!options.horizons.empty(), "horizons");
  forbid(!sample.instrument.values.empty(), "instrument");
  forbid(options.randomized || !sample.blocks.values.empty() || !sample.probability.values.empty(),
         "randomized");
  if (!rulesOf(options.method).takesCompanions) {
    refuse("unsupported-method", "Method ", inQuotes(nameOf(options.method)),
           " does not apply to a panel. Leave it out, or use one that only weights, such as ipw.");
  }
}

/// The share of an effect's standard error that is left without its allowance for bias.
double spreadWithoutBias(const Answer& answer) {
  const std::optional<BalanceStep>& step = answer.result.diagnostics.balanceStep;
  const Estimates& mean = meanOf(answer.whole);
  const double error = standardDeviation(mean.effect(1).draws);
  if (!step || !(error > 0)) return 1;
  const double left = 1 - square(step->effects[0].allowance / error);
  return std::sqrt(std::max(left, 1 / square(mean.widening)));
}

/// All units, or a subgroup of them, which is a panel of its own.
struct PanelPart {
  SubgroupKey key;
  Rows units;
  std::vector<Batch> batches;
};

/// The mean outcome of the treated, and the effect that is in it.
struct PanelMeans {
  PanelMeans(const Panel& panel, const Cells& cells)
      : average(panel, cells),
        treated(treatedMean(panel, cells)),
        untreated(difference(treated, average.effect)) {}

  CellAverage average;
  Statistic treated;
  Statistic untreated;
};

/// With the draws of its responses.
struct MeanRows {
  std::vector<Response> responses;
  std::vector<Vector> draws;
  std::vector<Effect> effects;
};

/// Two responses and an effect for each of `all`, under one band of each kind.
MeanRows rowsOf(const Panel& panel, std::span<const PanelMeans> all) {
  const PanelTable& table = panel.table;
  const auto rowOf = [&](const Inference& found, double treatment) {
    return Response{
        {.outcome = table.entries.outcomeName}, found, treatment, found.bandLower, found.bandUpper};
  };
  Statistics responses;
  Statistics effects;
  for (const PanelMeans& own : all) {
    responses.insert(responses.end(), {&own.untreated, &own.treated});
    effects.push_back(&own.average.effect);
  }
  MeanRows rows;
  for (const Inference& found : infer(responses, panel.settings.confidence)) {
    rows.responses.push_back(
        rowOf(found, rows.draws.size() % 2 == 0 ? table.untreatedValue : table.treatedValue));
    rows.draws.push_back(responses[rows.draws.size()]->draws);
  }
  for (const Inference& found : infer(effects, panel.settings.confidence))
    rows.effects.push_back({rowOf(found, table.treatedValue), table.untreatedValue, found.pValue});
  return rows;
}

class PanelStudy : public Study {
 public:
  PanelStudy(const Sample& sample, const Options& options)
      : panel_(sample, options), mistakes_(guardPanel(sample, panel_.table)) {
    Rows units = allRows(panel_.table.units());
    std::erase_if(units, [&](Size unit) {
      return panel_.table.firstPeriodOf(unit) == panel_.table.periods();
    });
    parts_.push_back({{}, units, panel_.batchesOf(units)});
    checkComparable(sample);
    // A unit's group is the one that it started in.
    for (const Subgroup& group :
         findSubgroups(panel_.table.sampleOf(units, {}), options.subgroups)) {
      const Rows own = gather(units, group.rows);
      parts_.push_back(
          {{group.column, group.label, static_cast<int>(own.size())}, own, panel_.batchesOf(own)});
    }
    for (PanelPart& part : parts_) poseComparisons(part);
  }

  [[nodiscard]] Result read(const List<Answer>& answers) const override {
    Result result;
    result.settings = panel_.settings;
    result.warnings = mistakes_;
    PooledBalance balance;
    const std::vector<BatchFit> fits = fitPart(parts_[0], answers, balance);
    const PanelMeans means(panel_, treatedCells(fits));
    MeanRows rows = rowsOf(panel_, {&means, 1});
    result.responses = std::move(rows.responses);
    result.draws = std::move(rows.draws);
    result.effects = std::move(rows.effects);
    result.diagnostics.balance = balance.rows(panel_.table.treatedValue);
    addPanelTables(panel_, fits, means.average.effect, result);
    warnAboutCells(panel_, fits, answers, means.average, result);
    describePanel(panel_, fits, result);
    for (const Subgrouping& asked : panel_.settings.subgroups)
      addGroupsOf(asked.column, answers, result);
    return result;
  }

 private:
  void checkComparable(const Sample& sample) const {
    constexpr Size minClusters = 4;
    const PanelTable& table = panel_.table;
    if (parts_[0].batches.empty()) {
      const auto has = [&](Size from, Size to) {
        return std::any_of(table.firstTreated.begin(), table.firstTreated.end(),
                           [&](Size first) { return first >= from && first < to; });
      };
      const Size end = table.periods();
      refuse(
          "constant-treatment", "By treatment ", inQuotes(sample.treatmentName), ", ",
          !has(1, end) ? text("no unit is first treated after ", table.timeText(0), " and by ",
                              table.timeText(end - 1),
                              ". It must say yes or no in each period, or hold a value of ",
                              inQuotes(sample.panel.timeName), ".")
          : has(end, end + 1)
              ? "no treated unit has an outcome both just before treatment and after, with "
                "an untreated one to compare. Check the columns of unit and time."
          : panel_.settings.comparison == PanelComparison::Never
              ? "every unit is treated in the end. If they start at different times, set "
                "comparison "
                "to \"not-yet\". Otherwise add units that are not treated."
              : "no unit is still untreated when another starts. Add units that are not treated.");
    }
    if (panel_.sampling.units() < minClusters && panel_.settings.bootstrap > 0) {
      refuse("too-few-rows", "The number of ", panel_.sampling.hasClusters() ? "clusters" : "units",
             " is ", panel_.sampling.units(), ", and an interval needs at least ", minClusters,
             ". Give more, or set bootstrap to 0.");
    }
  }

  /// The batches that are large enough for folds go to the estimator. Where gaps make very many,
  /// only those that count most do.
  void poseComparisons(PanelPart& part) {
    if (panel_.table.entries.covariates.empty() || panel_.settings.method == Method::Unadjusted)
      return;
    const Size minClusters = std::max<Size>(10, 2 * static_cast<Size>(panel_.settings.folds));
    const Size minUnits = std::max<Size>(20, minClusters);
    // Even a small comparison takes as long as one of this many units.
    constexpr Size leastCost = 1000;
    Size room = std::max<Size>(100'000, 6 * part.units.size());
    Vector order;
    for (const Batch& batch : part.batches)
      order.push_back(-static_cast<double>(batch.treated *
                                           (batch.periods.size() + 9 * batch.treatedPeriods())));
    for (const auto index : ascendingOrder(order)) {
      Batch& batch = part.batches[index];
      const Size cost = std::max(batch.units.size(), leastCost);
      if (cost <= room && std::min(batch.treated, batch.comparisonUnits().size()) >= minUnits &&
          std::min(batch.treatedClusters, batch.comparisonClusters) >= minClusters && pose(batch))
        room -= cost;
    }
  }

  /// The mean change on each side is learned, and each cell's is its companion.
  bool pose(Batch& batch) {
    Sample sample = panel_.table.sampleOf(batch.units, batch.base());
    std::fill_n(sample.treatment.begin(), batch.treated, 1);
    const auto varies = [](VectorView values) {
      const auto [lowest, highest] = rangeOf(values);
      return highest - lowest > 1e-90;
    };
    bool canAdjust = false;
    for (Size start = 0; start < sample.covariates.size(); start += batch.units.size())
      canAdjust |= varies({&sample.covariates[start], batch.units.size()});
    const Sampling sampling(panel_.sampling, batch.units);
    Setting setting{&sampling};
    for (const RowsView side : batch.sides()) {
      Vector& learned =
          setting.companions.empty()
              ? sample.outcome
              : sample.furtherOutcomes.emplace_back(Column{sample.outcomeName + " before"}).values;
      learned = panel_.meanChanges(batch, side);
      if (!canAdjust || !varies(learned)) return false;
      std::vector<Vector>& companions = setting.companions.emplace_back();
      for (const auto period : side) companions.push_back(panel_.changes(batch, period));
    }
    Options options = panel_.settings;
    options.reference = 0;
    options.treated = 1;
    options.subgroups.clear();
    batch.answer = answers_;
    answers_ += comparisons.emplace_back(sample, options, std::move(setting)).endpoints.size();
    return true;
  }

  [[nodiscard]] BatchFit weightedCells(const Batch& batch, const List<Answer>& answers) const {
    Size next = *batch.answer;
    BatchFit fit{{}, meanOf(answers[next]->whole).weights, CellAdjustment::Weighting};
    const double treated = sum(VectorView(fit.weights).first(batch.treated));
    const double others = sum(VectorView(fit.weights).subspan(batch.treated));
    for (Size i = 0; i < fit.weights.size(); ++i)
      fit.weights[i] /= i < batch.treated ? treated : others;
    const Statistic mass = panel_.massOf(batch);
    for (const RowsView side : batch.sides()) {
      const Answer& answer = *answers[next++];
      const auto& companions = meanOf(answer.whole).companions;
      // Bias is what the earlier cells are there to show, so their draws do not allow for it.
      const double kept = side[0] < batch.cohort ? spreadWithoutBias(answer) : 1;
      for (Size k = 0; k < side.size(); ++k) {
        Statistic effect = difference(companions[k][1], companions[k][0]);
        for (double& draw : effect.draws) draw = effect.estimate + kept * (draw - effect.estimate);
        fit.cells.push_back({&batch, side[k], std::move(effect), mass});
      }
    }
    return fit;
  }

  [[nodiscard]] std::vector<BatchFit> fitPart(const PanelPart& part, const List<Answer>& answers,
                                              PooledBalance& balance) const {
    std::vector<BatchFit> fits;
    std::optional<CohortCovariates> covariates;
    for (const Batch& batch : part.batches) {
      if (fits.empty() || fits.back().cells[0].batch->cohort != batch.cohort)
        covariates.emplace(panel_, panel_.frameOf(part.units, batch.cohort));
      fits.push_back(batch.answer ? weightedCells(batch, answers)
                                  : regressCells(panel_, batch, covariates->regressors(batch)));
      balance.add(panel_, *covariates, fits.back());
    }
    return fits;
  }

  void addGroupsOf(const std::string& column, const List<Answer>& answers, Result& result) const {
    std::vector<PanelMeans> means;
    std::vector<SubgroupKey> keys;
    std::string skipped;
    std::string shaky;
    for (const PanelPart& part : std::span(parts_).subspan(1)) {
      if (part.key.column != column) continue;
      SubgroupReport& report = result.diagnostics.subgroups.emplace_back(
          SubgroupReport{part.key, SubgroupStatus::LacksArm});
      if (!part.batches.empty()) {
        PooledBalance unused;
        const std::vector<BatchFit> fits = fitPart(part, answers, unused);
        PanelMeans own(panel_, treatedCells(fits));
        const Size fewest = std::min(own.average.treatedClusters, own.average.comparisonClusters);
        report.status =
            fewest < minClustersInArm ? SubgroupStatus::TooSmall : SubgroupStatus::Estimated;
        if (report.status == SubgroupStatus::Estimated) {
          report.effectiveRows = static_cast<double>(fewest);
          means.push_back(std::move(own));
          keys.push_back(part.key);
        }
      }
      std::string& list = report.status == SubgroupStatus::Estimated ? shaky : skipped;
      if (report.effectiveRows < fewClusters)
        list += text(list.empty() ? "" : ", ", part.key.group);
    }
    const auto warn = [&](const char* code, const char* start, const std::string& list) {
      if (list.empty()) return;
      result.warnings.push_back(
          {code, text(start, inQuotes(column), " = ", list,
                      ", for want of treated or comparison units. Merge groups.")});
    };
    warn("subgroup-skipped", "No effect could be estimated for ", skipped);
    warn("subgroup-shaky", "Intervals may be too narrow for ", shaky);

    MeanRows rows = rowsOf(panel_, means);
    std::vector<Statistic> gaps;
    for (Size k = 0; k < keys.size(); ++k) {
      result.subgroups.push_back({keys[k], rows.effects[k]});
      for (const Size at : {2 * k, 2 * k + 1}) {
        result.subgroupResponses.push_back({keys[k], rows.responses[at]});
        result.subgroupDraws.push_back(std::move(rows.draws[at]));
      }
      if (k > 0) gaps.push_back(difference(means[k].average.effect, means[0].average.effect));
    }
    if (const auto pValue = testAllZero(gaps))
      result.heterogeneity.push_back(
          {{.outcome = panel_.table.entries.outcomeName}, column, *pValue});
  }

  Panel panel_;
  std::vector<Warning> mistakes_;
  /// The first is the whole.
  std::vector<PanelPart> parts_;
  Size answers_ = 0;
};

}  // namespace

std::unique_ptr<Study> panelStudy(const Sample& sample, const Options& options) {
  checkPanelOptions(sample, options);
  const std::optional<Sample> coded = withCategories(sample, options);
  return std::make_unique<PanelStudy>(coded ? *coded : sample, options);
}

}  // namespace bnnw::internal
