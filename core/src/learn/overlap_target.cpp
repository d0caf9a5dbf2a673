#include "data/target.hpp"
#include "learn/treatment_fits.hpp"

namespace bnnw::internal {
namespace {

/// The share is h = 1 / (the sum of 1 / e over the levels), which is e (1 - e) for two. A row takes
/// (h / its own e)^2, whose expectation that is. Errors in e then cancel to first order, and the
/// draws hold the uncertainty about who the population is.
class OverlapTarget : public Target {
 public:
  explicit OverlapTarget(const Dataset& data) : Target(data) {
    const Assignment assignment(data, fitAssignment(data));
    Double2 sums{};
    for (Size row = 0; row < data.rows(); ++row) {
      const Vector chances = assignment.chancesOf(row);
      shares_.push_back(
          static_cast<float>(square(evenness(chances) / chances[data.treatment.armOf[row]])));
      sums += data.sampling.masses[row] * Double2{shares_.back(), 1};
    }
    meanShare_ = sums[0] / sums[1];
  }

  [[nodiscard]] double expectedShare(VectorView chances) const override {
    return evenness(chances);
  }
  [[nodiscard]] std::string rowsNoun() const override {
    return "rows, even as weighted for overlap,";
  }
  [[nodiscard]] std::string overlapRemedy(const std::string& /*label*/) const override {
    return "The groups are too unlike to compare: merge levels, or find other rows.";
  }

 private:
  static double evenness(VectorView chances) {
    double total = 0;
    for (const double chance : chances) total += 1 / (chance + 1e-12);
    return 1 / total;
  }
};

}  // namespace

std::unique_ptr<Target> overlapTarget(const Dataset& data) {
  return std::make_unique<OverlapTarget>(data);
}

}  // namespace bnnw::internal
