#include "balance/dictionary.hpp"

#include <map>

#include "balance/kernel_features.hpp"
#include "balance/treatment_rules.hpp"
#include "balance/tree_fits.hpp"
#include "numeric/sorting.hpp"

namespace bnnw::internal {
namespace {

/// With fewer independent treatments than this, learners would find little but noise.
constexpr double minAssignments = 200;
constexpr Size maxLearnedRows = 30'000;
/// See `TreeFits::evidenceIn`. Where the network has found it all, chance stays under about 1.1.
constexpr double minTreeEvidence = 1.2;

/// What sparse regressions found: curves, steps, products, and slopes that differ by level.
void addTerms(const Dataset& data, const Signals& signals, Dictionary& dictionary) {
  constexpr Size minRowsPerSlope = 20;
  constexpr Size maxCellsInAll = 10 * Dictionary::maxCells;
  const Covariates& covariates = data.covariates;
  const Rows rows = allRows(data.rows());
  std::map<std::pair<FeatureKind, std::vector<std::string>>, int> counts;
  for (const Term& term : signals.terms) {
    if (dictionary.features.values.size() > maxCellsInAll) break;
    TermReader{data, {}, rows}.read(term, dictionary.add(0.6));
    const bool isStep = (term.isProduct() ? term.second : term.first).kind == Factor::Kind::Window;
    const std::string& first = covariates.names[term.first.index];
    if (term.isProduct()) {
      const auto [low, high] = std::minmax(first, covariates.names[term.second.index]);
      ++counts[{isStep ? FeatureKind::Corner : FeatureKind::Product, {low, high}}];
    } else {
      ++counts[{isStep ? FeatureKind::Threshold : FeatureKind::Curve, {first}}];
    }
  }
  std::vector<float> values(rows.size());
  for (const auto& [index, column] : signals.levelSlopes) {
    const Grouping& category = *covariates.learnedCategories()[index];
    const Size first = dictionary.features.columns;
    // Other slopes are left to the outcome's learner.
    if ((first + category.levels()) * rows.size() > Dictionary::maxCells ||
        category.levels() * minRowsPerSlope > rows.size())
      continue;
    for (Size level = 0; level < category.levels(); ++level) dictionary.add(1);
    covariates.columns[column].readWinsorised(rows, values.data());
    for (const auto row : rows)
      dictionary.features[first + category.levelOf[row]][row] = values[row];
    counts[{FeatureKind::Slopes, {category.name, covariates.names[column]}}] =
        static_cast<int>(category.levels());
  }
  for (const auto& [key, count] : counts)
    dictionary.description.push_back({key.first, key.second, count});
}

/// An outcome may bend along its own linear fit, in a way that no few covariates would show.
void addCurvesOfFit(std::vector<float> fit, Size rows, Dictionary& dictionary) {
  const Scaling scaling = Scaling::of(Vector(fit.data(), fit.data() + rows));
  for (float& value : fit) value = static_cast<float>(scaling(value));
  const BinnedColumn column = binColumn(fit.data(), rows, 255);
  const Matrix shapes = BinProfile(fit.data(), column).shapes;
  for (Size shape = 0; shape < shapes.rows && (shape + 1) * rows <= Dictionary::maxCells; ++shape) {
    float* values = dictionary.add(0.6);
    for (Size row = 0; row < rows; ++row)
      values[row] = static_cast<float>(shapes[shape][column.binOf[row]]);
  }
}

/// Adds the trees' fit of each outcome that has none, if they find more than the network did.
void addTreeFits(TreeFits trees, Signals& signals, Dictionary& dictionary) {
  constexpr Size maxTrees = 60;
  // A fit is one feature that stands for many, and must not be let go with the rest.
  constexpr double emphasis = 10;
  const Size before = dictionary.features.columns;
  for (Signals::Signal& outcome : signals.outcomes()) {
    if (!outcome.trees.empty() ||
        !(trees.evidenceIn(signals.residuals(outcome, true)) > minTreeEvidence))
      continue;

    // The first pass only brings the effect nearer.
    for (int pass = 0; pass < 2; ++pass) {
      if (pass > 0) signals.removeEffects();
      outcome.trees = trees.fit(signals.residuals(outcome), maxTrees);
    }
    // Beside the out-of-fold mean, the fit counts only for what it adds to that. Alone it would
    // overshoot where that mean is good. The treatment's own fits would undo it, and stay out.
    for (const auto* fit : {&outcome.trees, &outcome.linear, &outcome.outOfFold})
      std::copy_n(fit->data(), dictionary.features.rows, dictionary.add(emphasis));
  }
  dictionary.describe(FeatureKind::Trees, dictionary.features.columns - before, trees.gains,
                      trees.inputs().sources());
}

}  // namespace

void Dictionary::describe(FeatureKind kind, Size count, const Vector& shares,
                          const std::vector<std::string>& names) {
  if (count == 0) return;
  std::vector<std::string> used;
  for (const auto k : descendingOrder(shares)) {
    if (shares[k] > 0.08 * sum(shares) && !names[k].empty() &&
        std::find(used.begin(), used.end(), names[k]) == used.end())
      used.push_back(names[k]);
  }
  description.push_back({kind, used, static_cast<int>(count)});
}

Dictionary Dictionary::within(RowsView rows) const {
  return {gatherRows(features, rows), emphases};
}

Dictionary learnDictionary(const std::vector<LearnedOutcome>& outcomes, Random& random) {
  const Dataset& data = outcomes[0].data;
  if (!data.settings.tuning.balance.search || data.covariates.count() == 0 ||
      static_cast<double>(data.rows()) < minAssignments * data.rowsPerAssignment())
    return {};
  Dictionary dictionary{Frame(0, data.rows())};
  Signals signals(outcomes, subsample(data.rows(), maxLearnedRows, random), random);
  addTerms(data, signals, dictionary);
  const Size terms = dictionary.features.columns;
  for (const Signals::Signal& outcome : signals.outcomes())
    addCurvesOfFit(outcome.linear, data.rows(), dictionary);
  dictionary.describe(FeatureKind::Score, dictionary.features.columns - terms, {}, {});

  // A few trees tell which columns matter.
  constexpr Size scoutingTrees = 10;
  TreeFits scouts(data, signals.rows, random);
  for (Signals::Signal& signal : signals.all)
    signal.trees = scouts.fit(signals.residuals(signal), scoutingTrees);
  dictionary.importance = scouts.gains;
  dictionary.importance.resize(data.covariates.count());
  signals.removeEffects();

  const std::vector<BinnedColumn> oblique = addKernelFeatures(data, signals, dictionary, random);
  signals.removeEffects();
  for (Signals::Signal& signal : signals.all) signal.trees.clear();
  addTreeFits({data, signals.rows, random}, signals, dictionary);
  if (!oblique.empty()) addTreeFits({data, signals.rows, random, oblique}, signals, dictionary);
  addTreatmentRules(data, dictionary, random);
  return dictionary;
}

}  // namespace bnnw::internal
