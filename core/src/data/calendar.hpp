#pragma once

#include <string>

#include "numeric/linear.hpp"

namespace bnnw::internal {

/// A function of a date, by which things recur.
struct CalendarPart {
  std::string name;
  Vector values;
  /// For a category.
  std::vector<std::string> levels{};
};

/// The parts of dates, given as days since 1970, that come round at least once among them: the time
/// of year, the day of the month, the weekday and the time of day.
std::vector<CalendarPart> calendarParts(VectorView days);

}  // namespace bnnw::internal
