// The command lines of ffprobe and ffmpeg.
#pragma once

#include <gifsnug/decode.hpp>
#include <optional>
#include <string>
#include <vector>

#include "filter/geometry.hpp"
#include "io/video/ffmpeg_text.hpp"

namespace gifsnug::io {

/// Matroska keeps times in whole milliseconds, so a frame may seem this late.
inline constexpr Duration time_tolerance = std::chrono::milliseconds(1);

/// What ffmpeg is to do between decoding and the pipe.
struct Decoding {
  /// From the first frame. The times that ffmpeg prints count from here.
  Duration start{};
  /// Frames come at this steady rate, each the one that is on show then.
  std::optional<double> fps{};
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

// In each command, `input` is the name under which the program can open the file.

/// For one video stream, by its place among them, or for all.
std::vector<std::string> probe_command(const std::string& ffprobe, const std::string& input,
                                       std::optional<int> stream);

/// For last_key_frame(). The times are as the file has them.
std::vector<std::string> packets_command(const std::string& ffprobe, const std::string& input,
                                         const VideoFacts& facts, Duration from, Duration to);

/// False for YCgCo, ICtCp and others that ffmpeg's scaler would take for plain YCbCr.
bool can_apply_matrix(const VideoFacts& facts);

/// It writes RGBA frames to standard output, and their times to standard error, for FfmpegLog.
std::vector<std::string> decode_command(const std::string& ffmpeg, const std::string& input,
                                        const VideoFacts& facts, const Decoding& decoding,
                                        std::optional<Seek> seek);

}  // namespace gifsnug::io
