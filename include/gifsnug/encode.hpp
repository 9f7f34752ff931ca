// Writing GIF89a. The same frames and options give the same bytes, whatever the thread count or
// instruction set. Functions may run at once; one thread at a time may use an Encoder.
#pragma once

#include <gifsnug/export.h>

#include <cstdint>
#include <functional>
#include <gifsnug/decode.hpp>
#include <gifsnug/error.hpp>
#include <gifsnug/filter.hpp>
#include <gifsnug/frames.hpp>
#include <gifsnug/image.hpp>
#include <gifsnug/metadata.hpp>
#include <gifsnug/stream.hpp>
#include <memory>
#include <optional>
#include <span>

namespace gifsnug {

/// How colours between those of the palette are imitated.
enum class Dither { none, diffusion, ordered };

struct Progress {
  /// Source frames done, with the part of the one in hand as a fraction.
  double frames = 0;
  std::uint64_t bytes = 0;
  /// What `frames` will come to, if the source has told. For a video it is an estimate.
  std::optional<std::uint64_t> total_frames{};
};

/// With neither `lossy` nor `quality`, frames of at most 256 colours come out pixel for pixel,
/// and others are quantised and then coded exactly.
struct EncodeOptions {
  /// The bound, from 0 to 442: every pixel on show stays within this Euclidean RGB distance of
  /// the source, or is counted in EncodeReport::uncovered_pixels. Alone, it spends about 5% more
  /// bytes than it must on smooth areas. With a `quality` of 1, it asks for the smallest file.
  std::optional<double> lossy{};
  /// From 1 to 100: asks for the best look per byte. `lossy` still holds.
  std::optional<double> quality{};
  /// From 1 to 9: more time for fewer bytes.
  int effort = 5;
  /// Allows a full dictionary to be kept where that is smaller. Browsers read such files, but
  /// several versions of Java, wxWidgets and stb_image do not.
  bool deferred_clear = false;

  /// The most colours in a frame's palette, from 2 to 256. Transparency counts as one.
  int colors = 256;
  /// If not empty, the only colours to use: at most 256, or 255 beside transparency.
  Palette palette{};
  /// Unset means diffusion, or none for a `lossy` of 0, or with a `quality` of 1.
  std::optional<Dither> dither{};
  AlphaOptions alpha{};

  bool interlace = false;
  /// Up to 65,536, or play_forever. Unset means what the FrameSource asks for, or else forever.
  std::optional<std::uint32_t> plays{};
  /// Written before the first frame.
  Metadata metadata{};

  /// The most threads to use; 0 for one per core.
  int threads = 0;
  /// Called now and then on the calling thread. Return false to stop with ErrorCode::cancelled.
  std::function<bool(const Progress&)> on_progress{};
};

/// Errors are between the source, after AlphaOptions, and the canvas that a decoder shows.
struct EncodeReport {
  std::uint64_t bytes = 0;
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint64_t frames_read = 0;
  /// Fewer than were read if frames that show the same were merged, or some were dropped.
  std::uint64_t frames_written = 0;
  /// Frames left out because browsers need 20 ms for each. They do not count in the errors.
  std::uint64_t frames_dropped = 0;
  /// Of one play; zero for a still.
  Duration duration{};
  /// The most colours that one frame uses, with transparency as one.
  int colors = 0;
  double worst_distance = 0;
  /// In decibels, over opaque pixels; infinite if there is no error.
  double psnr = 0;
  /// Pixels past `lossy`, because no colour of the palette was close enough.
  std::uint64_t uncovered_pixels = 0;
  /// The quality that was used, if any.
  std::optional<double> quality{};
  /// From 0 to 1: how much of the source's visible content became transparent because its alpha is
  /// under the threshold, in the frame that lost most. The soft edges of what stays do not count.
  double vanished_share = 0;
  /// The bound that was used, if any. A search that keeps loss out makes it 0.
  std::optional<double> lossy{};
};

/// Takes frames one by one and passes bytes on as they are ready. It holds a few frames of
/// look-ahead, so its memory does not grow with the length of the animation.
/// After a function has thrown, the encoder may only be destroyed.
class GIFSNUG_API Encoder {
 public:
  /// Throws ErrorCode::bad_option if an option is out of range. `sink` is called only from
  /// within add() and finish(), on their thread.
  explicit Encoder(ByteSink sink, const EncodeOptions& options = {});
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  ~Encoder();

  /// All frames must have the size of the first, with sides from 1 to 65,535. Durations are
  /// rounded to hundredths of a second against their running total, so time does not drift.
  /// A duration of zero is none for a still, and 100 ms in an animation.
  void add(const ImageView& image, Duration duration = {});
  void add(const Frame& frame);

  /// Writes the rest. Without it the output is incomplete.
  EncodeReport finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// A whole GIF in memory.
struct EncodedGif {
  Bytes bytes{};
  EncodeReport report{};
};

/// Encodes a still.
GIFSNUG_API EncodedGif encode(const ImageView& image, const EncodeOptions& options = {});

/// Encodes all frames of `source`. It may be read on another thread, beside the encoding.
GIFSNUG_API EncodeReport encode(FrameSource& source, const ByteSink& sink,
                                const EncodeOptions& options = {});

/// Finds the best result of at most `max_bytes`: the exact one if it fits, or else that of the
/// highest quality that does, up to `options.quality`. `options.lossy` still holds.
/// To get the same file, encode with the report's `quality` and `lossy`. The size of a long clip is
/// estimated from samples, so its file may be nearly 10% under the limit. Frames may be held in a
/// temporary file, to spare reading them again. If nothing fits, it returns the smallest file that
/// it found, so check the size; a limit of that size would be met.
GIFSNUG_API EncodedGif encode_to_fit(const FrameSourceFactory& open, std::uint64_t max_bytes,
                                     const EncodeOptions& options = {});

struct ShrunkGif {
  Bytes bytes{};
  EncodeReport report{};
  /// The edits that were applied. To get the same file, encode with these and the report's
  /// `quality` and `lossy`.
  Transform edits{};
};

/// As encode_to_fit() of the frames after `edits`, but it may also lower their size and rate. It
/// keeps an exact file that fits, and else picks what looks best when shown at the size that
/// `edits` gives. The duration stays, and no side is taken under 16 pixels.
GIFSNUG_API ShrunkGif shrink_to_fit(const FrameSourceFactory& open, const Transform& edits,
                                    std::uint64_t max_bytes, const EncodeOptions& options = {},
                                    const Limits& limits = {});

struct OptimizeOptions {
  /// `plays` and `metadata` come from the input unless they are set.
  EncodeOptions encode{};
  DecodeOptions decode{};
  /// Leave out comments, profiles and other metadata.
  bool strip = false;
  /// As for encode_to_fit().
  std::optional<std::uint64_t> max_bytes{};
  /// Changes the frames on their way to the encoder, in any way.
  std::function<std::unique_ptr<FrameSource>(std::unique_ptr<FrameSource>)> transform{};
  /// After `transform`. A frame rate leaves a still a still. Smooth resizing blends new colours, so
  /// it is coded without dithering, and unless `lossy`, `quality` or `max_bytes` is set, at a high
  /// quality that keeps a smaller picture's file from growing.
  Transform edits{};
  /// With `max_bytes`, as for shrink_to_fit().
  bool shrink = false;
};

struct OptimizedGif {
  Bytes bytes{};
  EncodeReport report{};
  /// Nothing better was found, so `bytes` is the input.
  bool unchanged = false;
  /// The input had damage that a browser tolerates; `bytes` shows what a browser would. If it is
  /// unchanged, it has that damage too.
  bool damaged = false;
  /// The options' edits, with what `shrink` has changed, and any resampling that was chosen.
  Transform edits{};
};

/// Encodes a GIF again. By default the same pixels show at the same times. The result is never
/// larger than the input, unless the options ask for other frames, plays, metadata, interlacing or
/// a palette, or damage has to be mended. Fewer `colors` bring in loss if they must, to keep it so.
/// Unless `max_bytes` needs it, loss is not taken where it saves under 5 to 12%: the more loss, the
/// more it must save.
GIFSNUG_API OptimizedGif optimize(std::span<const std::uint8_t> gif,
                                  const OptimizeOptions& options = {});

}  // namespace gifsnug
