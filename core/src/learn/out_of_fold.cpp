#include "learn/out_of_fold.hpp"

#include <algorithm>

#include "data/text.hpp"

namespace bnnw::internal {
namespace {

const Frame& tableNamed(const FoldTables& tables, std::string_view name) {
  for (const NamedTable& each : tables) {
    if (each.name == name) return each.table;
  }
  refuse("internal", "Nothing named ", std::string(name), " was learned.");
}

}  // namespace

bool OutOfFold::has(std::string_view name) const {
  return !empty() && std::any_of(parts_[0]->begin(), parts_[0]->end(),
                                 [&](const NamedTable& each) { return each.name == name; });
}

LearnedTable OutOfFold::table(std::string_view name) const {
  // A copy makes each draw a little faster.
  constexpr Size maxCopiedCells = 2'000'000;
  const Size cells = tableNamed(*parts_.at(0), name).columns * folds_.sampleRows();
  if (cells <= maxCopiedCells || !rows_.empty()) return (*this)[name];
  std::vector<LearnedTable::Part> own;
  own.reserve(parts_.size());
  for (Size fold = 0; fold < parts_.size(); ++fold)
    own.push_back({{parts_[fold], &tableNamed(*parts_[fold], name)}, folds_.rows(fold)});
  return LearnedTable(std::move(own));
}

Frame OutOfFold::operator[](std::string_view name) const {
  Frame all(tableNamed(*parts_.at(0), name).columns, folds_.sampleRows());
  for (Size fold = 0; fold < parts_.size(); ++fold) {
    const Frame& own = tableNamed(*parts_[fold], name);
    const Rows& rows = folds_.rows(fold);
    for (Size slot = 0; slot < all.columns; ++slot) {
      const float* from = own[slot];
      float* to = all[slot];
      for (Size i = 0; i < rows.size(); ++i) to[rows[i]] = from[i];
    }
  }
  if (rows_.empty()) return all;
  return gatherRows(all, rows_);
}

}  // namespace bnnw::internal
