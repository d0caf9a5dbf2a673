#include "fit/spline.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace bnnw::internal {

Vector splineKnots(const Vector& doses, Size count) {
  // Harrell's places: 5% of the doses lie beyond an outer knot of few, and 2.5% beyond one of
  // seven.
  const double tail = std::min(0.05, 0.175 / static_cast<double>(count));
  // Knots nearer than this share of the range would make the equations singular.
  const double minGap = 1e-7 * (sortedQuantile(doses, 1 - tail) - sortedQuantile(doses, tail));
  Vector knots;
  for (Size k = 0; k < count; ++k) {
    const double level =
        tail + (1 - 2 * tail) * static_cast<double>(k) / static_cast<double>(count - 1);
    const double knot =
        doses[static_cast<Size>(std::lround(level * static_cast<double>(doses.size() - 1)))];
    if (knots.empty() || knot - knots.back() > std::max(minGap, 1e-150)) knots.push_back(knot);
  }
  return knots.size() > 1 ? knots : Vector{doses.front(), doses.back()};
}

SplineBasis::SplineBasis(VectorView doses, VectorView weights, Vector knots, Size degree)
    : knots_(std::move(knots)),
      heights_(knots_.size(), knots_.size()),
      bends_(heights_),
      polynomial_(polynomialBasis(doses, degree)) {
  const Size last = knots_.size() - 1;
  for (Size knot = 0; knot <= last; ++knot) {
    for (Size k = 0; k <= last; ++k)
      heights_[knot][k] =
          std::cos(std::numbers::pi * static_cast<double>(k * knot) / static_cast<double>(last));
    heights_[knot][1] = (knots_[knot] - knots_[last / 2]) / (knots_[last] - knots_[0]);
  }
  findBends();
  orthonormalise(doses, weights);
}

void SplineBasis::findBends() {
  const Size inner = knots_.size() - 2;
  const auto gap = [&](Size knot) {
    return (knots_[knot + 1] - knots_[knot]) / (knots_.back() - knots_[0]);
  };
  Matrix system(inner, inner);
  for (Size i = 0; i < inner; ++i) {
    system[i][i] = (gap(i) + gap(i + 1)) / 3;
    if (i > 0) system[i][i - 1] = gap(i) / 6;
  }
  const Matrix inverse = invertPositive(system);
  for (Size k = 2; k < heights_.columns; ++k) {
    Vector turns(inner);
    for (Size i = 0; i < inner; ++i)
      turns[i] = (heights_[i + 2][k] - heights_[i + 1][k]) / gap(i + 1) -
                 (heights_[i + 1][k] - heights_[i][k]) / gap(i);
    const Vector bends = multiply(inverse, turns);
    for (Size i = 0; i < inner; ++i) bends_[i + 1][k] = bends[i];
  }
}

void SplineBasis::orthonormalise(VectorView doses, VectorView weights) {
  const Size count = knots_.size();
  const Size powers = polynomial_->size();
  // The products of the splines and the polynomials, a piece of the rows at a time.
  constexpr Size pieceLength = 256;
  Matrix gram(count + powers, count + powers);
  DoubleFrame piece(gram.rows, pieceLength);
  Vector values(gram.rows);
  const double total = sum(weights);
  for (Size first = 0; first < doses.size(); first += pieceLength) {
    Vector shares(pieceLength);
    for (Size i = 0; i < std::min(pieceLength, doses.size() - first); ++i) {
      shares[i] = weights[first + i] / total;
      apply(mixAt(doses[first + i], false), count, values.data());
      polynomial_->evaluate(doses[first + i], powers, &values[count]);
      for (Size k = 0; k < gram.rows; ++k) piece[k][i] = values[k];
    }
    addMultiple(gram.values, 1, weightedGram(piece, shares.data()).values);
  }
  Vector tolerances(count, 1e-6);
  tolerances.resize(gram.rows, INFINITY);
  const Matrix combinations = orthonormalCombinations(gram, tolerances);
  for (Matrix* table : {&heights_, &bends_}) {
    Matrix combined(count, combinations.rows);
    for (Size knot = 0; knot < count; ++knot) {
      for (Size k = 0; k < combined.columns; ++k)
        combined[knot][k] = dot(combinations[k], {(*table)[knot], count});
    }
    *table = std::move(combined);
  }

  images_ = Matrix(powers, combinations.rows);
  for (Size j = 0; j < powers; ++j) {
    for (Size k = 0; k < images_.columns; ++k)
      images_[j][k] = dot(combinations[k], {gram[count + j], count});
  }
  Matrix normal(powers, powers);
  for (Size j = 0; j < powers; ++j) {
    for (Size i = 0; i <= j; ++i) normal[j][i] = dot(images_[j], {images_[i], images_.columns});
    // A power that the spline cannot see at all is then 0.
    normal[j][j] += 1e-10;
  }
  toPolynomial_ = invertPositive(normal);
}

SplineBasis::Mix SplineBasis::mixAt(double dose, bool ofSlope) const {
  const auto above = std::upper_bound(knots_.begin() + 1, knots_.end() - 1, dose);
  const auto knot = static_cast<Size>(above - knots_.begin()) - 1;
  const double gap = knots_[knot + 1] - knots_[knot];
  const double bendScale = square(gap / (knots_.back() - knots_[0])) / 6;
  const double place = (dose - knots_[knot]) / gap;
  const double high = std::clamp(place, 0.0, 1.0);
  const double low = 1 - high;
  const double lowTurn = (1 - 3 * low * low) * bendScale;
  const double highTurn = (3 * high * high - 1) * bendScale;
  if (ofSlope) return {knot, -1 / gap, 1 / gap, lowTurn / gap, highTurn / gap};
  const double beyond = place - high;
  return {knot, 1 - place, place, (low * low - 1) * low * bendScale + beyond * lowTurn,
          (high * high - 1) * high * bendScale + beyond * highTurn};
}

void SplineBasis::apply(const Mix& mix, Size count, double* values) const {
  for (Size k = 0; k < count; ++k) {
    values[k] = mix.lowHeight * heights_[mix.knot][k] + mix.highHeight * heights_[mix.knot + 1][k] +
                mix.lowBend * bends_[mix.knot][k] + mix.highBend * bends_[mix.knot + 1][k];
  }
}

void SplineBasis::evaluate(double dose, Size count, double* values) const {
  apply(mixAt(dose, false), count, values);
  values[0] = 1;
}

void SplineBasis::differentiate(double dose, double* values) const {
  apply(mixAt(dose, true), size(), values);
  values[0] = 0;
}

Vector SplineBasis::terms(VectorView coefficients) const {
  return polynomial_->terms(multiply(toPolynomial_, multiply(images_, coefficients)));
}

std::vector<std::string> SplineBasis::termNames(const Treatment& treatment, const Arm& arm) const {
  return polynomial_->termNames(treatment, arm);
}

Matrix SplineBasis::departuresFrom(Size degree) const {
  // What is left of each unit vector, after the images and those before it.
  Matrix vectors(degree + 1 + size(), size());
  std::copy_n(images_.values.begin(), (degree + 1) * size(), vectors.values.begin());
  for (Size k = 0; k < size(); ++k) vectors[degree + 1 + k][k] = 1;
  Matrix gram(vectors.rows, vectors.rows);
  for (Size i = 0; i < gram.rows; ++i) {
    for (Size j = 0; j < gram.rows; ++j) gram[i][j] = dot(vectors[i], {vectors[j], size()});
  }
  const Matrix combinations = orthonormalCombinations(gram, Vector(gram.rows, 1e-4));
  Matrix departures(combinations.rows - std::min(combinations.rows, degree + 1), size());
  for (Size row = 0; row < departures.rows; ++row) {
    for (Size i = 0; i < vectors.rows; ++i) {
      for (Size k = 0; k < size(); ++k)
        departures[row][k] += combinations[degree + 1 + row][i] * vectors[i][k];
    }
  }
  return departures;
}

}  // namespace bnnw::internal
