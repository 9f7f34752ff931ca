// Reading GIF87a and GIF89a. One thread at a time may use an object; objects share nothing.
// After a function has thrown, the object may only be destroyed.
#pragma once

#include <gifsnug/export.h>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <gifsnug/error.hpp>
#include <gifsnug/frames.hpp>
#include <gifsnug/image.hpp>
#include <gifsnug/limits.hpp>
#include <gifsnug/metadata.hpp>
#include <gifsnug/stream.hpp>
#include <memory>
#include <optional>
#include <span>

namespace gifsnug {

/// Whether a file's colour profile, gamma, primaries and transfer function are applied.
enum class ColorTags { honor, ignore };

/// How luma and chroma make RGB.
enum class YuvMatrix { bt601, bt709 };

struct DecodeOptions {
  Limits limits{};
  /// Throw at damage, instead of showing what a browser would show.
  bool strict = false;
  /// Told of damage that was tolerated, once for each kind. gifsnug::io also tells it, with
  /// ErrorCode::unsupported, of undamaged input that may give a surprising result.
  std::function<void(const Error&)> on_warning{};
  /// For gifsnug::io. With `ignore`, the stored values are taken as sRGB.
  ColorTags color_tags = ColorTags::honor;
  /// For Y4M and video in gifsnug::io. Unset means the file's own, or else what players assume.
  std::optional<YuvMatrix> matrix{};
};

/// Facts about the whole file. The fields from `plays` to `damaged` are filled as reading reaches
/// them.
struct GifInfo {
  /// 87 or 89.
  int version = 89;
  /// Of the canvas: the stored size, grown to hold a first frame that starts at its corner.
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  Palette global_palette{};
  std::uint8_t background_index = 0;
  /// From the loop block, whose count N means N + 1 plays. A file without one plays once.
  std::optional<std::uint32_t> plays{};
  /// The buffer size that a loop block asks for. Browsers ignore it.
  std::optional<std::uint32_t> buffer_size{};
  Metadata metadata{};
  std::uint64_t frames = 0;
  std::uint64_t bytes_read = 0;
  /// Whether any damage was tolerated.
  bool damaged = false;
  /// A pixel's width over its height, if the header gives it. Browsers ignore it.
  std::optional<double> pixel_aspect{};
};

/// One frame as it is stored.
struct FrameInfo {
  /// In a damaged file, the rectangle may reach past the canvas.
  Placement placement{};
  /// In hundredths of a second.
  std::uint16_t delay = 0;
  /// How long browsers show the frame: a delay of 0 or 1 plays as 10.
  Duration duration{};
  Palette palette{};
  bool local_palette = false;
  std::optional<std::uint8_t> transparent_index{};
  bool interlaced = false;
  int min_code_size = 0;
  /// The LZW codes, without the lengths of the sub-blocks that carry them.
  std::span<const std::uint8_t> lzw_data{};
};

/// Gives the frames as they are stored: rectangles of palette indices.
class GIFSNUG_API RawDecoder {
 public:
  /// Reads up to the first frame. `gif` must outlive the decoder.
  explicit RawDecoder(std::span<const std::uint8_t> gif, const DecodeOptions& options = {});
  explicit RawDecoder(ByteSource source, const DecodeOptions& options = {});
  RawDecoder(const RawDecoder&) = delete;
  RawDecoder& operator=(const RawDecoder&) = delete;
  ~RawDecoder();

  [[nodiscard]] const GifInfo& info() const;

  /// Moves to the next frame, without decompressing it. The result is null at the end, and
  /// valid until the next call. Each frame counts against the limits as a whole canvas.
  const FrameInfo* next();

  /// Decompresses that frame into `indices`, which must hold its width × height, top row
  /// first even if it is interlaced. Returns how many pixels the file had; any that are
  /// missing get the transparent index, or 0.
  std::size_t read_indices(std::span<std::uint8_t> indices);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Gives the frames as a browser shows them: the whole canvas, in RGBA. Transparent pixels are
/// (0, 0, 0, 0). A file that holds no frame gives one transparent canvas.
class GIFSNUG_API Decoder final : public FrameSource {
 public:
  /// Reads up to the first frame. `gif` must outlive the decoder.
  explicit Decoder(std::span<const std::uint8_t> gif, const DecodeOptions& options = {});
  explicit Decoder(ByteSource source, const DecodeOptions& options = {});
  ~Decoder() override;

  [[nodiscard]] const GifInfo& info() const;

  bool next(Frame& frame) override;
  /// The same, into the caller's memory: info().height rows of info().width × 4 bytes that
  /// start `stride` bytes apart (0 for no gap). Returns the duration, or nothing at the end.
  std::optional<Duration> next(std::span<std::uint8_t> rgba, std::size_t stride = 0);
  /// The same without a copy: the decoder's own canvas, valid until the next call, or null.
  const Frame* next();
  std::optional<FrameView> next_view() override;

  [[nodiscard]] std::optional<std::uint32_t> plays() const override;
  [[nodiscard]] std::optional<double> pixel_aspect() const override;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gifsnug
