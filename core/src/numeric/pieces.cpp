#include "numeric/pieces.hpp"

#include <algorithm>
#include <array>

#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

/// Calls `take(column, sum)` for the first `count` columns.
void sumColumns(const Frame& columns, Size count, const float* weights, const auto& take) {
  std::array<float, 64> sums;
  for (Size first = 0; first < count; first += sums.size()) {
    const Size some = std::min(sums.size(), count - first);
    dotProducts({columns[first], some, columns.stride()}, {weights, 1, 0}, columns.stride(),
                sums.data());
    for (Size k = 0; k < some; ++k) take(first + k, sums[k]);
  }
}

void sumColumns(const DoubleFrame& columns, Size count, const double* weights, const auto& take) {
  for (Size k = 0; k < count; ++k) take(k, paddedDot(weights, columns[k], columns.stride()));
}

}  // namespace

template <typename Number>
std::vector<Number> BasicPiece<Number>::factorsFor(VectorView coefficients) const {
  if (!isMixed()) return {coefficients.begin(), coefficients.end()};
  const Vector factors = combineRows(mixing, coefficients);
  return {factors.begin(), factors.end()};
}

template <typename Number>
void BasicPiece<Number>::addSums(const Number* weights, Vector& sums) const {
  if (!isMixed()) {
    sumColumns(columns, sums.size(), weights, [&](Size k, double sum) { sums[k] += sum; });
    return;
  }
  sumColumns(columns, columns.columns, weights, [&](Size column, double sum) {
    for (Size k = 0; k < sums.size(); ++k) sums[k] += mixing[k][column] * sum;
  });
}

template <typename Number>
void BasicPiece<Number>::addGram(const Number* weights, Matrix& gram) const {
  const Matrix own = weightedGram(columns, weights);
  if (isMixed()) {
    addSandwich(gram, mixing, own);
  } else {
    addMultiple(gram.values, 1, own.values);
  }
}

template <typename Number>
BasicPieces<Number>::BasicPieces(const BasicFrame<Number>& whole)
    : functions(whole.columns), rows(whole.rows) {
  for (Size first = 0; first < rows; first += rowsInPiece) {
    BasicFrame<Number> own(functions, std::min(rowsInPiece, rows - first));
    for (Size k = 0; k < functions; ++k) std::copy_n(whole[k] + first, own.rows, own[k]);
    pieces.push_back({std::move(own)});
  }
}

template <typename Number>
Vector BasicPieces<Number>::sums(const Number* weights, Size count) const {
  Vector all(count);
  for (Size k = 0; k < pieces.size(); ++k) pieces[k].addSums(weights + k * rowsInPiece, all);
  return all;
}

template <typename Number>
Matrix BasicPieces<Number>::gram(const Number* weights) const {
  Matrix all(functions, functions);
  for (Size k = 0; k < pieces.size(); ++k) pieces[k].addGram(weights + k * rowsInPiece, all);
  return all;
}

template <typename Number>
std::vector<Number> BasicPieces<Number>::combined(VectorView coefficients) const {
  std::vector<Number> values(padded(rows));
  for (Size k = 0; k < pieces.size(); ++k) {
    const BasicFrame<Number>& columns = pieces[k].columns;
    const std::vector<Number> factors = pieces[k].factorsFor(coefficients);
    for (Size j = 0; j < factors.size(); ++j)
      addMultiple(&values[k * rowsInPiece], factors[j], columns[j], columns.stride());
  }
  return values;
}

template struct BasicPiece<float>;
template struct BasicPiece<double>;
template struct BasicPieces<float>;
template struct BasicPieces<double>;

}  // namespace bnnw::internal
