// What is known of a video or picture before ffmpeg decodes it.
#pragma once

#include <cstdint>
#include <gifsnug/decode.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "filter/geometry.hpp"
#include "filter/orientation.hpp"
#include "io/video/code_points.hpp"

namespace gifsnug::io {

/// The versions of libavformat, which ffprobe reports, in some releases of ffmpeg.
inline constexpr int ffmpeg_4_4 = 58 << 16 | 76 << 8;
inline constexpr int ffmpeg_5_1 = 59 << 16 | 27 << 8;
inline constexpr int ffmpeg_7 = 61 << 16;
inline constexpr int ffmpeg_8 = 62 << 16;

/// Clockwise.
inline Orientation quarter_turns(int count) {
  count %= 4;
  return {
      .mirror_x = count >= 2, .mirror_y = count == 1 || count == 2, .transpose = count % 2 == 1};
}

/// The pixels that are cut off each side.
struct Margins {
  std::uint32_t left = 0;
  std::uint32_t top = 0;
  std::uint32_t right = 0;
  std::uint32_t bottom = 0;

  friend bool operator==(const Margins&, const Margins&) = default;
};

/// One video stream, or a grid whose tiles are a stream each.
struct Layer {
  struct Tile {
    /// Its index among all streams of the file.
    int stream = 0;
    std::uint32_t x = 0;
    std::uint32_t y = 0;
  };

  /// Never empty. A single stream is one tile.
  std::vector<Tile> tiles{Tile{}};
  /// Of all tiles together.
  Size coded{};
  /// They always leave a pixel.
  Margins crop{};
  /// Whether the container states a crop, which ffmpeg then applies unless it is told not to.
  bool has_stated_crop = false;
  /// It follows the crop. Unset if ffprobe reports none.
  std::optional<Orientation> orientation{};
  /// Clockwise degrees, for a rotation that is not by quarter turns.
  int tilt = 0;
  bool is_default = false;
  bool is_grey = false;
  bool has_several_frames = false;

  [[nodiscard]] int stream() const { return tiles.front().stream; }
  [[nodiscard]] Size cropped() const {
    return {coded.width - crop.left - crop.right, coded.height - crop.top - crop.bottom};
  }
};

struct VideoFacts {
  /// The version of libavformat; 0 if ffprobe gave no answer.
  int ffmpeg_version = 0;
  /// How sure ffmpeg is of the container, from 0 to 100.
  int format_certainty = 0;
  /// All that ffprobe was asked about. Empty if the file has no video.
  std::vector<Layer> layers{};
  /// Whether some streams are tiles of a grid, which ffprobe describes only when asked.
  bool has_tiles = false;

  /// What is shown. The facts below are of its first stream.
  Layer picture{};
  /// AVIF and HEIC keep alpha in a layer of its own.
  std::optional<Layer> alpha_layer{};
  double pixel_aspect = 1;

  /// In ffmpeg's words, as are the next three. Each is empty if unknown.
  std::string codec{};
  std::string pixel_format{};
  std::string matrix{};
  std::string range{};
  /// False for RGB, grey and palettes, which have no use for a matrix.
  bool is_ycbcr = true;
  /// For a file that names no matrix.
  YuvMatrix assumed_matrix = YuvMatrix::bt601;
  CodePoints colors{};
  bool states_primaries = false;
  /// The size of the ICC profile that ffprobe reports, whose content it does not give.
  std::uint32_t profile_size = 0;

  bool is_interlaced = false;
  /// Also if the file does not say.
  bool may_be_interlaced = false;
  bool has_alpha = false;
  /// WebM keeps alpha beside the frames, where only libvpx's decoders look.
  bool has_side_alpha = false;
  /// Whether the colours are stored multiplied by alpha.
  bool is_premultiplied = false;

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
  /// MP4 states for how long its frames are decoded. With B-frames and a variable rate, that is
  /// not for how long they are shown.
  bool length_is_of_decoding = false;

  /// Cropped and upright.
  [[nodiscard]] Size stored() const { return upright(picture.cropped()); }
  /// The same in square pixels.
  [[nodiscard]] Size shown() const { return upright(shown_size(picture.cropped(), pixel_aspect)); }

  /// What messages call the file.
  [[nodiscard]] std::string noun() const { return has_timing ? "video" : "picture"; }

 private:
  [[nodiscard]] Size upright(Size size) const {
    if (picture.orientation && picture.orientation->transpose) std::swap(size.width, size.height);
    return size;
  }
};

}  // namespace gifsnug::io
