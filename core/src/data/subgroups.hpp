#pragma once

#include <string>
#include <vector>

#include "bnnw/options.hpp"
#include "bnnw/sample.hpp"
#include "numeric/frame.hpp"

namespace bnnw::internal {

/// A subgroup is any population within some rows. It gets a dataset of those rows alone, so that
/// its balance, calibration and fit take time in proportion to its size.
struct Subgroup {
  std::string column;
  std::string label;
  Rows rows;
};

/// Column after column, in their natural order, with the missing last. Empty groups are left out.
/// Throws `Error` for a column that cannot make groups.
std::vector<Subgroup> findSubgroups(const Sample& sample, const std::vector<Subgrouping>& columns);

}  // namespace bnnw::internal
