#include "data/text.hpp"
#include "fit/basis.hpp"
#include "numeric/polynomials.hpp"

namespace bnnw::internal {
namespace {

class PolynomialBasis : public Basis {
 public:
  PolynomialBasis(VectorView doses, Size degree)
      : degree_(degree), polynomials_(doses, 2 * degree) {}

  [[nodiscard]] Size span(Size order) const override { return order * degree_ + 1; }
  void evaluate(double dose, Size count, double* values) const override {
    polynomials_.evaluate(dose, count, values);
  }
  void differentiate(double dose, double* values) const override {
    polynomials_.differentiate(dose, degree_ + 1, values);
  }

  [[nodiscard]] Vector terms(VectorView coefficients) const override {
    return polynomials_.toPowers(coefficients);
  }
  [[nodiscard]] std::vector<std::string> termNames(const Treatment& /*treatment*/,
                                                   const Arm& /*arm*/) const override {
    std::vector<std::string> names{"1", "t"};
    for (Size power = 2; power <= degree_; ++power) names.push_back(text("t^", power));
    return names;
  }

 private:
  Size degree_;
  Polynomials polynomials_;
};

}  // namespace

std::shared_ptr<const Basis> polynomialBasis(VectorView doses, Size degree) {
  return std::make_shared<PolynomialBasis>(doses, degree);
}

}  // namespace bnnw::internal
