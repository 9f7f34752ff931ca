// The chunks of a PNG or APNG file (W3C, Portable Network Graphics, third edition).
#pragma once

#include <optional>
#include <set>
#include <string>

#include "io/formats/animation_canvas.hpp"
#include "io/formats/exif.hpp"
#include "io/formats/png_color.hpp"
#include "io/formats/png_pixels.hpp"
#include "io/formats/read_context.hpp"

namespace gifsnug::io {

/// An acTL chunk.
struct AnimationControl {
  /// Unset if the writer did not know.
  std::optional<std::uint32_t> frames{};
  std::uint32_t plays = 0;
};

/// What comes before the pixels.
struct PngHeader {
  PngFormat format{};
  ColorProfile profile{};
  Orientation orientation{};
  std::optional<AnimationControl> animation{};
  /// Set if the default image is also the animation's first frame.
  std::optional<FrameControl> first_frame{};
};

/// Goes through a file once, in order, and checks the checksum of each chunk that it uses.
class PngChunks {
 public:
  /// Reads up to the first picture that is shown.
  explicit PngChunks(ReadContext& context);

  [[nodiscard]] const PngHeader& header() const { return header_; }

  /// Each gives a picture's compressed data, which is valid until the next call.
  ByteSpan read_default_image();
  ByteSpan read_frame(FrameControl& control);

  /// Goes to an animation's next fcTL chunk. If there is none, it reads the file's end.
  bool find_frame(std::uint64_t frames_read);
  /// As reading the frame that comes next, without a look at it.
  void skip_frame();

  /// Reads what follows a still's pixels, where some programs put the orientation.
  void read_trailer();

  /// Whether the file ended where a chunk should have begun.
  [[nodiscard]] bool cut_short() const { return type_.empty(); }

 private:
  void next_chunk();
  bool append_data(Bytes& bytes, std::size_t prefix = 0);
  Bytes required_data(std::uint32_t min_length, std::uint32_t max_length);
  std::optional<Bytes> optional_data();
  void skip_chunk();
  void skip_to_frame_or_end();
  ByteSpan read_pixel_chunks(std::string_view type, std::size_t prefix);
  [[noreturn]] void fail(const std::string& fault) const;

  void read_signature();
  void read_format();
  void read_header_chunk();
  bool is_first_of_its_type();
  void fit_transparency();
  void use_animation_control(ByteSpan data);
  void start_animation();
  void read_end();
  void tolerate_damaged_end(const Error& error);
  void read_orientation();
  FrameControl read_frame_control();
  FrameControl parse_frame_control(ByteSpan data);
  void check_sequence(ByteSpan data);

  ReadContext& context_;
  PngHeader header_;
  /// The chunk whose data comes next.
  std::string type_;
  std::uint32_t length_ = 0;
  std::uint64_t offset_ = 0;
  std::uint32_t sequence_ = 0;
  PngColorTags color_tags_;
  bool warned_of_checksum_ = false;
  std::set<std::string> types_read_;
  std::optional<Bytes> first_frame_control_;
  Bytes compressed_;
  /// Whether `compressed_` has a still's pixels, which were read in search of frames.
  bool holds_default_image_ = false;
};

}  // namespace gifsnug::io
