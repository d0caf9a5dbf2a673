#include "data/target.hpp"

#include "data/names.hpp"
#include "data/sites.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

/// The arm whose rows are the population, if it is one arm's.
std::optional<Size> populationArm(const Dataset& data) {
  const Treatment& treatment = data.treatment;
  const Population population = data.settings.population;
  if (data.settings.treated && population != Population::Treated) {
    refuse("invalid-option", "Option \"treated\" has no meaning for ",
           population == Population::All ? "the whole population"
                                         : "population " + inQuotes(nameOf(population)),
           ". Set population to \"treated\", or leave it out.");
  }
  if (treatment.hasCurve() && population != Population::All) {
    refuse("invalid-option", "Population ", inQuotes(nameOf(population)),
           " needs a discrete treatment, and ", inQuotes(treatment.name),
           " is a dose. Use population \"all\", or group the doses.");
  }
  if (population == Population::Untreated) return treatment.findArm(data.reference);
  if (population != Population::Treated) return {};
  if (data.settings.treated) return treatment.requireLevel("treated", *data.settings.treated);
  if (treatment.arms.size() > 2) {
    refuse("invalid-option", "Treatment ", inQuotes(treatment.name), " has ", treatment.arms.size(),
           " levels, so it is not evident who the treated are. Name the level with the option ",
           "\"treated\".");
  }
  return treatment.arms[0].value == data.reference ? 1 : 0;
}

}  // namespace

Vector propensityOf(const Frame& propensity, Size row) {
  Vector own(propensity.columns);
  for (Size arm = 0; arm < own.size(); ++arm) own[arm] = std::max(propensity[arm][row], 1e-3F);
  return own;
}

Target::Target(const Dataset& data, const Frame& propensity)
    : data_(data),
      population_(data.settings.population),
      ownArm_(populationArm(data)),
      comparable_(inComparableSets(data.treatment, data.covariates)) {
  // A subgroup may have cut every set apart.
  if (std::find(comparable_.begin(), comparable_.end(), true) == comparable_.end())
    comparable_.clear();
  const bool readsPropensity = population_ == Population::Overlap && propensity.rows > 0;
  if (!ownArm_ && !readsPropensity && comparable_.empty()) return;
  Double2 sums{};
  for (Size row = 0; row < data.rows(); ++row) {
    const Size arm = data.treatment.armOf[row];
    double own = isComparable(row) && (!ownArm_ || isOwnArm(arm));
    if (readsPropensity) {
      // The expectation of (h / e)^2 at the row's own e is h. Errors in e then cancel to first
      // order, and the draws hold the uncertainty about who the population is.
      const Vector each = propensityOf(propensity, row);
      own *= square(expectedShare(each) / each[arm]);
    }
    shares_.push_back(static_cast<float>(own));
    sums += data.sampling.masses[row] * Double2{own, 1};
  }
  meanShare_ = sums[0] / sums[1];
}

double Target::expectedShare(VectorView propensity) const {
  if (ownArm_) return propensity[*ownArm_];
  if (population_ == Population::All) return 1;
  // For two levels this is e (1 - e).
  double total = 0;
  for (const double each : propensity) total += 1 / each;
  return 1 / total;
}

std::string Target::rowsNoun() const {
  if (ownArm_) return text(nameOf(population_), " rows");
  return population_ == Population::All ? "rows" : "rows, even as weighted for overlap,";
}

std::string Target::overlapRemedy(const std::string& label) const {
  const Treatment& treatment = data_.treatment;
  if (ownArm_)
    return text("Narrow the sample to ", rowsNoun(),
                " that have counterparts, or use population \"overlap\".");
  if (population_ == Population::Overlap)
    return "The groups are too unlike to compare: merge levels, or find other rows.";
  if (treatment.hasCurve())
    return "Trust the curve only where all kinds of rows have doses, or narrow the sample.";
  const bool isReference = label == treatment.arms[*treatment.findArm(data_.reference)].label;
  const bool isEvident = isReference || treatment.arms.size() == 2;
  return text("Ask about the rows that do have it, with population ",
              isReference ? "\"untreated\"" : "\"treated\"",
              isEvident ? "" : " and treated " + inQuotes(label),
              "; or about those that could have had any level, with population \"overlap\".");
}

std::optional<double> Target::treated() const {
  return population_ == Population::Treated ? data_.treatment.arms[*ownArm_].value : std::nullopt;
}

}  // namespace bnnw::internal
