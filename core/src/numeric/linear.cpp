#include "numeric/linear.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

using Dense = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

template <typename Values>
auto asEigen(Values& vector) {
  using Plain = std::conditional_t<std::is_const_v<Values>, const Eigen::VectorXd, Eigen::VectorXd>;
  return Eigen::Map<Plain>(vector.data(), static_cast<Eigen::Index>(vector.size()));
}

template <typename Values>
auto asDense(Values& matrix) {
  using Plain = std::conditional_t<std::is_const_v<Values>, const Dense, Dense>;
  return Eigen::Map<Plain>(matrix.values.data(), static_cast<Eigen::Index>(matrix.rows),
                           static_cast<Eigen::Index>(matrix.columns));
}

Matrix mirrored(Matrix lower) {
  for (Size i = 0; i < lower.rows; ++i) {
    for (Size j = 0; j < i; ++j) lower[j][i] = lower[i][j];
  }
  return lower;
}

}  // namespace

Vector multiply(const Matrix& matrix, const VectorView vector) {
  Vector product(matrix.rows);
  asEigen(product) = asDense(matrix).lazyProduct(asEigen(vector));
  return product;
}

Matrix multiply(const Matrix& left, const Matrix& right) {
  Matrix product(left.rows, right.columns);
  for (Size i = 0; i < left.rows; ++i) {
    for (Size k = 0; k < left.columns; ++k) {
      for (Size j = 0; j < right.columns; ++j) product[i][j] += left[i][k] * right[k][j];
    }
  }
  return product;
}

Vector combineRows(const Matrix& matrix, const VectorView vector) {
  Vector sums(matrix.columns);
  for (Size k = 0; k < vector.size(); ++k) {
    for (Size j = 0; j < sums.size(); ++j) sums[j] += vector[k] * matrix[k][j];
  }
  return sums;
}

Frame mixed(const Matrix& mixture, const Frame& inputs, bool transposed) {
  const std::vector<float> factors(mixture.values.begin(), mixture.values.end());
  Frame outputs(transposed ? mixture.columns : mixture.rows, inputs.rows);
  combine({factors.data(), outputs.columns, transposed ? 1 : mixture.columns,
           transposed ? mixture.columns : 1},
          columnsOf(inputs), outputs[0]);
  return outputs;
}

void addSandwich(Matrix& to, const Matrix& outer, const Matrix& inner) {
  const Matrix half = multiply(outer, inner);
  for (Size i = 0; i < outer.rows; ++i) {
    for (Size j = 0; j < outer.rows; ++j) to[i][j] += dot(half[i], {outer[j], outer.columns});
  }
}

void addMultiple(Vector& to, double factor, const VectorView values) {
  asEigen(to) += factor * asEigen(values);
}

void addOuterProduct(Matrix& to, double factor, const VectorView left, const VectorView right) {
  asDense(to).noalias() += (factor * asEigen(left)) * asEigen(right).transpose();
}

Matrix invertPositive(const Matrix& matrix, double* logDeterminant) {
  Matrix inverse = matrix;
  if (matrix.rows == 0) return inverse;
  Dense dense = asDense(matrix);
  dense.diagonal().array() += 1e-13 * dense.diagonal().array() + 1e-200;
  const auto factors = dense.ldlt();
  asDense(inverse) = factors.solve(Dense::Identity(dense.rows(), dense.cols()));
  for (Eigen::Index k = 0; logDeterminant != nullptr && k < dense.rows(); ++k)
    *logDeterminant += std::log(factors.vectorD()[k]);
  return inverse;
}

Pivots::Pivots(const Matrix& gram, Size most, double least) {
  most = std::min(most, gram.rows);
  // Each vector's coordinates along the orthonormal ones, and the same combinations by column.
  Matrix coordinates(gram.rows, padded(most));
  Matrix inverse(most, padded(most));
  Vector left(gram.rows);
  // The inner products may have been summed in single precision.
  for (Size j = 0; j < gram.rows; ++j) left[j] = gram[j][j] * (1 - 2e-5);
  for (Size k = 0; k < most; ++k) {
    const auto best = static_cast<Size>(std::max_element(left.begin(), left.end()) - left.begin());
    if (!(left[best] >= least)) break;
    chosen.push_back(static_cast<std::uint32_t>(best));
    added.push_back(left[best]);
    const double length = std::sqrt(left[best] + 4e-5 * gram[best][best]);
    const Vector own(coordinates[best], coordinates[best] + padded(k));
    for (Size j = 0; j <= k; ++j)
      inverse[j][k] = ((j == k ? 1 : 0) - paddedDot(own.data(), inverse[j], own.size())) / length;
    for (Size j = 0; j < gram.rows; ++j) {
      coordinates[j][k] =
          (gram[best][j] - paddedDot(own.data(), coordinates[j], own.size())) / length;
      left[j] -= coordinates[j][k] * coordinates[j][k];
    }
    left[best] = 0;
  }
  combinations = Matrix(chosen.size(), chosen.size());
  for (Size k = 0; k < chosen.size(); ++k) {
    for (Size j = 0; j <= k; ++j) combinations[k][j] = inverse[j][k];
  }
}

Matrix orthonormalCombinations(const Matrix& gram, VectorView tolerances) {
  const Size count = gram.rows;
  Matrix kept(0, count);
  for (Size k = 0; k < count; ++k) {
    Vector combination(count);
    combination[k] = 1;
    // The second pass removes what rounding left of the first.
    for (int pass = 0; pass < 2; ++pass) {
      const Vector overlaps = multiply(kept, multiply(gram, combination));
      for (Size i = 0; i < kept.rows; ++i) {
        for (Size j = 0; j < k; ++j) combination[j] -= overlaps[i] * kept[i][j];
      }
    }
    const double square = dot(combination.data(), multiply(gram, combination));
    if (!(square > tolerances[k] * tolerances[k] * gram[k][k])) continue;
    for (const double entry : combination) kept.values.push_back(entry / std::sqrt(square));
    ++kept.rows;
  }
  return kept;
}

Matrix weightedGram(const DoubleFrame& frame, const double* paddedWeights) {
  constexpr Size pieceLength = 256;
  Matrix gram(frame.columns, frame.columns);
  Vector weighted(pieceLength);
  for (Size at = 0; at < frame.stride(); at += pieceLength) {
    const Size length = std::min(pieceLength, frame.stride() - at);
    for (Size i = 0; i < frame.columns; ++i) {
      const double* left = frame[i] + at;
      multiplyInto(weighted.data(), paddedWeights + at, left, length);
      for (Size j = 0; j <= i; ++j) gram[i][j] += paddedDot(weighted.data(), frame[j] + at, length);
    }
  }
  return mirrored(std::move(gram));
}

Matrix weightedGram(const Frame& frame, const float* paddedWeights, Size known) {
  constexpr Size pieceLength = 256;
  constexpr Size strip = 4;
  Matrix gram(frame.columns, frame.columns);
  Frame weighted(strip, pieceLength);
  std::vector<float> products(strip * frame.columns);
  for (Size at = 0; at < frame.stride(); at += pieceLength) {
    const Size length = std::min(pieceLength, frame.stride() - at);
    for (Size first = known; first < frame.columns; first += strip) {
      const Size end = std::min(first + strip, frame.columns);
      for (Size i = first; i < end; ++i) {
        multiplyInto(weighted[i - first], paddedWeights + at, frame[i] + at, length);
      }
      dotProducts({weighted[0], end - first, pieceLength}, {frame[0] + at, end, frame.stride()},
                  length, products.data());
      for (Size i = first; i < end; ++i) {
        for (Size j = 0; j <= i; ++j) gram[i][j] += products[(i - first) * end + j];
      }
    }
  }
  return mirrored(std::move(gram));
}

}  // namespace bnnw::internal
