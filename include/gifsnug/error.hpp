// The one error type of all gifsnug libraries.
#pragma once

#include <gifsnug/export.h>

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace gifsnug {

enum class ErrorCode {
  malformed = 1,  ///< The input breaks the rules of its format.
  truncated,      ///< The input ends too early.
  over_limit,     ///< The input may be valid, but is past a limit.
  unsupported,    ///< A format or feature that gifsnug does not handle.
  bad_option,     ///< An option or argument is out of range, or a call is out of order.
  io,             ///< Reading or writing failed.
  cancelled,      ///< The progress callback asked to stop.
};

/// What every function throws on failure. The only other exceptions to come out are
/// std::bad_alloc and those thrown by the caller's own callbacks.
class GIFSNUG_API Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message,
        std::optional<std::uint64_t> offset = std::nullopt);

  [[nodiscard]] ErrorCode code() const noexcept { return code_; }
  /// The position of the fault in the input, where it has one. what() does not repeat it.
  [[nodiscard]] std::optional<std::uint64_t> offset() const noexcept { return offset_; }

 private:
  ErrorCode code_;
  std::optional<std::uint64_t> offset_;
};

}  // namespace gifsnug
