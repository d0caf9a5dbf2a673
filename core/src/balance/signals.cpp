#include "balance/signals.hpp"

#include "learn/regression/start.hpp"
#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// With many levels or outcomes, the first few stand for the rest.
constexpr Size maxTreatmentSignals = 3;
constexpr Size maxOutcomeSignals = 8;

/// Fits the first column of `values` to `columns` by least squares, weighted by the second. Takes
/// out the part that is due to the columns from `first` on.
void partialOut(Frame& values, const Frame& columns, Size first) {
  Matrix gram = weightedGram(columns, values[1]);
  // The products were summed in single precision.
  for (Size k = 0; k < gram.rows; ++k) gram[k][k] += 1e-5 * gram[k][k] + 1e-6;
  Matrix slopes(1, columns.columns);
  slopes.values = multiply(invertPositive(gram),
                           longDotProducts(columnsOf(columns), {values[0], 1, values.stride()}));
  std::fill_n(slopes[0], first, 0.0);
  addMultiple(values[0], -1.0F, mixed(slopes, columns)[0], values.stride());
  multiplyInto(values[0], values[0], values[1], values.stride());
}

}  // namespace

Signals::Signals(const std::vector<LearnedOutcome>& learned, Rows some, Random& random)
    : rows(std::move(some)), data_(learned[0].data) {
  const Treatment& treatment = data_.treatment;
  const Size middle = treatment.nearestSlot(treatment.inOrder(rows)[rows.size() / 2]);
  for (const LearnedOutcome& each :
       std::span(learned).first(std::min(learned.size(), maxOutcomeSignals))) {
    const Outcome& outcome = each.data.outcome;
    if (outcome.observedAmong(rows).size() < 2) continue;
    const Frame table = each.mean[meanTable];

    const auto untreated = [&](Size row) {
      return outcome.isObserved(row)
                 ? winsorise(outcome.standardised(row) - treatment.observed(table, row) +
                             table[middle][row])
                 : NAN;
    };
    add(untreated, random);
    all[outcomes_++].outOfFold.assign(table[middle], table[middle] + table.rows);
  }
  const Coding& coding = data_.coding;
  for (Size k = 0; k < std::min(coding.plain, maxTreatmentSignals); ++k) {
    // The last input of many levels is their order.
    const Size input =
        k + 1 == maxTreatmentSignals && !treatment.hasCurve() ? coding.inputs.rows - 1 : k;
    add([&](Size row) { return coding.observed(treatment, input, row); }, random);
  }
}

void Signals::add(const std::function<double(Size)>& valueAt, Random& random) {
  Frame values(2, rows.size());
  Problem problem{.usesTreatment = false, .isTempered = true, .isPlainInSample = true};
  for (Size i = 0; i < rows.size(); ++i) {
    const auto value = static_cast<float>(valueAt(rows[i]));
    if (std::isnan(value)) continue;
    values[0][i] = value;
    values[1][i] = 1;
    problem.rows.push_back(rows[i]);
    problem.labels.push_back(value);
  }
  const SmoothModel linear = fitStart(data_, problem, BoostingStart::Smooth, random);
  all.push_back(
      {std::move(values), linear.observed({data_, problem, allRows(data_.rows())}).values});
  levelSlopes.insert(linear.levelSlopes.begin(), linear.levelSlopes.end());
  // A search for terms is slow, and its few findings need few rows.
  const auto enough =
      static_cast<Size>(std::max(5000.0, 30 * std::sqrt(static_cast<double>(data_.rows()))));
  const Rows searched = subsample(problem.rows.size(), enough, random);
  problem = {gather(problem.rows, searched),
             gather(problem.labels, searched),
             Objective::Squared,
             false,
             {},
             true};
  for (const Term& term : fitStart(data_, problem, BoostingStart::Smooth, random).terms) {
    if (!term.first.readsCovariate() || term.isCovariate()) continue;
    terms.insert(term);
    // A curve that was found is only near the truth, so the covariate's other curves come with it.
    const Size shapes =
        term.isProduct() ? 0 : data_.covariates.profiles[term.first.index].shapes.rows;
    for (Size shape = 1; shape <= shapes && term.first.shape > 0; ++shape)
      terms.insert(Term{{Factor::Kind::Covariate, term.first.index, shape}});
  }
}

Frame Signals::regressors(std::initializer_list<const std::vector<float>*> fits) const {
  Frame columns(1, rows.size());
  std::fill_n(columns[0], columns.rows, 1.0F);
  for (const std::vector<float>* fit : fits) {
    if (!fit->empty()) std::copy_n(gather(*fit, rows).data(), rows.size(), columns.addColumn());
  }
  return columns;
}

Frame Signals::residuals(const Signal& signal, bool afterKernel) const {
  Frame values = signal.values;
  partialOut(
      values,
      afterKernel ? regressors({&signal.linear, &signal.kernel}) : regressors({&signal.linear}), 0);
  return values;
}

void Signals::removeEffects() {
  const Size inputs = data_.coding.inputs.rows;
  for (Size k = 0; k < outcomes_; ++k) {
    Frame columns = regressors(
        {&all[k].linear, &all[k].outOfFold, &all[k].kernel, &all[k].trees, &all[outcomes_].kernel});

    for (Size j = 0; j < inputs; ++j) {
      float* input = columns.addColumn();
      for (Size i = 0; i < rows.size(); ++i)
        input[i] = data_.coding.observed(data_.treatment, j, rows[i]);
    }
    partialOut(all[k].values, columns, columns.columns - inputs);
  }
}

}  // namespace bnnw::internal
