#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace bnnw {

/// A refusal. `what()` names the column or option, the value and the remedy.
class Error : public std::runtime_error {
 public:
  Error(std::string code, const std::string& message)
      : std::runtime_error(message), code_(std::move(code)) {}

  /// Stable across releases, such as "invalid-option" or "rare-level".
  [[nodiscard]] const std::string& code() const noexcept { return code_; }

 private:
  std::string code_;
};

}  // namespace bnnw
