#include "estimator/workspace.hpp"

namespace bnnw::internal {

std::vector<float> CrossFit::weights() const {
  std::vector<float> all(analysis_.design.rows(), 1);
  if (analysis_.plan.recipe.weights == WeightSource::None) return all;
  for (Size fold = 0; fold < folds_.count(); ++fold) {
    const auto& own = analysis_.output<FoldWeights>({Work::Weights, 0, repeat_, fold}).values;
    for (Size i = 0; i < own.size(); ++i) all[folds_.rows(fold)[i]] = own[i];
  }
  return all;
}

Panel CrossFit::table(Size estimand, Size index) const {
  Panel all(analysis_.design.treatment.slots(), analysis_.design.rows());
  for (Size fold = 0; fold < folds_.count(); ++fold) {
    const Panel& own =
        analysis_.output<FoldTables>({Work::Learn, estimand, repeat_, fold}).tables.at(index);
    const Rows& rows = folds_.rows(fold);
    for (Size slot = 0; slot < all.columns; ++slot) {
      const float* from = own[slot];
      float* to = all[slot];
      for (Size i = 0; i < rows.size(); ++i) to[rows[i]] = from[i];
    }
  }
  return all;
}

}  // namespace bnnw::internal
