#include "data/target.hpp"

#include <array>

#include "data/names.hpp"
#include "data/text.hpp"

namespace bnnw::internal {

void Target::takeArm(Size arm) {
  ownArm_ = arm;
  meanShare_ = data_.armShares()[arm];
  shares_.resize(data_.rows());
  for (Size row = 0; row < shares_.size(); ++row)
    shares_[row] = data_.treatment.armOf[row] == arm ? 1 : 0;
}

std::unique_ptr<Target> targetOf(const Dataset& data) {
  const Population population = data.settings.population;
  if (data.settings.treated && population != Population::Treated) {
    refuse("invalid-option", "Option \"treated\" has no meaning for ",
           population == Population::All ? "the whole population"
                                         : "population " + inQuotes(nameOf(population)),
           ". Set population to \"treated\", or leave it out.");
  }
  if (data.treatment.hasCurve() && population != Population::All) {
    refuse("invalid-option", "Population ", inQuotes(nameOf(population)),
           " needs a discrete treatment, and ", inQuotes(data.treatment.name),
           " is a dose. Use population \"all\", or group the doses.");
  }
  constexpr std::array inOrder{wholeTarget, treatedTarget, untreatedTarget, overlapTarget};
  static_assert(inOrder.size() == namesOf(Population{}).size());
  return inOrder.at(static_cast<Size>(population))(data);
}

}  // namespace bnnw::internal
