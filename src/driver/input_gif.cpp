#include "driver/input_gif.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include "base/rgba_canvas.hpp"
#include "filter/geometry.hpp"
#include "filter/timing.hpp"
#include "gif/rewrap.hpp"
#include "gif/timeline.hpp"

namespace gifsnug::driver {
namespace {

using encoding::FrameIntake;
using encoding::SourceFrame;

/// A decoder that others may hold too, and that knows its length.
class InputFrames final : public FrameSource {
 public:
  InputFrames(std::shared_ptr<Decoder> decoder, std::uint64_t frames)
      : decoder_(std::move(decoder)), frames_(std::max<std::uint64_t>(frames, 1)) {}

  bool next(Frame& frame) override { return copy_frame(next_view(), frame); }
  std::optional<FrameView> next_view() override { return decoder_->next_view(); }

  [[nodiscard]] std::optional<std::uint32_t> plays() const override { return decoder_->plays(); }
  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override { return frames_; }
  [[nodiscard]] std::optional<double> pixel_aspect() const override {
    return decoder_->pixel_aspect();
  }

 private:
  std::shared_ptr<Decoder> decoder_;
  std::uint64_t frames_;
};

bool is_readable(std::span<const std::uint8_t> gif, const DecodeOptions& options) {
  try {
    // Damage may lie in the pixel data, but limits go by the blocks alone.
    if (options.strict) {
      for (Decoder frames(gif, options); frames.next_view();) {
      }
    } else {
      for (RawDecoder blocks(gif, options); blocks.next() != nullptr;) {
      }
    }
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

bool is_empty(const Metadata& metadata) {
  return metadata.comments.empty() && metadata.icc_profile.empty() && metadata.xmp.empty() &&
         metadata.extensions.empty();
}

InputGif::InputGif(std::span<const std::uint8_t> bytes, const ConvertOptions& options)
    : bytes_(bytes),
      options_(options),
      survey_(options.encode.lossy || options.encode.quality || options.max_bytes ||
              resizes(options.edits)) {
  // Limits refuse a file by its block structure alone, before any pixel is decoded.
  RawDecoder blocks(bytes, {.limits = options.decode.limits});
  while (const FrameInfo* const frame = blocks.next()) {
    delays_.push_back(static_cast<std::uint16_t>(frame->duration / gif::tick));
    still_ = delays_.size() == 1 && frame->delay == 0;
    pixel_data_bytes_ += frame->lzw_data.size();
    interlaced_ &= frame->interlaced;
  }
}

void InputGif::read_through(std::unique_ptr<FrameSource> held) {
  const auto decoder = std::make_shared<Decoder>(bytes_, options_.decode);
  ColorSet palette;
  for (const Color color : options_.encode.palette) palette.insert(to_pixel(color));
  // A still has no palette to share, and its colours matter only beside a fixed palette.
  if (delays_.size() > 1 || palette.size() != 0) {
    FrameIntake intake(options_.encode.alpha);
    const std::unique_ptr<FrameSource> source = held ? std::move(held) : open(decoder);
    while (const std::optional<FrameView> view =
               survey_.is_hopeless() ? std::nullopt : source->next_view()) {
      const SourceFrame frame = intake.take(*view);
      survey_.add(frame);
      const encoding::Colors& colors = frame.change.colors;
      keeps_to_palette_ &= colors && std::all_of(colors->begin(), colors->end(), [&](Pixel color) {
                             return palette.contains(color);
                           });
    }
  }
  // Damage to the pixel data shows only when it is decompressed.
  while (decoder->next_view()) {
  }
  info_ = decoder->info();
}

std::unique_ptr<FrameSource> InputGif::open(std::shared_ptr<Decoder> decoder) const {
  std::unique_ptr<FrameSource> frames =
      std::make_unique<InputFrames>(std::move(decoder), delays_.size());
  if (options_.transform) frames = options_.transform(std::move(frames));
  Transform edits = sparing_stills(options_.edits, *frames);
  if (still_ && edits.delays.empty()) {
    // The decoder gives it the time that browsers would, but it has none to change.
    edits.speed = 1;
    edits.hold_first = edits.hold_last = {};
    if (edits.end > edits.start.value_or(Duration::zero())) edits.end.reset();
  }
  return edits.empty() ? std::move(frames)
                       : transform(std::move(frames), edits, options_.decode.limits);
}

std::unique_ptr<FrameSource> InputGif::open() const {
  return open(std::make_shared<Decoder>(bytes_, DecodeOptions{.limits = options_.decode.limits}));
}

/// In ticks, if the encoder would be given the input's own pictures, one for one, as far as it
/// is given any.
std::optional<std::vector<std::uint16_t>> InputGif::delays_of_same_pictures() const {
  const AlphaOptions& alpha = options_.encode.alpha;
  if (!is_changed() && !alpha.matte && alpha.threshold != 0) return delays_;
  Decoder decoder(bytes_, {.limits = options_.decode.limits});
  const std::unique_ptr<FrameSource> source = open();
  FrameIntake own_intake({});
  FrameIntake intake(alpha);
  gif::Timeline timeline;
  std::vector<std::uint16_t> delays;
  for (;;) {
    const std::optional<FrameView> own_view = decoder.next_view();
    if (!own_view) return source->next_view() ? std::nullopt : std::optional(delays);
    const SourceFrame own = own_intake.take(*own_view);
    const std::optional<FrameView> view = source->next_view();
    if (!view && !delays.empty()) return delays;
    if (!view || bounds(view->image) != own.pixels.bounds()) return std::nullopt;
    const SourceFrame frame = intake.take(*view);
    if (area(encoding::find_change(own.pixels, frame.pixels,
                                   united(own.change.rect, frame.change.rect))
                 .rect) != 0)
      return std::nullopt;
    const std::optional<std::uint64_t> start = timeline.add(frame.duration);
    if (!start || timeline.end() - *start > gif::max_delay) return std::nullopt;
    // A GIF without frames decodes to one empty picture, which has no delay to set.
    if (!delays_.empty()) delays.push_back(static_cast<std::uint16_t>(timeline.end() - *start));
  }
}

int InputGif::most_colors() const {
  RawDecoder decoder(bytes_, {.limits = options_.decode.limits});
  Bytes indices;
  int most = 0;
  while (const FrameInfo* const frame = decoder.next()) {
    indices.resize(area(frame->placement.rect));
    decoder.read_indices(indices);
    std::array<bool, ColorSet::capacity> used{};
    for (const std::uint8_t index : indices) used[index] = true;
    most = std::max(most, static_cast<int>(std::count(used.begin(), used.end(), true)));
  }
  return most;
}

std::size_t InputGif::least_rewrapped_size() const {
  // These may leave only the first frames.
  if (options_.edits.end || options_.edits.fps || options_.edits.every != 1) return 0;
  const EncodeOptions& asked = options_.encode;
  const bool may_shrink =
      options_.strip || is_changed() || asked.plays || !is_empty(asked.metadata);
  return may_shrink ? pixel_data_bytes_ : bytes_.size();
}

std::optional<ShrunkGif> InputGif::rewrapped() const {
  const EncodeOptions& asked = options_.encode;
  if ((asked.interlace && !interlaced_) || (!asked.palette.empty() && !keeps_to_palette_))
    return std::nullopt;
  const std::optional<std::vector<std::uint16_t>> delays = delays_of_same_pictures();
  const int colors = delays ? most_colors() : 0;
  if (!delays || colors > asked.colors) return std::nullopt;

  gif::Wrapping wrapping;
  if (asked.plays != info_.plays.value_or(1)) wrapping.plays = asked.plays;
  if (options_.strip || !is_empty(asked.metadata)) wrapping.metadata = asked.metadata;
  if (!std::equal(delays->begin(), delays->end(), delays_.begin())) wrapping.delays = *delays;
  const bool is_new = wrapping.plays || !wrapping.delays.empty() ||
                      delays->size() < delays_.size() || !is_empty(asked.metadata) ||
                      (options_.strip && !is_empty(info_.metadata));
  // A new file must be whole. Ending it after its last frame mends the commonest damage.
  const bool mends = is_new && info_.damaged;
  if (delays->size() < delays_.size() || mends) {
    wrapping.frames = delays->size();
    // They may stand in the part that is cut off.
    wrapping.plays = asked.plays.value_or(info_.plays.value_or(1));
    if (!wrapping.metadata) wrapping.metadata = info_.metadata;
  }
  Bytes bytes = gif::rewrapped(bytes_, wrapping, options_.decode.limits);
  if (mends && !is_readable(bytes, {options_.decode.limits, /*strict=*/true})) return std::nullopt;
  // Without its metadata, a file may have too few bytes for its frames.
  if (bytes.size() < bytes_.size() && !is_readable(bytes, {}) && is_readable(bytes_, {}))
    return std::nullopt;

  const bool timed = !still_ || !wrapping.delays.empty();
  const EncodeReport report{
      .bytes = bytes.size(),
      .width = info_.width,
      .height = info_.height,
      .frames_read = wrapping.frames.value_or(info_.frames),
      .frames_written = wrapping.frames.value_or(info_.frames),
      .duration = gif::tick *
                  (timed ? std::accumulate(delays->begin(), delays->end(), std::int64_t{0}) : 0),
      .colors = colors,
      .psnr = std::numeric_limits<double>::infinity()};
  return ShrunkGif{std::move(bytes), report, options_.edits};
}

}  // namespace gifsnug::driver
