#include "data/target.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

class TreatedTarget : public Target {
 public:
  TreatedTarget(const Dataset& data, Size arm) : Target(data) { takeArm(arm); }

  [[nodiscard]] double expectedShare(VectorView chances) const override {
    return chances[*ownArm_];
  }
  [[nodiscard]] std::string rowsNoun() const override { return "treated rows"; }
  [[nodiscard]] std::string overlapRemedy(const std::string& /*label*/) const override {
    return "Narrow the sample to treated rows that have counterparts, or use population "
           "\"overlap\".";
  }
  void record(Options& settings) const override {
    settings.treated = data_.treatment.arms[*ownArm_].value;
  }
};

Size treatedArm(const Dataset& data) {
  const Treatment& treatment = data.treatment;
  if (data.settings.treated) return treatment.requireLevel("treated", *data.settings.treated);
  if (treatment.arms.size() > 2) {
    refuse("invalid-option", "Treatment ", inQuotes(treatment.name), " has ", treatment.arms.size(),
           " levels, so it is not evident who the treated are. Name the level with the option ",
           "\"treated\".");
  }
  return treatment.arms[0].value == data.reference ? 1 : 0;
}

}  // namespace

std::unique_ptr<Target> treatedTarget(const Dataset& data) {
  return std::make_unique<TreatedTarget>(data, treatedArm(data));
}

}  // namespace bnnw::internal
