// Reads ffprobe's answers. They are not trusted, since they follow the file.
#pragma once

#include <cstdint>
#include <gifsnug/decode.hpp>
#include <optional>
#include <string>
#include <string_view>

#include "filter/geometry.hpp"
#include "io/video/code_points.hpp"

namespace gifsnug::io {

/// What ffprobe says of the first video stream that it lists. Sizes are after rotation.
struct VideoFacts {
  /// Set if there are several: the place among them of the default one, or else 0.
  std::optional<int> chosen_stream{};
  /// By which ffmpeg turns the frames: clockwise, from 0 to 359 degrees.
  int rotation = 0;
  Size stored{};
  /// In square pixels.
  Size shown{};
  std::string codec{};
  std::string pixel_format{};
  /// In ffmpeg's words; empty if the file does not say.
  std::string matrix{};
  /// For a file that does not say.
  YuvMatrix assumed_matrix = YuvMatrix::bt601;
  CodePoints colors{};
  bool is_interlaced = false;
  /// Also if the file does not say.
  bool may_be_interlaced = false;
  bool has_alpha = false;
  /// WebM keeps alpha beside the frames, where only libvpx's decoders look.
  bool has_side_alpha = false;
  /// The mean of frames a second.
  double frame_rate = 0;
  /// False for a picture format such as DPX, for which ffmpeg makes up a rate.
  bool has_timing = true;
  bool is_one_picture = false;
  /// MPEG transport and program streams, in which ffmpeg seeks without regard to key frames.
  bool is_mpeg_stream = false;
  /// For how long after a seek the times of frames may be wrong.
  Duration settling_time{};
  /// From the start of the file to its first frame.
  Duration first_frame{};
  /// The time of the first frame as the file has it.
  Duration clock_start{};
  std::optional<Duration> length{};
  /// Whether `length` ends with the last frame, and is neither a guess nor that of the sound.
  bool length_is_exact = false;
  /// From 0 to 100.
  int format_certainty = 0;
  bool ffmpeg_has_fps_mode = false;
};

/// What to pass to ffprobe's -show_entries.
extern const char* const probe_entries;

/// From ffprobe's JSON. The size stays 0 if there is no video stream.
VideoFacts parse_probe(std::string_view json);

/// From ffprobe's lines of "pts,dts,flags": the decoding time of the last key frame that is on show
/// by `time`.
std::optional<Duration> last_key_frame(std::string_view packets, Duration time);

}  // namespace gifsnug::io
