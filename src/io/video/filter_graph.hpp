// What ffmpeg does between decoding and the pipe, in words that versions 4.4 to 9 all understand.
#pragma once

#include <optional>
#include <string>

#include "io/video/video_facts.hpp"

namespace gifsnug::io {

/// Matroska keeps times in whole milliseconds, so a frame may seem this late.
inline constexpr Duration time_tolerance = std::chrono::milliseconds(1);

/// The frames that are wanted of ffmpeg.
struct Decoding {
  /// From the first frame. The times that ffmpeg prints count from here.
  Duration start{};
  /// Frames come at this steady rate, each the one that is on show then.
  std::optional<double> fps{};
  /// With `fps`: a frame that starts this much later counts as on show already.
  Duration sliver = time_tolerance;
  /// In square pixels, as is `size`.
  std::optional<Rect> crop{};
  Size size{};
  std::optional<YuvMatrix> matrix{};
  /// 16 bits a sample, for colours that have yet to be converted.
  bool deep = false;
};

/// How ffmpeg gets to the start of a cut.
struct Seek {
  /// It begins at the last key frame up to here, counted as Decoding::start is.
  Duration position{};
  /// It passes on the frames from this long before the start.
  Duration lead{};
};

/// False for YCgCo, ICtCp and others that ffmpeg's scaler would take for plain YCbCr.
bool can_apply_matrix(const VideoFacts& facts);

inline constexpr std::string_view graph_output = "[out]";

/// For -filter_complex. With `seek`, frames must come with the times that the file has.
std::string filter_graph(const VideoFacts& facts, const Decoding& decoding,
                         std::optional<Seek> seek);

}  // namespace gifsnug::io
