#pragma once

#include <span>
#include <vector>

#include "numeric/frame.hpp"

namespace bnnw::internal {

// Small dense algebra. Eigen does the work in linear.cpp, which keeps its compile time there.

using Vector = std::vector<double>;
using VectorView = std::span<const double>;

/// Stored row after row.
struct Matrix {
  Matrix() = default;
  Matrix(Size rowCount, Size columnCount)
      : rows(rowCount), columns(columnCount), values(rowCount * columnCount) {}

  double* operator[](Size row) { return values.data() + row * columns; }
  const double* operator[](Size row) const { return values.data() + row * columns; }

  Size rows = 0;
  Size columns = 0;
  Vector values;
};

inline double dot(const double* left, VectorView right) {
  double sum = 0;
  for (Size k = 0; k < right.size(); ++k) sum += left[k] * right[k];
  return sum;
}

Vector multiply(const Matrix& matrix, VectorView vector);
Matrix multiply(const Matrix& left, const Matrix& right);
/// vector' * matrix. Rows beyond the vector's length count for nothing.
Vector combineRows(const Matrix& matrix, VectorView vector);
/// A column for each row of `mixture`, or for each of its columns, which combines those of
/// `inputs`.
Frame mixed(const Matrix& mixture, const Frame& inputs, bool transposed = false);
/// Adds outer * inner * outer'.
void addSandwich(Matrix& to, const Matrix& outer, const Matrix& inner);

void addMultiple(Vector& to, double factor, VectorView values);
/// Adds factor * left * right'.
void addOuterProduct(Matrix& to, double factor, VectorView left, VectorView right);

/// The inverse of a positive semi-definite matrix, of which only the lower triangle is read.
/// A sliver of ridge keeps directions without curvature finite.
Matrix invertPositive(const Matrix& matrix, double* logDeterminant = nullptr);

/// The vectors that add most to the span of those before, in turn, by a pivoted Cholesky
/// factorisation of their inner products.
struct Pivots {
  /// It stops at `most`, or when no vector adds a squared length of `least`.
  Pivots(const Matrix& gram, Size most, double least);

  Rows chosen;
  /// The squared length that each added.
  Vector added;
  /// Row k combines the chosen vectors into the k-th orthonormal one.
  Matrix combinations;
};

/// Gram-Schmidt from inner products alone. Row k of the result combines the original vectors into
/// the k-th orthonormal one. A vector is skipped when the part of it outside the span of those
/// before is under its tolerance times its length.
Matrix orthonormalCombinations(const Matrix& gram, VectorView tolerances);

/// The sum over rows of weight * row * row'.
Matrix weightedGram(const DoubleFrame& frame, const double* paddedWeights);
/// The sums among the first `known` columns are left at zero.
Matrix weightedGram(const Frame& frame, const float* paddedWeights, Size known = 0);

}  // namespace bnnw::internal
