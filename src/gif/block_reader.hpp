// Walks the blocks of a GIF, frame by frame, and decides what damage is tolerated.
#pragma once

#include <bitset>
#include <cstdint>
#include <gifsnug/decode.hpp>
#include <span>
#include <string>

#include "base/budget.hpp"
#include "gif/byte_reader.hpp"

namespace gifsnug::gif {

class BlockReader {
 public:
  /// Reads the header.
  BlockReader(ByteReader input, const DecodeOptions& options);

  [[nodiscard]] const GifInfo& info() const { return info_; }

  /// As RawDecoder::next().
  const FrameInfo* next();

  /// Decompresses the current frame with its rows in stored order, and returns how many pixels
  /// it had. `indices` has the frame's size.
  std::size_t decompress(std::span<std::uint8_t> indices);

  /// Told where each block of metadata starts and ends, but for plain text, which is a graphic
  /// that may have a control block of its own.
  std::function<void(std::uint64_t start, std::uint64_t end)> on_metadata;

 private:
  enum class Damage {
    cut_short,
    junk,
    bad_block,
    outside_canvas,
    no_palette,
    bad_code,
    too_few_pixels,
    too_many_pixels,
    bad_index,
    count
  };
  /// Unwinds to next() when the input ends inside a block.
  struct EndOfInput {};

  void report(Damage kind, const std::string& message, std::uint64_t offset);
  std::span<const std::uint8_t> need(std::size_t count);
  std::span<const std::uint8_t> next_sub_block();
  Palette read_palette(std::uint8_t packed);
  void read_header();
  bool read_up_to_image();
  bool read_extension();
  void read_control();
  void read_loop();
  void read_xmp();
  template <class Container>
  void append_metadata(Container& to, std::span<const std::uint8_t> first);
  void read_image();
  void read_image_data();
  void check_image(std::uint64_t start);
  void check_indices(std::span<const std::uint8_t> indices);

  ByteReader input_;
  DecodeOptions options_;
  Budget budget_;
  GifInfo info_;
  FrameInfo frame_;
  /// The current frame's sub-blocks, joined and padded for the LZW decoder.
  Bytes codes_;
  std::uint64_t codes_offset_ = 0;
  std::bitset<static_cast<std::size_t>(Damage::count)> reported_;
  bool ended_ = false;
};

}  // namespace gifsnug::gif
