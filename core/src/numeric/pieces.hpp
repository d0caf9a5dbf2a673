#pragma once

#include <vector>

#include "numeric/linear.hpp"

namespace bnnw::internal {

constexpr Size rowsInPiece = 256;

/// Some functions of a few hundred neighbouring rows.
template <typename Number>
struct BasicPiece {
  [[nodiscard]] bool isMixed() const { return mixing.rows > 0; }
  /// The columns' factors in a combination of the first functions.
  [[nodiscard]] std::vector<Number> factorsFor(VectorView coefficients) const;
  /// Adds the weighted sum of each of the first functions.
  void addSums(const Number* weights, Vector& sums) const;
  /// Adds the weighted sums of their products.
  void addGram(const Number* weights, Matrix& gram) const;

  BasicFrame<Number> columns;
  /// A row for each function, which combines the columns. Empty if they are the functions.
  Matrix mixing{};
};

/// Functions of many rows. Rows with nearly the same dose need only a few columns for any number of
/// functions of it, which saves most of a large sample's time and memory.
///
/// Arrays have an entry for each row, and are padded with zeros.
template <typename Number>
struct BasicPieces {
  BasicPieces() = default;
  BasicPieces(Size functionCount, Size rowCount) : functions(functionCount), rows(rowCount) {}
  explicit BasicPieces(const BasicFrame<Number>& whole);

  /// The weighted sum of each of the first `count` functions.
  [[nodiscard]] Vector sums(const Number* weights, Size count) const;
  /// The weighted sums of their products.
  [[nodiscard]] Matrix gram(const Number* weights) const;
  /// A combination of the first functions, for each row.
  [[nodiscard]] std::vector<Number> combined(VectorView coefficients) const;

  Size functions = 0;
  Size rows = 0;
  std::vector<BasicPiece<Number>> pieces;
};

using Piece = BasicPiece<float>;
using Pieces = BasicPieces<float>;
using DoublePieces = BasicPieces<double>;

}  // namespace bnnw::internal
