#include "data/target.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

class WholeTarget : public Target {
 public:
  using Target::Target;

  [[nodiscard]] double expectedShare(VectorView /*chances*/) const override { return 1; }
  [[nodiscard]] std::string rowsNoun() const override { return "rows"; }

  [[nodiscard]] std::string overlapRemedy(const std::string& label) const override {
    const Treatment& treatment = data_.treatment;
    if (treatment.hasCurve()) {
      return "Trust the curve only where all kinds of rows have doses, or narrow the sample.";
    }
    const bool isReference = label == treatment.arms[*treatment.findArm(data_.reference)].label;
    const bool isEvident = isReference || treatment.arms.size() == 2;
    return text("Ask about the rows that do have it, with population ",
                isReference ? "\"untreated\"" : "\"treated\"",
                isEvident ? "" : " and treated " + inQuotes(label),
                "; or about those that could have had any level, with population \"overlap\".");
  }
};

}  // namespace

std::unique_ptr<Target> wholeTarget(const Dataset& data) {
  return std::make_unique<WholeTarget>(data);
}

}  // namespace bnnw::internal
