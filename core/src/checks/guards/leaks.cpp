#include <algorithm>
#include <cmath>

#include "checks/guards/giveaway.hpp"
#include "checks/guards/guards.hpp"
#include "data/text.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// Shares of the outcome's variance that a leak may leave, as rounding does. A baseline measure
/// that correlates 0.999 with the outcome leaves 0.002.
constexpr double aloneTolerance = 0.001;
constexpr double pairTolerance = 0.003;
/// An identity shows in few rows, so pairs are searched in these and confirmed in all.
constexpr Size searchRows = 256;
constexpr Size pairsTried = 4;

struct CovariatePair {
  Size first;
  Size second;
  double explained;
};

/// Writes a column's ranks in `rows`, centred and of length 1, with 0 where missing.
void writeUnit(const Ranked& column, RowsView rows, float* unit) {
  double count = 0, total = 0, squares = 0;
  for (const auto row : rows) {
    const double rank = column.ranks[row];
    if (!std::isnan(rank)) ++count, total += rank, squares += rank * rank;
  }
  const double scatter = count > 0 ? squares - total * total / count : 0;
  if (scatter < 1e-9) return;
  const double scale = 1 / std::sqrt(scatter);
  for (Size i = 0; i < rows.size(); ++i) {
    const double rank = column.ranks[rows[i]];
    if (!std::isnan(rank)) unit[i] = static_cast<float>((rank - total / count) * scale);
  }
}

/// The pairs whose ranks explain most of the outcome's. The first of each bears more on it alone.
std::vector<CovariatePair> likeliestPairs(const RankedTable& table, RowsView candidates,
                                          RowsView rows) {
  const Size count = candidates.size();
  Frame units(count + 1, rows.size());
  for (Size a = 0; a < count; ++a) writeUnit(table.covariates[candidates[a]], rows, units[a]);
  writeUnit(table.outcome, rows, units[count]);
  const auto productsOf = [&](Size a, Size others) {
    return longDotProducts({units[a], 1, units.stride()}, {units[0], others, units.stride()});
  };
  const Vector alone = productsOf(count, count);
  std::vector<CovariatePair> best;
  for (Size a = 1; a < count; ++a) {
    const Vector shared = productsOf(a, a);
    for (Size b = 0; b < a; ++b) {
      const double explained = square(alone[a]) + square(alone[b] - shared[b] * alone[a]) /
                                                      std::max(1 - square(shared[b]), 1e-5);
      if (explained < 0.2 || (best.size() == pairsTried && explained <= best.back().explained))
        continue;
      const bool leads = std::abs(alone[a]) > std::abs(alone[b]);
      const auto place = std::find_if(best.begin(), best.end(), [&](const CovariatePair& pair) {
        return pair.explained < explained;
      });
      best.insert(place, {candidates[leads ? a : b], candidates[leads ? b : a], explained});
      if (best.size() > pairsTried) best.pop_back();
    }
  }
  return best;
}

enum class PairForm { Difference, Sum, Ratio, Inverse, Product, Weighted, Powers };

Vector logsOf(Vector values) {
  for (double& value : values) value = value > 0 ? std::log(value) : NAN;
  return values;
}

Vector joinPair(PairForm form, Vector first, Vector second, const Vector& outcome) {
  if (form == PairForm::Powers) {
    return joinPair(PairForm::Weighted, logsOf(first), logsOf(second), logsOf(outcome));
  }
  double factor = form == PairForm::Difference ? -1 : 1;
  if (form == PairForm::Weighted) {
    const LineFit fit(outcome, first, second);
    factor = fit.firstSlope == 0 ? NAN : fit.secondSlope / fit.firstSlope;
  }
  if (form == PairForm::Inverse) std::swap(first, second);
  for (Size row = 0; row < first.size(); ++row) {
    double& value = first[row];
    if (form == PairForm::Ratio || form == PairForm::Inverse) {
      value = second[row] == 0 ? NAN : value / second[row];
    } else {
      value = form == PairForm::Product ? value * second[row] : value + factor * second[row];
    }
  }
  return first;
}

/// The search rows of the outcome and the treatment.
struct SearchRows {
  Rows rows;
  Ranked outcome;
  Ranked treatment;
};

/// What is made of the pair to give the outcome away, or null.
const char* leakingForm(const RankedTable& table, const CovariatePair& pair,
                        const SearchRows& search) {
  constexpr std::array names{"difference", "sum",          "ratio",           "ratio",
                             "product",    "weighted sum", "ratio or product"};
  const Vector& first = table.covariates[pair.first].values;
  const Vector& second = table.covariates[pair.second].values;
  const auto leaks = [](Vector joined, const Ranked& outcome, const Ranked& treatment) {
    const Giveaway how =
        giveawayOf(Ranked(std::move(joined)), true, outcome, treatment, pairTolerance);
    return how == Giveaway::Curve || how == Giveaway::Values;
  };
  // A rare outcome has too few events in the search rows.
  const bool searches = search.rows.size() < first.size() && table.outcome.distinct() > 2;
  for (Size k = 0; k < names.size(); ++k) {
    const auto form = static_cast<PairForm>(k);
    if (searches && !leaks(joinPair(form, gather(first, search.rows), gather(second, search.rows),
                                    search.outcome.values),
                           search.outcome, search.treatment))
      continue;
    if (leaks(joinPair(form, first, second, table.outcome.values), table.outcome, table.treatment))
      return names.at(k);
  }
  return nullptr;
}

void warnAboutPairs(const RankedTable& table, RowsView candidates, std::vector<Warning>& warnings) {
  if (candidates.size() < 2) return;
  Rows rows = allRows(table.outcome.values.size());
  std::erase_if(rows, [&](Size row) { return std::isnan(table.outcome.values[row]); });
  rows.resize(std::min(rows.size(), searchRows));
  const SearchRows search{rows, Ranked(gather(table.outcome.values, rows)),
                          Ranked(gather(table.treatment.values, rows))};
  for (const CovariatePair& pair : likeliestPairs(table, candidates, rows)) {
    // A strong baseline measure is not made a leak by the little that a second covariate adds.
    const auto leftBy = [&](Size j) {
      return LineFit(table.outcome.ranks, table.covariates[j].ranks).unexplained;
    };
    if (leftBy(pair.first) < 10 * pairTolerance &&
        LineFit(table.outcome.values, table.covariates[pair.first].values,
                table.covariates[pair.second].values)
                .unexplained > 0.01 * leftBy(pair.first))
      continue;
    const char* form = leakingForm(table, pair, search);
    if (form == nullptr) continue;
    const std::vector<std::string> names{table.excerpt.covariates[pair.first].name,
                                         table.excerpt.covariates[pair.second].name};
    warnings.push_back(
        {"outcome-leak",
         text("Covariates ", quotedList(names), " together give the outcome away: ",
              inQuotes(table.excerpt.outcome.name), " follows almost exactly from their ", form,
              ". Adjusting for both hides any effect. Leave out the one that was measured after ",
              "the treatment."),
         {},
         names});
    return;
  }
}

}  // namespace

void warnAboutLeaks(const RankedTable& table, std::vector<Warning>& warnings) {
  Rows innocent;
  for (std::uint32_t j = 0; j < table.covariates.size(); ++j) {
    const Giveaway how = giveawayOf(table.covariates[j], table.isNumeric(j), table.outcome,
                                    table.treatment, aloneTolerance);
    if (how == Giveaway::None) {
      if (table.isNumeric(j) && table.covariates[j].distinct() > 1) innocent.push_back(j);
      continue;
    }
    const std::string& name = table.excerpt.covariates[j].name;
    const std::string outcome = inQuotes(table.excerpt.outcome.name);
    std::string evidence = outcome + " follows from it almost exactly";
    if (how == Giveaway::Bands) evidence = "its values are bands of " + outcome;
    if (how == Giveaway::Gaps) evidence = "whether it is missing tells " + outcome;
    warnings.push_back({"outcome-leak",
                        text("Covariate ", inQuotes(name), " gives the outcome away: ", evidence,
                             ". Adjusting for it hides any effect. Leave it out, unless it was ",
                             "settled before the treatment."),
                        {},
                        {name}});
  }
  warnAboutPairs(table, innocent, warnings);
}

}  // namespace bnnw::internal
