#pragma once

#include "data/names.hpp"
#include "results/curve_choice.hpp"
#include "results/estimates.hpp"

namespace bnnw::internal {

/// The mean's effects as the result will give them, which are known before any draw is made.
struct Preview {
  double reference = 0;
  Vector treatments;
  /// One for each of `treatments`.
  Vector effects;
  bool isProbability = false;
};

void fields(auto& visit, Preview& value) {
  visit("reference", value.reference), visit("treatments", value.treatments);
  visit("effects", value.effects), visit("isChance", value.isProbability);
}

/// `fits` has the mean's fit in each repeat.
Preview previewEffects(const Focus& focus, const CurveChoice& curve, const List<PointFit>& fits);

}  // namespace bnnw::internal
