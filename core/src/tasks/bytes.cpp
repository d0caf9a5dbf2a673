#include "tasks/bytes.hpp"

#include <algorithm>
#include <cstring>
#include <type_traits>

#include "algorithm/degree.hpp"
#include "data/names.hpp"
#include "data/text.hpp"
#include "learn/effects/terms.hpp"
#include "results/preview.hpp"
#include "results/summary.hpp"

namespace bnnw::internal {
namespace {

/// Walks an output in one order for writing and for reading. `Move` copies the bytes either way.
class Transfer {
 public:
  using Move = std::function<void(void* data, Size size)>;

  explicit Transfer(Move move) : move_(std::move(move)) {}

  void operator()(const char* /*name*/, auto& member) { walk(member); }

  void each(auto&... members) { (walk(members), ...); }

  void walk(NamedTable& value) { each(value.name, value.table); }
  void walk(Dictionary& value) {
    each(value.features, value.emphases, value.description, value.importance, value.coordinates);
  }
  void walk(BalancedWeights& value) {
    each(value.values, value.imbalanceBefore, value.imbalanceAfter, value.covariatesOnly);
  }
  void walk(BalanceTrace& value) {
    each(value.effectiveBefore, value.effectiveAfter, value.imbalanceBefore, value.imbalanceAfter,
         value.withoutStep, value.covariatesOnly, value.withoutCalibration, value.localBiases);
  }
  void walk(OverlapFindings& value) { each(value.groups, value.byDose); }
  void walk(BiasMoments& value) {
    each(value.residualVariance, value.residualError, value.rieszSquares, value.strongest);
  }
  void walk(ShortFit& value) { each(value.moments, value.coefficients); }
  void walk(OddsShifts& value) { each(value.values); }
  void walk(DrawBlock& value) {
    each(value.coefficients, value.relaxed, value.separated, value.areLinear);
  }
  void walk(PointFit& value) {
    each(value.coefficients, value.weights, value.residuals, value.calibration, value.separated,
         value.influence);
  }

  template <typename Number>
  void walk(BasicFrame<Number>& value) {
    each(value.columns, value.rows, value.values);
  }

  template <typename Value>
  void walk(std::optional<Value>& value) {
    bool present = value.has_value();
    walk(present);
    if (present && !value) value.emplace();
    if (present) walk(*value);
  }

  template <typename Value>
  void walk(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      move_(&value, sizeof value);
    } else if constexpr (requires { value.data(); }) {
      Size size = value.size();
      walk(size);
      if (size != value.size()) value.resize(size);
      if constexpr (std::is_arithmetic_v<typename Value::value_type>) {
        if (size > 0) move_(value.data(), size * sizeof value[0]);
      } else {
        for (auto& element : value) walk(element);
      }
    } else {
      fields(*this, value);
    }
  }

 private:
  Move move_;
};

template <typename... Values>
void forEachOf(const auto& visit) {
  std::uint8_t type = 0;
  (visit(type++, static_cast<Values*>(nullptr)), ...);
}

void forEachOutputType(const auto& visit) {
  forEachOf<FoldTables, Dictionary, BalancedWeights, BalanceTrace, OverlapFindings, KnotCount,
            std::vector<CurveTest>, DegreeTrial, PointFit, DrawBlock, std::vector<Warning>,
            BiasMoments, ShortFit, OddsShifts, Preview, EffectTerms>(visit);
}

}  // namespace

std::vector<std::uint8_t> toBytes(const std::any& output) {
  std::vector<std::uint8_t> bytes;
  forEachOutputType([&]<typename Value>(std::uint8_t type, Value* /*none*/) {
    if (output.type() != typeid(std::shared_ptr<const Value>)) return;
    // Writing changes nothing, but shares its walk with reading.
    auto& value = const_cast<Value&>(*Steps::held<Value>(output));
    Size length = 1;
    Transfer([&](const void* /*data*/, Size size) { length += size; }).walk(value);
    bytes.reserve(length);
    bytes.push_back(type);
    Transfer([&](const void* data, Size size) {
      const auto* first = static_cast<const std::uint8_t*>(data);
      bytes.insert(bytes.end(), first, first + size);
    }).walk(value);
  });
  if (bytes.empty()) refuse("internal", "A task's output cannot be sent.");
  return bytes;
}

std::any fromBytes(std::span<const std::uint8_t> bytes) {
  const auto read = [&](void* data, Size size) {
    if (size > bytes.size()) refuse("internal", "A task's output was cut short.");
    std::memcpy(data, bytes.data(), size);
    bytes = bytes.subspan(size);
  };
  std::uint8_t sent = 0;
  read(&sent, 1);
  std::any output;
  forEachOutputType([&]<typename Value>(std::uint8_t type, Value* /*none*/) {
    if (type != sent) return;
    Value value;
    Transfer(read).walk(value);
    output = Steps::holding(std::move(value));
  });
  return output;
}

}  // namespace bnnw::internal
