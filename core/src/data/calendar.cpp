#include "data/calendar.hpp"

#include <chrono>
#include <functional>
#include <numbers>

#include "numeric/statistics.hpp"

namespace bnnw::internal {

std::vector<CalendarPart> calendarParts(VectorView days) {
  const auto [first, last] = rangeOf(days);
  std::vector<CalendarPart> parts;
  // The calendar ends some 30,000 years either way.
  if (!(first > -1e7 && last < 1e7)) return parts;
  const auto add = [&, span = last - first](const char* name, double period,
                                            const std::function<double(double)>& of,
                                            std::vector<std::string> levels = {}) {
    Vector values(days.begin(), days.end());
    for (double& value : values) value = std::isnan(value) ? value : of(value);
    const auto [low, high] = rangeOf(values);
    if (span > period && high - low > 1e-6)
      parts.push_back({name, std::move(values), std::move(levels)});
  };
  const auto addCycle = [&](const char* name, double period) {
    const auto turn = [=](double day) { return day / period - std::floor(day / period); };
    add(name, period, turn);
    // These two join the cycle's end to its start.
    add(name, period, [=](double day) { return std::cos(2 * std::numbers::pi * turn(day)); });
    add(name, period, [=](double day) { return std::sin(2 * std::numbers::pi * turn(day)); });
  };
  addCycle("time of year", 365.2425);
  add("day of month", 31, [](double day) {
    const std::chrono::sys_days date{std::chrono::days{static_cast<int>(std::floor(day))}};
    return static_cast<unsigned>(std::chrono::year_month_day{date}.day());
  });
  add("weekday", 7, [](double day) { return std::floor(day) - 7 * std::floor(day / 7); },
      {"Thu", "Fri", "Sat", "Sun", "Mon", "Tue", "Wed"});
  addCycle("time of day", 1);
  return parts;
}

}  // namespace bnnw::internal
