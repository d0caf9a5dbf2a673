#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bnnw/options.hpp"
#include "bnnw/sample.hpp"
#include "numeric/statistics.hpp"

namespace bnnw::internal {

/// Rows that share one piece of the dose-response model: a level, an atom, or the curve. An atom
/// is a mixed treatment's lowest value, or a heap of rows at any other dose. Both
/// calibration and the fit separate by arm.
struct Arm {
  /// The level or atom. Empty for the curve.
  std::optional<double> value;
  std::string label;
  /// Those with an outcome, which stand for the arm.
  Rows rows;
  Size firstSlot = 0;
  Size slots = 1;

  [[nodiscard]] bool isCurve() const { return !value; }
  /// For messages: "at level ..." or "with a dose".
  [[nodiscard]] std::string place() const;
};

/// Learners predict at a few *slots*: one for each level or atom, and knots along the curve.
/// Between knots a learned function is linear, so a table of slots by rows describes it fully.
class Treatment {
 public:
  /// Infers the type unless it is given. Refuses a treatment that is constant or has too many
  /// levels.
  Treatment(const Sample& sample, const Options& options);

  /// The same arms and slots, on some of the rows.
  Treatment(const Treatment& whole, RowsView rows, VectorView outcome);

  /// Fills each arm with the rows that observed this outcome.
  void gatherArms(VectorView outcome);

  [[nodiscard]] Size slots() const { return slotValues.size(); }
  [[nodiscard]] bool hasCurve() const { return arms.back().isCurve(); }
  /// `doses`, and those of the heaps.
  [[nodiscard]] const Vector& observedDoses() const {
    return withHeaps_.empty() ? doses : withHeaps_;
  }
  /// Whether the slot is a knot or a heap, and not a level or a mixed treatment's atom.
  [[nodiscard]] bool isDose(Size slot) const {
    return hasCurve() && (slot > 0 || type != TreatmentType::Mixed);
  }
  /// The level or atom with this value.
  [[nodiscard]] std::optional<Size> findArm(double value) const;
  /// The same, for a value that `option` gave. Refuses one that is no level.
  [[nodiscard]] Size requireLevel(const char* option, double value) const;
  /// For each slot that is a dose, the normal quantile of its rank among the doses. Unlike the
  /// dose itself, this spreads a skewed dose's rows evenly.
  [[nodiscard]] Vector normalScores() const;
  [[nodiscard]] double normalScore(double dose) const;
  [[nodiscard]] Size nearestSlot(Size row) const {
    return Size{slotOf[row]} + (fractionOf[row] > 0.5F ? 1 : 0);
  }

  /// The rows in the order of their slots, and on a large sample nearly in that of their doses.
  [[nodiscard]] Rows inOrder(RowsView rows) const;

  /// The value at a row's own treatment of a function given by `atSlot(slot)`.
  template <typename AtSlot>
  [[nodiscard]] float interpolate(Size row, const AtSlot& atSlot) const {
    const float low = atSlot(Size{slotOf[row]});
    const float fraction = fractionOf[row];
    return fraction > 0 ? low + fraction * (atSlot(Size{slotOf[row]} + 1) - low) : low;
  }

  /// A table's entry for a row's own treatment. One column stands for all slots.
  [[nodiscard]] float observed(const Frame& table, Size row) const {
    if (table.columns == 1) return table[0][row];
    return interpolate(row, [&](Size slot) { return table[slot][row]; });
  }

  std::string name;
  TreatmentType type;
  Vector values;
  /// The curve, if there is one, comes last.
  std::vector<Arm> arms;
  Vector slotValues;
  std::vector<std::uint8_t> armOf;
  /// The slot at or below each row's treatment, and how far the row is towards the next.
  std::vector<std::uint8_t> slotOf;
  std::vector<float> fractionOf;
  /// The curve's doses in ascending order, how many differ, and their location and spread.
  Vector doses;
  Size distinctDoses = 0;
  Scaling doseScaling;

 private:
  void addPoint(double value, const Sample& sample);
  void addHeaps(const Sample& sample, const Options& options);
  void addCurve();
  void assignRows();

  Vector withHeaps_;
};

}  // namespace bnnw::internal
