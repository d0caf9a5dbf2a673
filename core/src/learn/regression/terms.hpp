#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <optional>

#include "learn/regression/problem.hpp"

namespace bnnw::internal {

/// A standardised function of one input.
struct Factor {
  enum class Kind : std::uint8_t { One, Treatment, Guide, Covariate, Rank, Window, Index };

  Kind kind = Kind::One;
  /// Which of the treatment's inputs, the guide's forms or the covariates.
  Size index = 0;
  /// For a covariate: 0 for itself, or one more than the row of its shapes.
  Size shape = 0;
  /// A window is zero outside these bins of a covariate.
  Size firstBin = 0;
  Size endBin = 0;
  /// A covariate itself is measured from here.
  float origin = 0;

  [[nodiscard]] bool readsCovariate() const {
    return kind >= Kind::Covariate && kind <= Kind::Window;
  }
  [[nodiscard]] bool variesWithTreatment() const {
    return kind == Kind::Treatment || kind == Kind::Guide;
  }
  auto operator<=>(const Factor&) const = default;
};

constexpr Size guideForms = 3;

/// A product of two factors, the greater first. A main effect has `One` second.
struct Term {
  Factor first;
  Factor second{};

  static Term product(const Factor& left, const Factor& right) {
    return {std::max(left, right), std::min(left, right)};
  }

  /// Whether it is a covariate itself, and no shape or product of one.
  [[nodiscard]] bool isCovariate() const {
    return *this == Term{{Factor::Kind::Covariate, first.index}};
  }
  [[nodiscard]] bool isProduct() const { return second.kind != Factor::Kind::One; }
  [[nodiscard]] bool variesWithTreatment() const {
    return first.variesWithTreatment() || second.variesWithTreatment();
  }
  auto operator<=>(const Term&) const = default;
};

/// The value of a window inside its bins, which gives it a mean square of about 1.
float windowHeight(const BinnedColumn& column, const Factor& window);

/// Evaluates terms on some rows.
struct TermReader {
  /// Writes a value for each row: at its own treatment, or at `slot` if that is given.
  void read(const Term& term, float* values, std::optional<Size> slot = {}) const;

  const Dataset& data;
  const Problem& problem;
  RowsView rows;
  /// For `Kind::Index`: a value for each row of the sample.
  const float* index = nullptr;
};

}  // namespace bnnw::internal
