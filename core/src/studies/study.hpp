#pragma once

#include <deque>
#include <memory>

#include "results/summary.hpp"
#include "studies/targeting/request.hpp"

namespace bnnw::internal {

/// A kind of study says how to put its question to the one estimator, and how to read the draws.
/// Its constructor poses the comparisons. It runs in every worker, and must give each the same
/// ones.
class Study {
 public:
  Study() = default;
  Study(const Study&) = delete;
  Study& operator=(const Study&) = delete;
  virtual ~Study() = default;

  /// `answers` go by comparison, and within that by outcome.
  [[nodiscard]] virtual Result read(const List<Answer>& answers) const = 0;
  /// Whether the first outcome's effects on the mean are the study's own, and may be shown early.
  [[nodiscard]] virtual bool hasPreview() const { return false; }

  /// There are none if nothing has to be learned.
  std::deque<Comparison> comparisons;
  /// Only of a study with one comparison and one outcome.
  std::optional<TargetingRequest> targeting;
};

/// The study that the sample's columns and the options describe. Throws `Error` for one that cannot
/// be answered.
std::unique_ptr<Study> studyOf(const Sample& sample, const Options& options);

/// Where a comparison's rows came from.
struct GivenRows {
  /// The same for some of its rows.
  [[nodiscard]] GivenRows within(RowsView rows) const;
  /// The answer's result, speaking of the rows as they were given. A row with a count gets the
  /// weight of one of its people.
  [[nodiscard]] Result resultOf(const Answer& answer) const;

  Size count = 0;
  /// As `WorkingSample::sourceOf`.
  Rows sourceOf;
};

}  // namespace bnnw::internal
