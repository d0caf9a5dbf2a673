#include "inference/linear_draws.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "inference/multipliers.hpp"

namespace bnnw::internal {
namespace {

/// The sums of eight values under each choice of their signs. A set bit is a plus.
using SignedSums = std::array<Float4, 256>;

void tabulate(const Float4* values, SignedSums& sums) {
  sums[0] = Float4{};
  for (Size bit = 0; bit < 8; ++bit) sums[0] -= values[bit];
  for (Size bit = 0, known = 1; bit < 8; ++bit, known *= 2) {
    const Float4 step = 2.0F * values[bit];
    for (Size k = 0; k < known; ++k) sums[known + k] = sums[k] + step;
  }
}

/// For a matrix whose eigenvalues are real and not negative: the 16th root of the trace of its 16th
/// power, which is never too small, and at most a fifth too large for a curve's coefficients.
double largestEigenvalue(Matrix matrix) {
  double bound = 1;
  for (double root = 1;; root /= 2) {
    double trace = 0;
    for (Size k = 0; k < matrix.rows; ++k) trace += matrix[k][k];
    if (!(trace > 0 && trace < HUGE_VAL)) return trace == 0 ? 0 : HUGE_VAL;
    bound *= std::pow(trace, root);
    if (root == 1.0 / 16) return bound;
    for (double& entry : matrix.values) entry /= trace;
    matrix = multiply(matrix, matrix);
  }
}

}  // namespace

LinearDraws::LinearDraws(const Sampling& sampling, std::int64_t seed, VectorView estimate,
                         Size count)
    : sampling_(sampling), seed_(seed), draws_(count, estimate.size()) {
  for (Size draw = 0; draw < count; ++draw)
    std::copy(estimate.begin(), estimate.end(), draws_[draw]);
}

void LinearDraws::addCoefficient(const std::vector<float>& influence, double scale) {
  byUnit_.resize((sampling_.multipliers() / unitsInWord + 1) * unitsInWord);
  const Int4 isOwn = Int4{0, 1, 2, 3} == static_cast<std::int32_t>(scales_.size());
  Vector parts = sampling_.partsOf(influence.data());
  if (const Strata* strata = sampling_.strata()) strata->scaleForSigns(parts);
  for (Size unit = 0; unit < parts.size(); ++unit)
    byUnit_[unit] += isOwn ? splat(static_cast<float>(parts[unit])) : Float4{};
  scales_.push_back(scale);
  if (scales_.size() == 4) flush();
}

void LinearDraws::flush() {
  std::vector<Signs> streams;
  streams.reserve(draws_.rows);
  for (Size draw = 0; draw < draws_.rows; ++draw) streams.emplace_back(sampling_, seed_, draw);
  std::vector<Float4> sums(draws_.rows);
  std::vector<SignedSums> tables(unitsInWord / 8);
  for (Size first = 0; first < byUnit_.size(); first += unitsInWord) {
    for (Size k = 0; k < tables.size(); ++k) tabulate(&byUnit_[first + 8 * k], tables[k]);
    const SignedSums* table = tables.data();
    Float4* sum = sums.data();
    for (Signs& stream : streams) {
      const std::uint32_t bits = stream.next();
      *sum++ += (table[0][bits & 255U] + table[1][(bits >> 8U) & 255U]) +
                (table[2][(bits >> 16U) & 255U] + table[3][bits >> 24U]);
    }
  }
  for (Size draw = 0; draw < draws_.rows; ++draw) {
    for (Size k = 0; k < scales_.size(); ++k)
      draws_[draw][finished_ + k] += scales_[k] * sums[draw][k];
  }
  finished_ += scales_.size();
  scales_.clear();
  byUnit_.clear();
}

Matrix LinearDraws::finish() && {
  if (!scales_.empty()) flush();
  return std::move(draws_);
}

double linearError(const Matrix& linear, Size trusted, VectorView exact) {
  const Size size = linear.columns;
  // Differences from the first draw, in units of the largest, cannot overflow when squared.
  double largest = 0;
  for (Size at = size; at < trusted * size; ++at)
    largest = std::max(largest, std::abs(linear.values[at] - linear.values[at % size]));
  const auto gap = [&](const double* from, const double* to) {
    Vector own(size);
    for (Size k = 0; k < size; ++k) own[k] = (to[k] - from[k]) / largest;
    return own;
  };
  Matrix covariance(size, size);
  for (Size draw = 1; draw < trusted; ++draw) {
    const Vector step = gap(linear[draw - 1], linear[draw]);
    addOuterProduct(covariance, 0.5 / static_cast<double>(trusted - 1), step, step);
  }
  const Matrix precision = invertPositive(covariance);
  if (!(largest > 0)) return HUGE_VAL;
  Matrix misses(size, size);
  const Size draws = exact.size() / size;
  for (Size draw = 0; draw < draws; ++draw) {
    const Vector miss = gap(linear[draw], &exact[draw * size]);
    addOuterProduct(misses, 1 / static_cast<double>(draws), miss, miss);
  }
  return std::sqrt(largestEigenvalue(multiply(precision, misses)));
}

}  // namespace bnnw::internal
