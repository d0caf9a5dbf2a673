#include "fit/basis.hpp"

namespace bnnw::internal {
namespace {

class LevelBasis : public Basis {
 public:
  [[nodiscard]] Size span(Size /*order*/) const override { return 1; }
  void evaluate(double /*dose*/, Size /*count*/, double* values) const override { values[0] = 1; }
  void differentiate(double /*dose*/, double* values) const override { values[0] = 0; }

  [[nodiscard]] Vector terms(VectorView coefficients) const override { return {coefficients[0]}; }
  [[nodiscard]] std::vector<std::string> termNames(const Treatment& treatment,
                                                   const Arm& arm) const override {
    // A heap has its response, and no part in the polynomial.
    if (treatment.isDose(arm.firstSlot)) return {};
    return {treatment.hasCurve() ? "atom" : arm.label};
  }
};

}  // namespace

std::shared_ptr<const Basis> levelBasis() { return std::make_shared<LevelBasis>(); }

}  // namespace bnnw::internal
