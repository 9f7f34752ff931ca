// What both handles of the C API do: turn exceptions into a status that stays.
#pragma once

#include <gifsnug/gifsnug.h>

#include <cmath>
#include <cstdint>
#include <gifsnug/error.hpp>
#include <limits>
#include <optional>
#include <string>

namespace gifsnug::capi {

class Handle {
 public:
  /// Runs `work` unless the handle has failed. Gives the handle's status after that.
  template <class Work>
  static gifsnug_status run(Handle* handle, Work work) noexcept {
    if (handle == nullptr) return GIFSNUG_OUT_OF_MEMORY;
    try {
      if (handle->status_ == GIFSNUG_OK) work();
    } catch (...) {
      handle->record_current_exception();
    }
    return handle->status_;
  }

  static const char* message(const Handle* handle) noexcept;
  [[nodiscard]] bool failed() const { return status_ != GIFSNUG_OK; }
  [[nodiscard]] std::optional<std::uint64_t> error_offset() const { return offset_; }

 private:
  void record_current_exception() noexcept;

  gifsnug_status status_ = GIFSNUG_OK;
  std::string message_;
  std::optional<std::uint64_t> offset_;
};

inline void require(bool valid, const char* message) {
  if (!valid) throw Error(ErrorCode::bad_option, message);
}

/// The value of `option` as a whole number from 0 to `max`. `unit` follows that in the message.
template <class Number>
Number whole(int option, double value, Number max = std::numeric_limits<Number>::max(),
             const char* unit = "") {
  // Not `value <= max`: as a double, the largest 64-bit number rounds up and out of range.
  if (!(value >= 0 && value < static_cast<double>(max) + 1 && value == std::floor(value))) {
    // The largest int is not what such an option allows: its own range is checked on opening.
    const bool is_range_known = sizeof(Number) == 1 || max < std::numeric_limits<Number>::max();
    const std::string range = is_range_known ? " from 0 to " + std::to_string(max) + unit
                              : value < 0    ? " that is not negative"
                              : value == std::floor(value) ? " that is not so large"
                                                           : "";
    throw Error(ErrorCode::bad_option,
                "option " + std::to_string(option) + " needs a whole number" + range);
  }
  return static_cast<Number>(value);
}

[[noreturn]] inline void unknown_option(int option) {
  throw Error(ErrorCode::bad_option, "there is no option " + std::to_string(option));
}

}  // namespace gifsnug::capi
