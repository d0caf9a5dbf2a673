#include "studies/survival/hazards.hpp"

#include <algorithm>

#include "studies/survival/relative_risks.hpp"

namespace bnnw::internal {

Timeline::Timeline(const Dataset& data, const FollowUp& followUp, Vector ends)
    : times(std::move(ends)), centres(times), lastStep(data.rows()), endings(followUp.endings) {
  const auto stepOf = [&](double time) {
    return static_cast<Size>(std::lower_bound(times.begin(), times.end(), time) - times.begin());
  };
  Vector counts(steps());
  for (const double time : followUp.eventTimes) {
    if (time > times.back()) break;
    const Size step = stepOf(time);
    centres[step] =
        ++counts[step] == 1 ? time : centres[step] + (time - centres[step]) / counts[step];
  }
  for (const auto row : data.outcome.observedAmong(allRows(data.rows()))) {
    const double time = data.outcome.values[row];
    if (time > times.back()) endings[row] = Ending::Censored;
    // A row that is censored within a step counts in it if it outlasted the step's typical event.
    const auto passed = std::upper_bound(centres.begin(), centres.end(), time) - centres.begin();
    lastStep[row] = static_cast<std::uint32_t>(
        endings[row] == Ending::Censored ? static_cast<Size>(passed) - 1 : stepOf(time));
  }
}

Hazard::Hazard(const Dataset& data, const Timeline& timeline, Ending ending, bool usesCovariates)
    : data_(data), timeline_(timeline), ending_(ending), periods_{0, timeline.steps()} {
  marginal = breslow();
  if (usesCovariates || data.treatment.hasCurve()) learn(usesCovariates);
  baseline_ = breslow();
}

Size Hazard::reachOf(Size row) const {
  const Size last = timeline_.lastStep[row];
  // What is censored after the last step's events is not missed.
  return ending_ != Ending::Censored || ends(row) ? last + 1 : last;
}

bool Hazard::ends(Size row) const {
  return timeline_.endings[row] == ending_ &&
         (ending_ != Ending::Censored || timeline_.lastStep[row] + 1 < timeline_.steps());
}

Matrix Hazard::breslow() const {
  const std::vector<Arm>& arms = data_.treatment.arms;
  Matrix hazards(arms.size(), timeline_.steps());
  for (Size arm = 0; arm < arms.size(); ++arm) {
    Vector leaving(timeline_.steps());
    for (const auto row : arms[arm].rows) {
      const double mass = data_.sampling.masses[row];
      const Size reach = reachOf(row);
      if (ends(row)) hazards[arm][reach - 1] += mass;
      for (Size period = 0; periods_[period] < reach; ++period) {
        leaving[std::min(reach, periods_[period + 1]) - 1] +=
            variesByRow() ? mass * relative_[period][row] : mass;
      }
    }
    for (Size period = 0; period + 1 < periods_.size(); ++period) {
      double atRisk = 0;
      for (Size step = periods_[period + 1]; step-- > periods_[period];) {
        atRisk += leaving[step];
        if (atRisk > 0) hazards[arm][step] /= atRisk;
      }
    }
  }
  return hazards;
}

void Hazard::learn(bool usesCovariates) {
  constexpr Size minEndings = 15;
  constexpr Size endingsInPeriod = 40;
  constexpr Size maxPeriods = 6;
  const Rows rows = data_.outcome.observedAmong(allRows(data_.rows()));
  Vector steps;
  for (const auto row : rows) {
    if (ends(row)) steps.push_back(timeline_.lastStep[row]);
  }
  if (steps.size() < minEndings) return;
  steps = sorted(steps);
  const Size wanted = std::clamp<Size>(steps.size() / endingsInPeriod, 1, maxPeriods);
  periods_ = {0};
  for (Size k = 1; k < wanted; ++k) {
    const auto first = static_cast<Size>(steps[k * steps.size() / wanted]);
    if (first > periods_.back()) periods_.push_back(first);
  }
  periods_.push_back(timeline_.steps());

  Matrix cumulative(marginal.rows, marginal.columns + 1);
  for (Size arm = 0; arm < marginal.rows; ++arm) {
    for (Size step = 0; step < marginal.columns; ++step)
      cumulative[arm][step + 1] = cumulative[arm][step] + marginal[arm][step];
  }
  Exposure exposure{Frame(periods_.size() - 1, data_.rows()),
                    Frame(periods_.size() - 1, data_.rows())};
  for (const auto row : rows) {
    const double* before = cumulative[data_.treatment.armOf[row]];
    const Size reach = reachOf(row);
    for (Size period = 0; periods_[period] < reach; ++period) {
      const Size end = std::min(reach, periods_[period + 1]);
      exposure.expected[period][row] = static_cast<float>(before[end] - before[periods_[period]]);
      exposure.observed[period][row] = end == reach && ends(row) ? 1 : 0;
    }
  }
  relative_ = learnRelativeRisks(data_, exposure, usesCovariates, static_cast<Size>(ending_));
}

void Hazard::write(Size row, Vector& hazards) const {
  const double* baseline = baseline_[data_.treatment.armOf[row]];
  for (Size period = 0; period + 1 < periods_.size(); ++period) {
    const double relative = variesByRow() ? relative_[period][row] : 1;
    for (Size step = periods_[period]; step < periods_[period + 1]; ++step)
      hazards[step] = relative * baseline[step];
  }
}

}  // namespace bnnw::internal
