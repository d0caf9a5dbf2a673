#include "data/target.hpp"

namespace bnnw::internal {
namespace {

class UntreatedTarget : public Target {
 public:
  explicit UntreatedTarget(const Dataset& data) : Target(data) {
    takeArm(*data.treatment.findArm(data.reference));
  }

  [[nodiscard]] double expectedShare(VectorView chances) const override {
    return chances[*ownArm_];
  }
  [[nodiscard]] std::string rowsNoun() const override { return "untreated rows"; }
  [[nodiscard]] std::string overlapRemedy(const std::string& /*label*/) const override {
    return "Narrow the sample to untreated rows that have counterparts, or use population "
           "\"overlap\".";
  }
};

}  // namespace

std::unique_ptr<Target> untreatedTarget(const Dataset& data) {
  return std::make_unique<UntreatedTarget>(data);
}

}  // namespace bnnw::internal
