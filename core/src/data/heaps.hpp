#pragma once

#include "bnnw/sample.hpp"
#include "numeric/linear.hpp"

namespace bnnw::internal {

/// The doses that far more rows share than their neighbours do, such as a cap. Such rows often
/// differ in kind, and would bend the curve around them. `doses` ascend.
Vector findHeaps(const Sample& sample, const Vector& doses, Size minRows, bool sparesLowest);

}  // namespace bnnw::internal
