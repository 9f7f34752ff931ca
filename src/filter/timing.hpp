// What the filters and the video reader share of time.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <gifsnug/error.hpp>
#include <gifsnug/filter.hpp>
#include <gifsnug/frames.hpp>
#include <string>

#include "base/number_text.hpp"
#include "gif/format.hpp"

namespace gifsnug {

inline double to_seconds(Duration time) { return std::chrono::duration<double>(time).count(); }

inline Duration from_seconds(double seconds) {
  return Duration(std::llround(seconds * Duration::period::den));
}

/// "1.5 s", to a thousandth.
inline std::string time_text(Duration time) { return decimal_text(to_seconds(time)) + " s"; }

/// A rate that is meant for the animations of a batch must not animate its stills.
inline Transform sparing_stills(Transform edits, const FrameSource& source) {
  if (edits.fps && source.frame_count() == 1) edits.fps.reset();
  return edits;
}

/// When a lower rate picks the frame on show at some moment, a frame with no more than this many
/// seconds left counts as over. Files round their times, GIF most coarsely, so the next frame may
/// have been meant to start by then. It stays under half a frame, where an exact rate such as two
/// thirds would fall. `speed` is what the frame has been sped up by.
inline double sliver(double frame_seconds, double speed = 1) {
  constexpr double most_of_a_frame = 0.45;
  return std::min(to_seconds(gif::tick) / speed, most_of_a_frame * frame_seconds);
}

inline Error empty_cut(Duration start, std::optional<Duration> end, Duration length) {
  return {ErrorCode::bad_option,
          "the cut from " + time_text(start) + (end ? " to " + time_text(*end) : "") +
              " leaves nothing of the source, which is " + time_text(length) + " long"};
}

}  // namespace gifsnug
