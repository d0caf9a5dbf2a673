#pragma once

#include "numeric/linear.hpp"

namespace bnnw::internal {

Vector sorted(VectorView values);
/// The positions of `keys` in ascending order; ties keep their order.
Rows ascendingOrder(VectorView keys);

inline Rows descendingOrder(Vector keys) {
  for (double& key : keys) key = -key;
  return ascendingOrder(keys);
}

}  // namespace bnnw::internal
