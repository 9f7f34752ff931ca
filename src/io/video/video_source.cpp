#include "io/video/video_source.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "base/rgba_canvas.hpp"
#include "filter/timing.hpp"
#include "io/video/ffmpeg_run.hpp"
#include "io/video/fields.hpp"

namespace gifsnug::io {
namespace {

/// The frame on show at the start of a cut began before it. So this many earlier ones are asked
/// for, and then that many times more until it is among them: a recording at rest holds a frame for
/// long, and some formats seek past the key frame.
constexpr double first_lead_frames = 2;
constexpr int lead_growth = 16;
/// A remainder at the end that plays for less is no frame. Leaving it out is nearer the truth than
/// the 20 ms for which a browser would show it.
constexpr Duration least_remainder = std::chrono::milliseconds(10);
/// A mean rate is rounded, and a phone's wavers. Closer rates than this drop next to nothing.
constexpr double least_rate_ratio = 1.01;
/// Browsers' recordings state their clock, 1000 a second, in place of a rate.
constexpr double most_believable_rate = 480;
/// ffmpeg is given rates to five decimals.
constexpr double least_fps = 1e-5;

/// A frame as ffmpeg sends it: RGBA, with one or two samples in each element.
using Samples = std::vector<std::uint16_t>;

std::span<std::uint8_t> bytes_of(Samples& samples) {
  return {reinterpret_cast<std::uint8_t*>(samples.data()), samples.size() * sizeof samples[0]};
}

/// For RGBA of 8 or 16 bits.
template <class Sample>
void divide_by_alpha(std::span<Sample> samples) {
  constexpr std::uint32_t opaque = std::numeric_limits<Sample>::max();
  for (std::size_t at = 0; at < samples.size(); at += 4) {
    const std::uint32_t alpha = samples[at + 3];
    for (std::size_t c = at; alpha != 0 && c < at + 3; ++c)
      samples[c] = static_cast<Sample>(std::min((samples[c] * opaque + alpha / 2) / alpha, opaque));
  }
}

/// ffmpeg names a byte order for these, and also for pixels that are packed into two bytes.
bool has_deep_samples(std::string_view pixel_format) {
  return (pixel_format.ends_with("le") || pixel_format.ends_with("be")) &&
         !contains_any(pixel_format, {"565", "555", "rgb444", "bgr444"});
}

class VideoSource final : public FrameSource {
 public:
  VideoSource(ReadContext& context, VideoFile file, VideoFacts facts, const ColorProfile& profile)
      : context_(context),
        file_(std::move(file)),
        facts_(std::move(facts)),
        has_profile_(context.use_profile(profile)) {
    for (const Size& size : {facts_.picture.coded, facts_.shown()})
      context.expect_frames(1, size.width, size.height);
    decoding_.size = facts_.shown();
    decoding_.matrix = context.options.matrix;
    if (!context.honors_color_tags()) facts_.colors = {};
    // ffmpeg takes 16 bits down to 8 by another scale than PNG's, which makes colours a step
    // brighter.
    const bool has_16_bits =
        !facts_.is_ycbcr && contains_any(facts_.pixel_format, {"16", "48", "64"});
    decoding_.deep = !facts_.colors.keep_values() || (has_16_bits && !facts_.has_timing);
    // HDR and the like state how bright their samples are, so dark ones are meant to be dark.
    context.is_deep = has_deep_samples(facts_.pixel_format) && facts_.colors.keep_values();
    if (!decoding_.matrix && !can_apply_matrix(facts_)) {
      context.warn({ErrorCode::unsupported, "the " + facts_.noun() + "'s colour matrix, " +
                                                facts_.matrix +
                                                ", cannot be applied, so its colours are wrong; "
                                                "export it with BT.709 colours"});
    }
  }

  void take_edits(Transform& edits) override {
    if (run_ || std::exchange(edited_, true)) return;
    // Pictures are edited by gifsnug, and so come out as they would from PNG.
    if (!facts_.has_timing) return;
    take_times(edits);
    take_shape(edits);
  }

  bool next(Frame& frame) override { return copy_frame(next_view(), frame); }

  std::optional<FrameView> next_view() override {
    if (!run_) begin();
    const bool is_first = !std::exchange(given_, true);
    if (!is_first) {
      if (!next_start_) return std::nullopt;
      advance();
    }
    report_damage();
    if (!is_first && !next_start_ && decoding_.fps && end() - start_ < least_remainder_)
      return std::nullopt;
    context_.count_frame(decoding_.size.width, decoding_.size.height);
    // Time never runs backwards, and zero would mean a frame without timing.
    const Duration duration = std::max(next_start_.value_or(end()) - start_, Duration(1));
    const ImageView image{shown_pixels(), decoding_.size.width, decoding_.size.height};
    return FrameView{image, bounds(image), facts_.has_timing ? duration : Duration::zero()};
  }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override {
    return facts_.is_one_picture ? std::optional<std::uint64_t>(1) : std::nullopt;
  }

  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    if (!facts_.has_timing) return frame_count();
    if (!facts_.length || (!decoding_.fps && facts_.frame_rate > most_believable_rate))
      return std::nullopt;
    const Duration length =
        std::min(*facts_.length, cut_end_.value_or(Duration::max())) - decoding_.start;
    return std::max(1.0, std::ceil(to_seconds(length) * decoding_.fps.value_or(facts_.frame_rate)));
  }

 private:
  void take_times(Transform& edits) {
    decoding_.start = std::exchange(edits.start, std::nullopt).value_or(Duration::zero());
    cut_end_ = edits.end;
    if (decoding_.start >= facts_.length.value_or(Duration::max())) settle_length();
    if (facts_.length && (decoding_.start >= cut_end_.value_or(Duration::max()) ||
                          (facts_.length_is_exact && decoding_.start >= *facts_.length))) {
      throw empty_cut(decoding_.start, cut_end_, *facts_.length);
    }
    if (edits.end) *edits.end -= std::min(*edits.end, decoding_.start);
    // With delays of their own, all frames play for long enough.
    if (edits.delays.empty())
      least_remainder_ = from_seconds(to_seconds(least_remainder) * edits.speed);
    if (edits.fps && facts_.frame_rate * edits.speed > *edits.fps * least_rate_ratio) {
      decoding_.fps = std::max(*edits.fps / edits.speed, least_fps);
      // Frames that are worth thinning come at least about twice as fast as those that are kept.
      const double rate =
          facts_.frame_rate > most_believable_rate ? 2 * *decoding_.fps : facts_.frame_rate;
      decoding_.sliver = std::max(time_tolerance, from_seconds(sliver(1 / rate)));
      edits.fps.reset();
    }
  }

  void take_shape(Transform& edits) {
    Size size = facts_.shown();
    if (edits.crop) {
      if (!holds({0, 0, size.width, size.height}, *edits.crop)) return;
      size = {edits.crop->width, edits.crop->height};
      decoding_.crop = std::exchange(edits.crop, std::nullopt);
    }
    decoding_.size = size;
    const Size wanted = rotated_size(resized_size(rotated_size(size, edits), edits), edits);
    // ffmpeg would let the colour under transparent pixels bleed into the others.
    if (facts_.has_alpha || edits.resample == Transform::Resample::nearest ||
        wanted.width > size.width || wanted.height > size.height)
      return;
    decoding_.size = wanted;
    clear_resizing(edits);
  }

  /// Replaces a stated length that may be wrong. That takes another run of ffprobe, so it is left
  /// until the length matters and is in doubt.
  void settle_length() {
    if (std::exchange(facts_.length_is_of_decoding, false))
      facts_.length = file_.shown_length(facts_);
  }

  /// Throws if the frames are sure to pass a limit. A header's length and rate only raise the
  /// suspicion, since a rate can vary. The packets, which need no decoding, settle it.
  void check_limits() const {
    const Size size = decoding_.size;
    try {
      context_.expect_frames(estimated_frame_count().value_or(1), size.width, size.height);
    } catch (const Error&) {
      std::optional<Duration> to = cut_end_;
      if (to) *to -= least_remainder_ + time_tolerance;
      std::uint64_t frames = 0;
      // At a steady rate, one frame is kept from each period that has any.
      std::set<double> periods;
      file_.visit_frames(facts_, decoding_.start, to, [&](Duration start) {
        if (decoding_.fps) {
          periods.insert(
              std::ceil(to_seconds(start - decoding_.start - decoding_.sliver) * *decoding_.fps));
        }
        // The last period may be too short to keep.
        frames = decoding_.fps ? periods.size() - 1 : frames + 1;
        context_.expect_frames(frames, size.width, size.height);
      });
    }
  }

  /// Reads up to the frame that is on show at the start of the cut.
  void begin() {
    check_limits();
    const std::size_t pixels = std::size_t{decoding_.size.width} * decoding_.size.height;
    for (Samples* samples : {&current_, &next_}) samples->resize(pixels * (decoding_.deep ? 4 : 2));
    if (decoding_.deep) converter_.emplace(facts_.colors);
    start_run();
    if (!next_start_) {
      const std::string reason = run_->take_damage();
      throw Error(ErrorCode::malformed, "ffmpeg finds no frame in the " + facts_.noun() +
                                            (reason.empty() ? "" : ": " + reason));
    }
    advance();
    if (decoding_.start == Duration::zero()) return;
    while (next_start_ && *next_start_ <= time_tolerance) advance();
    if (!next_start_ && end() <= Duration::zero()) {
      report_damage();
      throw empty_cut(decoding_.start, cut_end_, decoding_.start + end());
    }
    start_ = {};
  }

  /// Leaves a run whose first frame starts no later than the cut, if the video has such a frame.
  void start_run() {
    Duration lead = from_seconds(first_lead_frames / facts_.frame_rate) + time_tolerance;
    for (Duration latest = decoding_.start;; lead *= lead_growth, latest = decoding_.start - lead) {
      std::optional<Seek> seek;
      if (lead < decoding_.start) {
        if (const Duration position = seek_position(latest); position > Duration::zero())
          seek = {position, lead};
      }
      run_.emplace(file_.ffmpeg, *file_.descriptor, facts_, decoding_, seek);
      read_next();
      if (!seek) return;
      if (!next_start_ || *next_start_ > time_tolerance) continue;
      run_->take_damage();  // Decoders complain of landing between two key frames.
      return;
    }
  }

  /// Where to seek for frames to come from `time` on. Zero is the start of the file.
  [[nodiscard]] Duration seek_position(Duration time) const {
    if (!facts_.is_mpeg_stream) return time;
    time -= facts_.settling_time;
    if (time <= Duration::zero()) return {};
    // Rounding must not land the seek after the key frame.
    return file_.key_frame_before(facts_, time) - time_tolerance;
  }

  void read_next() {
    next_start_ = run_.value().read(bytes_of(next_));
    if (!next_start_ &&
        std::chrono::abs(run_.value().likely_end() + decoding_.start -
                         facts_.length.value_or(Duration::zero())) > time_tolerance) {
      settle_length();
    }
    // Neither rounding nor the cut may leave a sliver of the frame that starts where the cut ends.
    const Duration cut_length = cut_end_.value_or(Duration::max() / 2) - decoding_.start;
    if (next_start_ && *next_start_ > time_tolerance &&
        *next_start_ <= cut_length + time_tolerance &&
        (*next_start_ >= cut_length - time_tolerance ||
         *next_start_ > cut_length - least_remainder_)) {
      next_start_ = cut_length;
    }
  }

  void advance() {
    std::swap(current_, next_);
    start_ = next_start_.value();
    read_next();
  }

  void report_damage() {
    const std::string reason = run_.value().take_damage();
    // A missing end counts once it is reached: it does no harm to a cut that ends before.
    if (damaged_ || (reason.empty() && (next_start_ || !file_.is_cut_short()))) return;
    damaged_ = true;
    const std::string damage =
        "the " + facts_.noun() + " is damaged (" +
        (reason.empty() ? "the file is shorter than its header says" : "ffmpeg: " + reason) + ")";
    if (context_.options.strict) throw Error(ErrorCode::malformed, damage);
    context_.warn({ErrorCode::malformed, damage + "; what ffmpeg can decode is shown"});
  }

  /// Of the last frame. A recording that ends at rest holds it for longer than those before.
  [[nodiscard]] Duration end() const {
    const Duration stated = facts_.length.value_or(Duration::zero()) - decoding_.start;
    return facts_.length_is_exact && !damaged_ && stated > start_ ? stated
                                                                  : run_.value().likely_end();
  }

  /// Converts the current frame, in place where it can. Call it once for each.
  const std::uint8_t* shown_pixels() {
    std::span<std::uint8_t> rgba = bytes_of(current_);
    if (converter_) {
      if (facts_.is_premultiplied) divide_by_alpha(std::span(current_));
      converted_.resize(current_.size());
      converter_->convert(current_.data(), current_.size() / rgba_bytes, converted_.data());
      rgba = converted_;
    } else if (facts_.is_premultiplied) {
      divide_by_alpha(rgba);
    }
    if (has_profile_) context_.converter.convert(rgba);
    return rgba.data();
  }

  ReadContext& context_;
  VideoFile file_;
  VideoFacts facts_;
  /// Whether the frames have to go through the context's converter.
  bool has_profile_;
  Decoding decoding_;
  std::optional<Duration> cut_end_;
  /// In the video's own time.
  Duration least_remainder_{};
  std::optional<CodePointConverter> converter_;
  std::optional<FfmpegRun> run_;
  /// A frame's duration is known only once the next has come.
  Samples current_;
  Samples next_;
  Duration start_{};
  std::optional<Duration> next_start_;
  Bytes converted_;
  bool edited_ = false;
  bool given_ = false;
  bool damaged_ = false;
};

}  // namespace

std::unique_ptr<FrameSource> video_source(ReadContext& context, VideoFile file, VideoFacts facts,
                                          const ColorProfile& profile) {
  return std::make_unique<VideoSource>(context, std::move(file), std::move(facts), profile);
}

}  // namespace gifsnug::io
