#include "studies/targeting/model.hpp"

#include "studies/targeting/ranking.hpp"

namespace bnnw::internal {

Vector variationByModifier(const TargetingRequest& request, const EffectTerms& terms) {
  const Modifiers& modifiers = request.modifiers;
  const Rows rows = probeRows(request.data);
  Rows swapped = rows;
  for (Size i = 0; i < rows.size(); ++i) swapped[i] = rows[(i + 1) % rows.size()];
  Vector variation;
  for (Size column = 0; column < modifiers.columns.size(); ++column) {
    Vector changes(rows.size());
    for (const EffectTerm& term : terms) {
      std::array<EffectTerm, 2> parts{};
      auto& [rest, own] = parts;
      for (Size k = 0; k < term.size; ++k) {
        EffectTerm& part = modifiers.shapes[term.shapes[k]].modifier == column ? own : rest;
        part.shapes[part.size++] = term.shapes[k];
      }
      if (own.size == 0) continue;
      const Vector others = modifiers.product(rest, rows, term.coefficient);
      Vector change = modifiers.product(own, rows, 1);
      addMultiple(change, -1, modifiers.product(own, swapped, 1));
      for (Size i = 0; i < rows.size(); ++i) changes[i] += others[i] * change[i];
    }
    variation.push_back(dot(changes.data(), changes));
  }
  return variation;
}

void describeModels(const TargetingRequest& request, const std::vector<EffectTerms>& models,
                    Targeting& found) {
  const Modifiers& modifiers = request.modifiers;
  EffectModel& saved = found.model;
  for (const Modifier& column : modifiers.columns) saved.columns.push_back(column);
  std::vector<int> factorOf(modifiers.shapes.size(), -1);
  for (Size level = 0; level < models.size(); ++level) {
    for (const EffectTerm& term : models[level]) {
      saved.terms.push_back({request.levels[level], term.coefficient});
      for (Size k = 0; k < term.size; ++k) {
        const Shape& shape = modifiers.shapes[term.shapes[k]];
        int& factor = factorOf[term.shapes[k]];
        if (factor < 0) {
          factor = static_cast<int>(saved.factors.size());
          saved.factors.push_back(
              {static_cast<int>(shape.modifier), {shape.values.begin(), shape.values.end()}});
        }
        saved.terms.back().factors.push_back(factor);
      }
    }
    const Vector variation = variationByModifier(request, models[level]);
    const double total = std::max(sum(variation), 1e-300);
    const Rows order = ascendingOrder(variation);
    for (Size k = order.size(); k-- > 0;) {
      found.modifiers.push_back(
          {request.levels[level], modifiers.columns[order[k]].column, variation[order[k]] / total});
    }
  }
}

}  // namespace bnnw::internal
