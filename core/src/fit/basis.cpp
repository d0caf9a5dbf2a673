#include "fit/basis.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bnnw::internal {
namespace {

/// Lagrange's polynomial for one of `nodes` evenly spaced places from 0 to 1.
double lagrange(Size nodes, Size node, double place) {
  if (nodes == 2) return node == 0 ? 1 - place : place;
  double value = 1;
  for (Size other = 0; other < nodes; ++other) {
    if (other == node) continue;
    value *= (place * static_cast<double>(nodes - 1) - static_cast<double>(other)) /
             (static_cast<double>(node) - static_cast<double>(other));
  }
  return value;
}

/// Each function's values at `nodes` even doses from `low` to `high`. Empty unless the polynomial
/// through them stays near the function.
Matrix valuesAtNodes(const Basis& basis, std::pair<double, double> range, Size count, Size nodes,
                     double tolerance) {
  std::array<double, Basis::maxFunctions> values{};
  const auto evaluateAt = [&](double place) {
    basis.evaluate(range.first + place * (range.second - range.first), count, values.data());
  };
  Matrix atNodes(count, nodes);
  for (Size node = 0; node < nodes; ++node) {
    evaluateAt(static_cast<double>(node) / static_cast<double>(nodes - 1));
    for (Size k = 0; k < count; ++k) atNodes[k][node] = values[k];
  }
  // On a skewed dose, several knots may lie close to either end.
  for (const double place : {0.5, 0.15, 0.85, 0.02, 0.98}) {
    evaluateAt(place);
    for (Size node = 0; node < nodes; ++node) {
      const double share = lagrange(nodes, node, place);
      for (Size k = 0; k < count; ++k) values[k] -= share * atNodes[k][node];
    }
    for (Size k = 0; k < count; ++k) {
      if (!(std::abs(values[k]) <= tolerance)) return {};
    }
  }
  return atNodes;
}

}  // namespace

template <typename Number>
BasicPieces<Number> Basis::pieces(VectorView doses, RowsView rows, Size count,
                                  double tolerance) const {
  BasicPieces<Number> all(count, rows.size());
  all.pieces.reserve(rows.size() / rowsInPiece + 1);
  std::array<double, maxFunctions> values{};
  for (Size first = 0; first < rows.size(); first += rowsInPiece) {
    BasicPiece<Number>& piece = all.pieces.emplace_back();
    const Size length = std::min(rowsInPiece, rows.size() - first);
    if (count == 1) {
      piece.columns = BasicFrame<Number>(1, length);
      std::fill_n(piece.columns[0], length, Number{1});
      continue;
    }
    const Vector own = gather(doses, rows.subspan(first, length));
    const auto range = rangeOf(own);
    for (const Size nodes : {2, 4}) {
      if (!piece.isMixed() && count >= 2 * nodes - 1)
        piece.mixing = valuesAtNodes(*this, range, count, nodes, tolerance);
    }
    const Size nodes = piece.mixing.columns;
    piece.columns = BasicFrame<Number>(piece.isMixed() ? nodes : count, length);
    if (piece.isMixed()) {
      const double width = range.second > range.first ? range.second - range.first : 1;
      for (Size i = 0; i < length; ++i) {
        const double place = (own[i] - range.first) / width;
        for (Size node = 0; node < nodes; ++node)
          piece.columns[node][i] = static_cast<Number>(lagrange(nodes, node, place));
      }
      continue;
    }
    for (Size i = 0; i < length; ++i) {
      evaluate(own[i], count, values.data());
      for (Size k = 0; k < count; ++k) piece.columns[k][i] = static_cast<Number>(values[k]);
    }
  }
  return all;
}

template Pieces Basis::pieces(VectorView, RowsView, Size, double) const;
template DoublePieces Basis::pieces(VectorView, RowsView, Size, double) const;

DoubleFrame Basis::frame(VectorView doses, Size count) const {
  DoubleFrame columns(count, doses.size());
  Vector values(count);
  for (Size i = 0; i < doses.size(); ++i) {
    evaluate(doses[i], count, values.data());
    for (Size k = 0; k < count; ++k) columns[k][i] = values[k];
  }
  return columns;
}

double Basis::slope(VectorView coefficients, double dose) const {
  std::array<double, maxFunctions> values{};
  differentiate(dose, values.data());
  return dot(values.data(), coefficients);
}

double Basis::combine(VectorView coefficients, double dose) const {
  std::array<double, maxFunctions> values{};
  evaluate(dose, coefficients.size(), values.data());
  return dot(values.data(), coefficients);
}

}  // namespace bnnw::internal
