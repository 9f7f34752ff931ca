// The ranges of the options, for the library's checks and for the tool's flags and help.
#pragma once

#include <gifsnug/error.hpp>
#include <gifsnug/limits.hpp>
#include <gifsnug/measure.hpp>
#include <string>

#include "base/number_text.hpp"

namespace gifsnug {

struct Range {
  double least;
  double most;
  /// Empty for a number on a scale of its own.
  std::string_view unit{};

  [[nodiscard]] constexpr bool holds(double value) const { return value >= least && value <= most; }

  /// "1 to 100".
  [[nodiscard]] std::string ends() const {
    return decimal_text(least) + " to " + decimal_text(most);
  }

  /// "from 2 to 256 colours".
  [[nodiscard]] std::string text() const {
    return "from " + ends() + (unit.empty() ? "" : " ") + std::string(unit);
  }

  void check(const std::string& name, double value) const {
    if (!holds(value)) throw Error(ErrorCode::bad_option, name + " must be " + text());
  }
};

namespace allowed {

inline constexpr Range lossy{0, max_distance, "levels of RGB distance"};
inline constexpr Range quality{1, 100};
inline constexpr Range effort{1, 9};
inline constexpr Range colors{2, 256, "colours"};
/// GIF's 16-bit count, and the first play. Beside these there is play_forever.
inline constexpr Range plays{1, 65'536, "plays"};

/// The slowest rate keeps a frame within GIF's longest delay; the fastest is past any display.
inline constexpr Range fps{0.002, 1000, "frames a second"};
/// Wide enough for any time-lapse, and too narrow to overflow a duration.
inline constexpr Range speed{0.01, 1000, "times as fast"};
/// An hour is past any pause that someone would wait for, so more is a slip.
inline constexpr Range hold{0, 3'600'000, "milliseconds"};
/// Three years. It keeps sums of microseconds far from overflow.
inline constexpr Range time{0, 1e8, "seconds"};

}  // namespace allowed

/// For frames that have passed the caller's limits, and for files that were just written.
inline constexpr Limits no_limits{UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};

}  // namespace gifsnug
