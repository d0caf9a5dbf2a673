#include "estimator/outputs.hpp"

#include <algorithm>
#include <cstring>
#include <type_traits>

#include "data/fields.hpp"
#include "data/text.hpp"

namespace bnnw::internal {
namespace {

/// Walks an output in one order for writing and for reading. `Move` copies the bytes either way.
template <typename Move>
class Transfer {
 public:
  explicit Transfer(Move move) : move_(move) {}

  void operator()(const char* /*name*/, auto& member) { walk(member); }

  void walk(Output& output) {
    Size index = output.index();
    walk(index);
    if (index != output.index()) becomeAlternative(output, index);
    std::visit([this](auto& value) { this->walk(value); }, output);
  }

 private:
  template <Size Index = 0>
  static void becomeAlternative(Output& output, Size index) {
    if (index == Index) output.emplace<Index>();
    if constexpr (Index + 1 < std::variant_size_v<Output>) {
      becomeAlternative<Index + 1>(output, index);
    }
  }

  void each(auto&... members) { (walk(members), ...); }

  void walk(FoldWeights& value) { each(value.values); }
  void walk(FoldTables& value) { each(value.tables); }
  void walk(DrawBlock& value) { each(value.coefficients, value.relaxed, value.separated); }
  void walk(PointFit& value) {
    each(value.coefficients, value.weights, value.calibration, value.influence);
  }

  template <typename Number>
  void walk(BasicPanel<Number>& value) {
    each(value.columns, value.rows, value.values);
  }

  void walk(std::optional<std::string>& value) {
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

  Move move_;
};

}  // namespace

std::vector<std::uint8_t> toBytes(const Output& output) {
  // Writing changes nothing, but shares its walk with reading.
  auto& walked = const_cast<Output&>(output);
  Size length = 0;
  Transfer([&](const void* /*data*/, Size size) { length += size; }).walk(walked);
  std::vector<std::uint8_t> bytes(length);
  std::uint8_t* next = bytes.data();
  Transfer([&](const void* data, Size size) {
    std::memcpy(next, data, size);
    next += size;
  }).walk(walked);
  return bytes;
}

Output fromBytes(std::span<const std::uint8_t> bytes) {
  Output output;
  Transfer([&](void* data, Size size) {
    if (size > bytes.size()) refuse("internal", "A task's output was cut short.");
    std::memcpy(data, bytes.data(), size);
    bytes = bytes.subspan(size);
  }).walk(output);
  return output;
}

}  // namespace bnnw::internal
