#include "studies/targeting/request.hpp"

#include <algorithm>
#include <functional>

#include "data/text.hpp"

namespace bnnw::internal {
namespace {

constexpr Size maxModifierBins = 64;

[[noreturn]] void refuseTargeting(const char* with, const char* remedy) {
  refuse("invalid-option", "Option \"targeting\" cannot be used with ", with, ". ", remedy);
}

/// The number with the fewest digits above `low` and up to `high`.
double roundestBetween(double low, double high) {
  if (low < 0 && high >= 0) return 0;
  for (const char* pattern : {"%.0e", "%.1e", "%.2e", "%.3e", "%.4e", "%.5e"}) {
    const double value = std::strtod(formatted(pattern, low / 2 + high / 2).c_str(), nullptr);
    if (value > low && value <= high) return value;
  }
  return high;
}

/// Near the quantiles, at numbers that a person can read. Each of a few values gets its own bin.
Vector readableCuts(const Vector& ascending) {
  const Size count = ascending.size();
  Vector cuts;
  for (Size i = 1; i < count; ++i) {
    if (ascending[i] > ascending[i - 1]) cuts.push_back(ascending[i]);
  }
  const auto bins = std::clamp<Size>(static_cast<Size>(std::sqrt(count)), 16, maxModifierBins);
  if (cuts.size() < bins) return cuts;
  const Vector distinct = std::exchange(cuts, {});
  const Size width = count / bins;
  for (Size start = 0; start + width + width / 2 < count;) {
    const double low = ascending[start + width - 1];
    const auto next = std::upper_bound(distinct.begin(), distinct.end(), low);
    if (next == distinct.end()) break;
    const double high = ascending[start + width + width / 2];
    cuts.push_back(high > *next ? roundestBetween(low, high) : *next);
    while (ascending[start] < cuts.back()) ++start;
  }
  return cuts;
}

Modifier binModifier(std::string name, VectorView values, const std::vector<std::string>& levels) {
  Modifier column;
  column.column = std::move(name);
  Vector known;
  Vector rarity(levels.size());
  for (const double value : values) {
    if (std::isnan(value)) continue;
    known.push_back(value);
    if (!levels.empty()) --rarity[static_cast<Size>(value)];
  }
  Rows placeOf(levels.size());
  for (const auto level : ascendingOrder(rarity)) {
    placeOf[level] = static_cast<std::uint32_t>(std::min(column.levels.size(), maxModifierBins));
    column.levels.push_back(levels[level]);
  }
  if (levels.empty()) column.cuts = readableCuts(sorted(known));
  const Vector& cuts = column.cuts;
  column.bins = 2 + (levels.empty() ? cuts.size() : std::min(levels.size() - 1, maxModifierBins));
  for (const double value : values) {
    auto bin = static_cast<Size>(std::upper_bound(cuts.begin(), cuts.end(), value) - cuts.begin());
    if (!levels.empty() && !std::isnan(value)) bin = placeOf[static_cast<Size>(value)];
    column.binOf.push_back(
        static_cast<std::uint8_t>(std::isnan(value) ? column.missingBin() : bin));
  }
  return column;
}

void addModifier(Modifiers& all, Modifier column, VectorView values) {
  const Size known = column.missingBin();
  const Scaling scaling = Scaling::of(values);
  Vector counts(column.bins);
  Vector line(column.bins);
  for (Size row = 0; row < values.size(); ++row) {
    ++counts[column.binOf[row]];
    line[column.binOf[row]] += winsorise(scaling(values[row])) / 2;
  }
  const double present = std::max(1.0, sum(counts) - counts[known]);
  for (Size bin = 0; bin < known; ++bin) line[bin] /= std::max(1.0, counts[bin]);

  column.firstShape = all.shapes.size();
  double priors = 0;
  // A missing value has the shape's average, unless it is the shape's subject.
  const auto add = [&](double prior, const std::function<double(Size)>& valueOf) {
    Shape shape{all.columns.size(), prior, std::vector<float>(column.bins)};
    for (Size bin = 0; bin < known; ++bin) {
      shape.values[bin] = static_cast<float>(valueOf(bin));
      shape.values[known] += static_cast<float>(shape.values[bin] * counts[bin] / present);
    }
    priors += prior;
    all.shapes.push_back(std::move(shape));
  };
  const bool isOrdered = column.levels.empty() && known > 2;
  const double each = 1 / static_cast<double>(known);
  if (isOrdered) add(2, [&](Size bin) { return line[bin]; });
  const Size knotEvery = 1 + known / 6;
  for (Size at = isOrdered ? 1 : 0; at < known; ++at) {
    for (const bool isUp : {true, false}) {
      add(each, [&](Size bin) { return (isOrdered ? bin >= at : bin == at) == isUp; });
      if (!isOrdered || at % knotEvery != 0) continue;
      add(0.2, [&](Size bin) { return (bin >= at) == isUp ? 2 * (line[bin] - line[at]) : 0; });
    }
  }
  if (counts[known] > 0) {
    add(0.5, [](Size /*bin*/) { return 0; });
    all.shapes.back().values[known] = 1;
  }
  column.endShape = all.shapes.size();
  for (Size k = column.firstShape; k < column.endShape; ++k) all.shapes[k].prior /= priors;
  all.columns.push_back(std::move(column));
}

double costOf(const TargetingOptions& options, const Arm& arm, Size others) {
  if (options.costs.empty()) return options.cost;
  for (const LevelCost& given : options.costs) {
    if (given.level == arm.label && options.costs.size() == others) return given.cost;
  }
  refuse("invalid-option", "Option \"targeting.cost\" must name each level but the reference, ",
         "such as ", inQuotes(arm.label), ", and no other. Or give one number for all.");
}

}  // namespace

void checkTargetedStudy(const Sample& sample, const Options& options) {
  if (!options.targeting) return;
  constexpr const char* leaveOut = "Leave one of them out.";
  if (!sample.panel.units.empty()) refuseTargeting("a panel (\"unit\" and \"time\")", leaveOut);
  if (!sample.status.empty()) refuseTargeting("censored times (\"status\")", leaveOut);
  if (!sample.instrument.values.empty()) refuseTargeting("\"instrument\"", leaveOut);
  if (!sample.furtherOutcomes.empty() || !sample.outcomeLevels.empty()) {
    refuseTargeting("several outcomes or categories",
                    "Give one outcome, and for categories name the \"event\".");
  }
  if (sample.covariates.empty())
    refuseTargeting("no covariates", "Name some that the effect may vary with.");
  if (options.population != Population::All)
    refuseTargeting("\"population\"", "Leave that out, or choose rows with \"where\".");
}

TargetingRequest::TargetingRequest(const Sample& sample, const Comparison& comparison)
    : data(comparison.data()), options(*data.settings.targeting) {
  if (data.treatment.hasCurve()) refuseTargeting("a dose", "Group the doses into levels.");
  if (comparison.method.learnOutcome == nullptr)
    refuseTargeting("a method that does not learn the outcome", "Use \"bnnw\" or \"aipw\".");
  if (options.depth != 1 && options.depth != 2)
    refuse("invalid-option", "Option \"targeting.depth\" is ", options.depth, ". Give 1 or 2.");
  if (!(options.budget > 0 && options.budget <= 1)) {
    refuse("invalid-option", "Option \"targeting.budget\" is ", options.budget,
           ". Give the share that may be treated: above 0, and at most 1.");
  }
  referenceArm = *data.treatment.findArm(data.reference);
  for (std::uint32_t k = 0; k < data.treatment.arms.size(); ++k) {
    if (k == referenceArm) continue;
    arms.push_back(k);
    levels.push_back(*data.treatment.arms[k].value);
    costs.push_back(costOf(options, data.treatment.arms[k], data.treatment.arms.size() - 1));
  }
  if (!std::isfinite(sum(costs)))
    refuse("invalid-option", "Option \"targeting.cost\" must be finite.");

  std::vector<bool> isWanted(sample.covariates.size() / data.rows(), options.covariates.empty());
  for (const std::string& name : options.covariates)
    isWanted[requireCovariate(sample, "targeting.covariates", name)] = true;
  const std::vector<std::string> none;
  for (Size k = 0; k < isWanted.size(); ++k) {
    if (!isWanted[k]) continue;
    const VectorView values(&sample.covariates[k * data.rows()], data.rows());
    const auto& own = sample.covariateLevels.empty() ? none : sample.covariateLevels[k];
    addModifier(modifiers, binModifier(covariateName(sample, k), values, own), values);
  }
}

}  // namespace bnnw::internal
