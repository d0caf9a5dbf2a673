#include "studies/survival/follow_up.hpp"

#include <algorithm>

#include "data/text.hpp"
#include "data/validation.hpp"

namespace bnnw::internal {
namespace {

constexpr Size minAtRisk = 10;
constexpr Size maxHorizons = 20;
/// The share of each arm that is still followed at the default horizon.
constexpr double shareAtHorizon = 0.15;

/// To three digits, so that 3 times 0.1 is 0.3.
double asWritten(double value) { return std::strtod(rounded(value).c_str(), nullptr); }

/// The largest of `multiples` times a power of ten that is at most `value`. They descend to 1.
double roundDown(double value, std::initializer_list<double> multiples) {
  if (!(value > 0)) return 0;
  const double power = std::pow(10, std::floor(std::log10(value)));
  for (const double multiple : multiples) {
    const double round = asWritten(multiple * power);
    if (round <= value) return round;
  }
  return value;
}

}  // namespace

double roundTime(double time) { return roundDown(time, {8, 6, 5, 4, 3, 2.5, 2, 1.5, 1}); }

FollowUp::FollowUp(const Dataset& data, const std::vector<int>& status)
    : endings(data.rows()), data_(data) {
  if (data.outcome.lowest < 0) {
    refuse("invalid-value", "Outcome ", inQuotes(data.outcome.name), " has ", data.outcome.lowest,
           ", and with a status it is a length of follow-up, which cannot be negative. Correct "
           "such times, or make them missing.");
  }
  for (const Arm& arm : data.treatment.arms) {
    ordered_.push_back(gather(arm.rows, ascendingOrder(gather(data.outcome.values, arm.rows))));
    for (const auto row : arm.rows) {
      if (status[row] < 0 || status[row] > 2) {
        refuse("invalid-value", "The status is ", status[row], " in row ", row + 1,
               ". Give 0 for censored, 1 for the event, or 2 for a competing event.");
      }
      endings[row] = static_cast<Ending>(status[row]);
      hasCompeting |= endings[row] == Ending::Competing;
      if (endings[row] != Ending::Censored) eventTimes.push_back(timeOf(row));
    }
  }
  if (std::find(endings.begin(), endings.end(), Ending::Event) == endings.end()) {
    refuse("constant-outcome",
           "No row has the event, so there is no effect to find. Check which "
           "value of the status is the event.");
  }
  eventTimes = sorted(eventTimes);
}

bool FollowUp::runsOut(Size arm) const {
  const Rows& rows = ordered_[arm];
  return std::none_of(rows.begin(), rows.end(), [&](Size row) {
    return timeOf(row) == timeOf(rows.back()) && endings[row] == Ending::Censored;
  });
}

double FollowUp::supportedUntil(double share) const {
  double until = HUGE_VAL;
  for (const Rows& rows : ordered_) {
    const auto wanted = static_cast<Size>(share * static_cast<double>(rows.size()));
    const Size left = std::min(std::max(wanted, minAtRisk), rows.size() / 2);
    until = std::min(until, timeOf(rows[rows.size() - left]));
  }
  return until;
}

double FollowUp::defaultHorizon() const {
  const double supported = supportedUntil(shareAtHorizon);
  // A study that ends for all on day 28 has named its own horizon.
  const bool isEnd = std::all_of(ordered_.begin(), ordered_.end(), [&](const Rows& rows) {
    return timeOf(rows.back()) == supported;
  });
  return isEnd ? supported : roundTime(supported);
}

Vector FollowUp::horizons(const Vector& asked) const {
  checkList("horizons", asked, maxHorizons);
  const std::string time = inQuotes(data_.outcome.name);
  Vector all = asked.empty() ? Vector{defaultHorizon()} : sorted(asked);
  if (!asked.empty() && all[0] <= 0) {
    refuse("invalid-option", "Option \"horizons\" has ", all[0], ". Give times above 0, in the ",
           "units of ", time, ".");
  }
  for (Size arm = 0; arm < ordered_.size(); ++arm) {
    const double longest = timeOf(ordered_[arm].back());
    if (all.back() <= longest || (runsOut(arm) && all.back() <= data_.outcome.highest)) continue;
    refuse("invalid-option", "Option \"horizons\" has ", all.back(), ", but no row ",
           data_.treatment.arms[arm].place(), " was followed past ", time, " = ", longest,
           ". Give an earlier horizon in the same units, such as ", defaultHorizon(), ".");
  }
  const bool hasEvent = std::any_of(ordered_.begin(), ordered_.end(), [&](const Rows& rows) {
    return std::any_of(rows.begin(), rows.end(), [&](Size row) {
      return endings[row] == Ending::Event && timeOf(row) < all.back();
    });
  });
  if (!hasEvent) {
    refuse(
        "constant-outcome", "No row has the event before ", time, " = ", all.back(),
        asked.empty() ? ", where an arm's follow-up thins out" : "",
        ", so there is no effect to find. Give a later time in \"horizons\", in the same units.");
  }
  return all;
}

Vector FollowUp::timesAmong(Vector marks, Size most) const {
  const double end = rangeOf(marks).second;
  const Vector tied(eventTimes.begin(),
                    std::upper_bound(eventTimes.begin(), eventTimes.end(), end));
  Vector times = tied;
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (times.size() > most) {
    // Half are spread evenly over the events, and half over time, for a tail where events are few.
    const double half = std::floor(static_cast<double>(most) / 2);
    times.clear();
    for (Size k = 1; k <= most / 2; ++k) {
      const double share = static_cast<double>(k) / half;
      times.push_back(tied[static_cast<Size>(share * static_cast<double>(tied.size() - 1))]);
      const auto after = std::upper_bound(tied.begin(), tied.end(), (share - 0.5 / half) * end);
      if (after != tied.begin()) times.push_back(after[-1]);
    }
  }
  marks.insert(marks.end(), times.begin(), times.end());
  marks = sorted(marks);
  marks.erase(std::unique(marks.begin(), marks.end()), marks.end());
  return marks;
}

std::vector<int> FollowUp::atRisk(Size arm, VectorView times) const {
  std::vector<int> counts(times.size());
  double people = 0;
  auto next = ordered_[arm].rbegin();
  for (Size k = times.size(); k-- > 0;) {
    for (; next != ordered_[arm].rend() && timeOf(*next) >= times[k]; ++next)
      people += data_.sampling.peopleAt(*next);
    counts[k] = static_cast<int>(std::lround(people));
  }
  return counts;
}

std::vector<ArmFollowUp> FollowUp::describe(double end) const {
  const double step = roundDown(end / 3.5, {5, 2, 1});
  Vector ticks{0};
  while (static_cast<double>(ticks.size()) * step <= end)
    ticks.push_back(asWritten(static_cast<double>(ticks.size()) * step));
  std::vector<ArmFollowUp> arms;
  for (Size arm = 0; arm < ordered_.size(); ++arm) {
    const auto ending = [&](Ending kind) {
      Rows rows = ordered_[arm];
      std::erase_if(rows, [&](Size row) { return endings[row] != kind; });
      return static_cast<int>(data_.sampling.peopleIn(rows));
    };
    arms.push_back({data_.treatment.arms[arm].value, ending(Ending::Event),
                    ending(Ending::Competing), ending(Ending::Censored),
                    timeOf(ordered_[arm].back())});
    const std::vector<int> counts = atRisk(arm, ticks);
    for (Size k = 0; k < ticks.size(); ++k) arms.back().atRisk.push_back({ticks[k], counts[k]});
  }
  return arms;
}

std::vector<Warning> FollowUp::warnings(VectorView horizons) const {
  constexpr double minEvents = 10;
  const std::string time = inQuotes(data_.outcome.name);
  Vector events;
  Vector left;
  for (Size arm = 0; arm < ordered_.size(); ++arm) {
    Rows early = ordered_[arm];
    std::erase_if(early, [&](Size row) {
      return endings[row] != Ending::Event || timeOf(row) > horizons[0];
    });
    events.push_back(data_.sampling.peopleIn(early));
    left.push_back(atRisk(arm, horizons).back());
  }
  std::vector<Warning> found;
  if (const Size arm = ascendingOrder(events)[0]; events[arm] < minEvents) {
    found.push_back(
        {"few-events",
         text("The rows ", data_.treatment.arms[arm].place(), " have ",
              events[arm] == 0 ? "no" : text("only ", events[arm]),
              events[arm] == 1 ? " event" : " events", " by ", time, " = ", horizons[0],
              ", so intervals there are too narrow, and ratios unsteady. Read the curve's band, "
              "give a later horizon, merge levels, or gather more rows.")});
  }
  if (const Size arm = ascendingOrder(left)[0]; left[arm] < minAtRisk) {
    found.push_back(
        {"short-follow-up",
         text("Of the rows ", data_.treatment.arms[arm].place(), ", ", left[arm],
              left[arm] == 1 ? " was" : " were", " still followed at ", time, " = ",
              horizons.back(), ", so intervals there may be too narrow. Give an earlier horizon."),
         {},
         {},
         {defaultHorizon()}});
  }
  return found;
}

}  // namespace bnnw::internal
