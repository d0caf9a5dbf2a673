#include "learn/effects/terms.hpp"

#include <utility>

namespace bnnw::internal {

Vector Modifiers::product(const EffectTerm& term, RowsView rows, double factor) const {
  Vector products(rows.size(), factor);
  for (Size k = 0; k < term.size; ++k) {
    const Shape& shape = shapes[term.shapes[k]];
    const std::uint8_t* binOf = columns[shape.modifier].binOf.data();
    for (Size i = 0; i < rows.size(); ++i) products[i] *= shape.values[binOf[rows[i]]];
  }
  return products;
}

Vector Modifiers::predict(const EffectTerms& terms, RowsView rows) const {
  Vector sums(rows.size());
  for (const EffectTerm& term : terms) addMultiple(sums, term.coefficient, product(term, rows, 1));
  return sums;
}

void addTerm(EffectTerms& terms, EffectTerm term) {
  for (Size k = 0; k < EffectTerm::maxShapes; ++k) {
    if (k >= term.size) term.shapes[k] = 0;
    for (Size later = k + 1; later < term.size; ++later) {
      if (term.shapes[later] < term.shapes[k]) std::swap(term.shapes[later], term.shapes[k]);
    }
  }
  for (EffectTerm& known : terms) {
    if (known.size != term.size || known.shapes != term.shapes) continue;
    known.coefficient += term.coefficient;
    return;
  }
  terms.push_back(term);
}

}  // namespace bnnw::internal
