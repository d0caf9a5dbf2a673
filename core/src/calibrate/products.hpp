#pragma once

#include "calibrate/functions.hpp"
#include "numeric/pieces.hpp"

namespace bnnw::internal {

/// What the weights of some rows must balance: the functions of the dose, and each function times
/// the first of them.
struct Products {
  /// From those products, in that order, to orthonormal ones. Those that add too little are left
  /// out.
  Matrix combinations;
  Pieces orthonormal;
};

/// `doses`, `masses` and `scales` go with `rows`. The products are orthonormal under the masses,
/// and each is multiplied by its row's scale, if there are any.
Products orthonormalProducts(const Treatment& treatment, const Basis& basis, RowsView rows,
                             const Pieces& doses, const CalibrationFunctions& functions,
                             const std::vector<float>& masses, const std::vector<float>& scales);

}  // namespace bnnw::internal
