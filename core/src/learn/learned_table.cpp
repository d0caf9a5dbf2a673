#include "learn/learned_table.hpp"

#include "numeric/product.hpp"

namespace bnnw::internal {

LearnedTable::LearnedTable(std::vector<Part> parts)
    : parts_(std::move(parts)), offsets_(parts_[0].values->columns) {}

Size LearnedTable::rows() const {
  Size count = whole_.rows;
  for (const Part& part : parts_) count += part.rows.size();
  return count;
}

void LearnedTable::subtract(Size column, float constant) {
  if (!parts_.empty()) {
    offsets_[column] += constant;
    return;
  }
  float* values = whole_[column];
  for (Size row = 0; row < whole_.rows; ++row) values[row] -= constant;
}

std::vector<float> LearnedTable::observed(const Treatment& treatment, RowsView some) const {
  std::vector<float> values(parts_.empty() ? some.size() : rows());
  if (parts_.empty()) {
    for (Size i = 0; i < some.size(); ++i) values[i] = treatment.observed(whole_, some[i]);
    return values;
  }
  for (const Part& part : parts_) {
    const float* first = part.values->values.data();
    const Size stride = part.values->stride();
    for (Size i = 0; i < part.rows.size(); ++i) {
      values[part.rows[i]] = treatment.interpolate(
          part.rows[i], [&](Size slot) { return first[slot * stride + i] - offsets_[slot]; });
    }
  }
  return gather(values, some);
}

Matrix LearnedTable::sums(const Frame& masses) const {
  Matrix all(masses.columns, columns());
  if (parts_.empty()) all.values = longDotProducts(columnsOf(masses), columnsOf(whole_));
  for (const Part& part : parts_) {
    Frame own(masses.columns, part.rows.size());
    for (Size k = 0; k < own.columns; ++k) {
      const float* from = masses[k];
      float* to = own[k];
      for (Size i = 0; i < own.rows; ++i) to[i] = from[part.rows[i]];
      const double mass = longSum(to, own.stride());
      for (Size slot = 0; slot < columns(); ++slot) all[k][slot] -= mass * offsets_[slot];
    }
    addMultiple(all.values, 1, longDotProducts(columnsOf(own), columnsOf(*part.values)));
  }
  return all;
}

std::vector<float> LearnedTable::combined(VectorView factors) const {
  const std::vector<float> rounded(factors.begin(), factors.end());
  const Mixture mixture{rounded.data(), 1, 0, 1};
  std::vector<float> values(padded(rows()));
  if (parts_.empty()) combine(mixture, columnsOf(whole_), values.data());
  float offset = 0;
  for (Size slot = 0; slot < columns(); ++slot) offset += rounded[slot] * offsets_[slot];
  for (const Part& part : parts_) {
    std::vector<float> own(part.values->stride());
    combine(mixture, columnsOf(*part.values), own.data());
    for (Size i = 0; i < part.rows.size(); ++i) values[part.rows[i]] = own[i] - offset;
  }
  return values;
}

}  // namespace bnnw::internal
