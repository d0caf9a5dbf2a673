#pragma once

#include <memory>
#include <string>
#include <vector>

#include "data/treatment.hpp"
#include "numeric/pieces.hpp"

namespace bnnw::internal {

/// The functions b(t) whose combination is one arm's response, under the link. The first is 1.
///
/// Calibration needs more functions than the fit does, so a basis is the start of a longer list.
class Basis {
 public:
  static constexpr Size maxFunctions = 32;

  Basis() = default;
  Basis(const Basis&) = delete;
  Basis& operator=(const Basis&) = delete;
  virtual ~Basis() = default;

  /// How many of the list span b (order 1), or stand for the products b b' (order 2).
  [[nodiscard]] virtual Size span(Size order) const = 0;
  /// Whether order 2 holds those products exactly.
  [[nodiscard]] virtual bool spansProducts() const { return true; }
  /// As `span`, for a function that matters little, where a basis is too long to balance it all.
  [[nodiscard]] virtual Size shortSpan(Size order) const { return span(order); }
  /// How many of the first functions a logit or probit fit leaves wholly unshrunk.
  [[nodiscard]] virtual Size freeFunctions() const { return size(); }
  /// Writes the derivatives of b.
  virtual void differentiate(double dose, double* values) const = 0;
  /// Writes the first `count` of the list.
  virtual void evaluate(double dose, Size count, double* values) const = 0;

  /// Coefficients as users see them, and their names.
  [[nodiscard]] virtual Vector terms(VectorView coefficients) const = 0;
  [[nodiscard]] virtual std::vector<std::string> termNames(const Treatment& treatment,
                                                           const Arm& arm) const = 0;

  [[nodiscard]] Size size() const { return span(1); }
  /// A column for each of the first `count` of the list, and a row for each dose.
  [[nodiscard]] DoubleFrame frame(VectorView doses, Size count) const;
  /// The same for some of the doses. Over a piece whose doses are so close that every function is
  /// within `tolerance` of a line, or of a cubic, those stand for them.
  template <typename Number>
  [[nodiscard]] BasicPieces<Number> pieces(VectorView doses, RowsView rows, Size count,
                                           double tolerance) const;
  [[nodiscard]] double combine(VectorView coefficients, double dose) const;
  [[nodiscard]] double slope(VectorView coefficients, double dose) const;
};

/// The constant, for a level or an atom.
std::shared_ptr<const Basis> levelBasis();
/// Polynomials that are orthonormal over `doses`.
std::shared_ptr<const Basis> polynomialBasis(VectorView doses, Size degree);

}  // namespace bnnw::internal
