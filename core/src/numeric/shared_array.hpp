#pragma once

#include <memory>
#include <vector>

namespace bnnw::internal {

/// A constant array whose copies share their values, so that many datasets can hold one column.
template <typename Value>
class SharedArray {
 public:
  using value_type = Value;  // NOLINT(readability-identifier-naming)

  // NOLINTNEXTLINE(google-explicit-constructor): it stands for the vector.
  SharedArray(std::vector<Value> values = {})
      : owner_(std::make_shared<const std::vector<Value>>(std::move(values))),
        data_(owner_->data()) {}

  [[nodiscard]] const Value* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return owner_->size(); }
  [[nodiscard]] bool empty() const { return owner_->empty(); }
  Value operator[](std::size_t index) const { return data_[index]; }

 private:
  std::shared_ptr<const std::vector<Value>> owner_;
  const Value* data_;
};

}  // namespace bnnw::internal
