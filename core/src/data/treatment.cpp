#include "data/treatment.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "data/heaps.hpp"
#include "data/text.hpp"
#include "data/validation.hpp"
#include "rules.hpp"

namespace bnnw::internal {
namespace {

Vector distinct(Vector ascending) {
  ascending.erase(std::unique(ascending.begin(), ascending.end()), ascending.end());
  return ascending;
}

std::string labelOf(double value, const Sample& sample) {
  return sample.levelNames.empty() ? text(value) : sample.levelNames.at(static_cast<Size>(value));
}

}  // namespace

std::string Arm::place() const { return isCurve() ? "with a dose" : "at level " + inQuotes(label); }

Treatment::Treatment(const Sample& sample, const Options& options)
    : name(sample.treatmentName), type(TreatmentType::Discrete), values(sample.treatment) {
  Vector ascending = sorted(values);
  const Vector levels = distinct(ascending);
  if (levels.size() < 2) {
    refuse("constant-treatment", "Treatment ", inQuotes(name), " is ",
           inQuotes(labelOf(levels[0], sample)),
           " in every row, so there is nothing to compare. Choose a column that varies.");
  }
  const auto aboveLowest = std::upper_bound(ascending.begin(), ascending.end(), levels[0]);
  const bool named = !sample.levelNames.empty();
  if (options.treatmentType) {
    type = *options.treatmentType;
  } else if (!named && levels.size() > rules::mostInferredLevels) {
    const bool hasAtom = 10 * static_cast<Size>(aboveLowest - ascending.begin()) >= values.size();
    type = hasAtom ? TreatmentType::Mixed : TreatmentType::Continuous;
  }

  if (type == TreatmentType::Discrete) {
    if (levels.size() > rules::mostLevels) {
      refuse("limit-exceeded", "Treatment ", inQuotes(name), " has ", levels.size(),
             " levels, and the limit is ", rules::mostLevels,
             ". Merge levels, or give doses as numbers with treatmentType \"continuous\".");
    }
    for (const double level : levels) addPoint(level, sample);
  } else {
    if (named) {
      refuse("invalid-option", "Treatment ", inQuotes(name),
             " holds categories, not doses. Use treatmentType \"discrete\", or give numbers.");
    }
    distinctDoses = levels.size();
    if (type == TreatmentType::Mixed) {
      addPoint(levels[0], sample);
      ascending.erase(ascending.begin(), aboveLowest);
      if (--distinctDoses < 2) {
        refuse("invalid-option", "Treatment ", inQuotes(name), " has one dose beside ", levels[0],
               ", which is too few for a curve. Use treatmentType \"discrete\".");
      }
    }
    doses = std::move(ascending);
    checkSpread("Treatment", name, doses.back() - doses.front());
    if (options.tuning.curve.flexible) addHeaps(sample, options);
    addCurve();
  }
  assignRows();
  gatherArms(sample.outcome);
}

Treatment::Treatment(const Treatment& whole, RowsView rows, VectorView outcome)
    : name(whole.name),
      type(whole.type),
      values(gather(whole.values, rows)),
      slotValues(whole.slotValues),
      armOf(gather(whole.armOf, rows)),
      slotOf(gather(whole.slotOf, rows)),
      fractionOf(gather(whole.fractionOf, rows)),
      doseScaling(whole.doseScaling) {
  arms = whole.arms;
  gatherArms(outcome);
}

void Treatment::gatherArms(VectorView outcome) {
  for (Arm& arm : arms) arm.rows = Rows();
  for (std::uint32_t row = 0; row < values.size(); ++row) {
    if (!std::isnan(outcome[row])) arms[armOf[row]].rows.push_back(row);
  }
  const bool areAllDoses =
      doses.size() == values.size() && arms.back().rows.size() == values.size();
  if (!hasCurve() || areAllDoses) return;
  doses = sorted(gather(values, arms.back().rows));
  distinctDoses = distinct(doses).size();
}

std::optional<Size> Treatment::findArm(double value) const {
  for (Size arm = 0; arm < arms.size(); ++arm) {
    if (arms[arm].value == value) return arm;
  }
  return std::nullopt;
}

Size Treatment::requireLevel(const char* option, double value) const {
  if (const auto arm = findArm(value)) return *arm;
  std::string levels;
  for (const Arm& arm : arms) levels += (levels.empty() ? "" : ", ") + arm.label;
  refuse("invalid-option", "Option ", inQuotes(option), " is ", value, ", which is not a level of ",
         inQuotes(name), ". Choose one of: ", levels, ".");
}

Vector Treatment::normalScores() const {
  Vector scores(slots());
  for (Size slot = 0; slot < slots(); ++slot)
    scores[slot] = isDose(slot) ? normalScore(slotValues[slot]) : 0;
  return scores;
}

double Treatment::normalScore(double dose) const {
  // Three standard deviations, so that the extreme doses do not stand out.
  constexpr double minRank = 0.00135;
  const Vector& all = observedDoses();
  const auto [first, end] = std::equal_range(all.begin(), all.end(), dose);
  const auto twiceRank = static_cast<double>((first - all.begin()) + (end - all.begin()));
  return normalQuantile(
      std::clamp(twiceRank / (2 * static_cast<double>(all.size())), minRank, 1 - minRank));
}

Rows Treatment::inOrder(RowsView rows) const {
  const Size steps = hasCurve() ? rows.size() / 1024 + 1 : 1;
  const auto scale = static_cast<float>(steps);
  const auto stepOf = [&](Size row) {
    return slotOf[row] * steps + std::min(steps - 1, static_cast<Size>(fractionOf[row] * scale));
  };
  Rows places(slots() * steps);
  for (const auto row : rows) ++places[stepOf(row)];
  std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
  Rows ordered(rows.size());
  for (const auto row : rows) ordered[places[stepOf(row)]++] = row;
  return ordered;
}

void Treatment::addPoint(double value, const Sample& sample) {
  arms.push_back({value, labelOf(value, sample), {}, slots(), 1});
  slotValues.push_back(value);
}

void Treatment::addHeaps(const Sample& sample, const Options& options) {
  // To call a treatment continuous is to ask for no atom at its lowest value.
  const bool sparesLowest = options.treatmentType == TreatmentType::Continuous;
  const Vector heaps = findHeaps(sample, doses, 2 * static_cast<Size>(options.folds), sparesLowest);
  if (heaps.empty()) return;
  withHeaps_ = doses;
  for (const double heap : heaps) {
    addPoint(heap, sample);
    std::erase(doses, heap);
  }
  distinctDoses -= heaps.size();
  checkSpread("Treatment", name, doses.back() - doses.front());
}

void Treatment::addCurve() {
  // Enough for a learned function to follow a bend, and each costs a column of every table.
  constexpr Size intervals = 12;
  // The knots span this many normal standard deviations: all but about 1% at each end.
  constexpr double span = 4.8;
  Vector knots{doses.front()};
  for (Size k = 1; k < intervals; ++k) {
    // Normal spacing puts more knots in the tails, where equal-count bins would be wide.
    const double score = span * (static_cast<double>(k) / intervals - 0.5);
    const double position = normalProbability(score) * static_cast<double>(doses.size() - 1);
    knots.push_back(doses[static_cast<Size>(std::lround(position))]);
  }
  knots.push_back(doses.back());
  knots = distinct(knots);
  arms.push_back({std::nullopt, "doses", {}, slots(), knots.size()});
  slotValues.insert(slotValues.end(), knots.begin(), knots.end());
  doseScaling = Scaling::of(doses);
}

void Treatment::assignRows() {
  armOf.resize(values.size());
  slotOf.resize(values.size());
  fractionOf.resize(values.size());
  const Size points = arms.size() - (hasCurve() ? 1 : 0);
  for (std::uint32_t row = 0; row < values.size(); ++row) {
    const auto pointsEnd = slotValues.begin() + static_cast<std::ptrdiff_t>(points);
    const auto point = std::find(slotValues.begin(), pointsEnd, values[row]);
    const auto above = point != pointsEnd
                           ? slotValues.end()
                           : std::upper_bound(pointsEnd, slotValues.end(), values[row]);
    const auto slot =
        static_cast<Size>((point != pointsEnd ? point : above - 1) - slotValues.begin());
    const Size arm = std::min(slot, arms.size() - 1);
    slotOf[row] = static_cast<std::uint8_t>(slot);
    armOf[row] = static_cast<std::uint8_t>(arm);
    if (above != slotValues.end()) {
      fractionOf[row] =
          static_cast<float>((values[row] - slotValues[slot]) / (*above - slotValues[slot]));
    }
  }
}

}  // namespace bnnw::internal
