#include "results/preview.hpp"

namespace bnnw::internal {

Preview previewEffects(const Focus& focus, const CurveChoice& curve, const List<PointFit>& fits) {
  const Dataset& data = focus.data();
  const Estimates mean(focus, curve.basis, fits);
  Preview preview{data.reference, {}, {}, focus.estimand().isProbability()};
  for (Size at = 0; at < data.reported.size(); ++at) {
    if (at == data.referenceIndex()) continue;
    preview.treatments.push_back(data.reported[at]);
    preview.effects.push_back(mean.effect(at).estimate);
  }
  return preview;
}

}  // namespace bnnw::internal
