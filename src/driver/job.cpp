#include "driver/job.hpp"

#include <utility>

#include "base/byte_sink.hpp"
#include "driver/resizing.hpp"
#include "driver/strips.hpp"
#include "encode/pipeline.hpp"
#include "encode/settings.hpp"
#include "filter/filter.hpp"
#include "filter/timing.hpp"
#include "gif/format.hpp"
#include "gif/writer.hpp"

namespace gifsnug::driver {
namespace {

/// Fewer pixels than this are coded too quickly for estimates to pay.
constexpr double least_estimated_pixels = 1e6;
/// One strip in so many is enough to find the region of the dial.
constexpr std::uint32_t sparse_period = 12;

class TraitsWatch final : public filter::Filter {
 public:
  TraitsWatch(filter::Source source, SourceTraits& traits)
      : Filter(std::move(source)), traits_(traits) {
    traits.knows_length = source_->frame_count().has_value();
  }

  std::optional<FrameView> next_view() override {
    const std::optional<FrameView> frame = source_->next_view();
    if (!frame || area(bounds(frame->image)) == 0) return frame;
    (frame->duration > Duration() ? traits_.has_timed_frames : traits_.has_untimed_frames) = true;
    const Size size = resized_size(size_before_resizing(size_of(frame->image), edits_), edits_);
    Size& most = traits_.unpadded_size;
    most = {std::max(most.width, size.width), std::max(most.height, size.height)};
    return frame;
  }

  void take_edits(Transform& edits) override {
    source_->take_edits(edits);
    edits_ = edits;
  }

 private:
  SourceTraits& traits_;
  /// Those that the source has left to the filters.
  Transform edits_;
};

}  // namespace

void check_request(const ConvertOptions& options) {
  encoding::check_options(options.encode);
  filter::check(options.edits);
  if (options.shrink && !options.max_bytes) filter::refuse("shrinking needs a limit on the size");
}

Job::Job(Input input, ConvertOptions options)
    : input_(std::move(input)), options_(std::move(options)) {
  if (input_.frames) return;
  gif_.emplace(input_.gif, options_);
  // A search would hold resized frames anyway, and they should not be made twice.
  gif_->read_through(options_.max_bytes && resizes(options_.edits) ? held().open() : nullptr);
  default_quality_ = resized_quality(*gif_, options_);
}

Job Job::with(ConvertOptions options) {
  // This job has told of the damage.
  options.decode.on_warning = nullptr;
  // When shrinking unedited frames, new edits start from the held ones, to spare reading again. But
  // a source that does not know its length may be a video, which makes edits better itself.
  if (!held_ || !options_.edits.empty() || !traits_.knows_length)
    return {input_, std::move(options)};
  options.transform = nullptr;
  return {{[this] { return open(); }}, std::move(options)};
}

Job Job::with(const Transform& edits) {
  ConvertOptions options = options_;
  options.edits = edits;
  options.shrink = false;
  options.decode.limits = no_limits;
  options.decode.limits.max_held_bytes = options_.decode.limits.max_held_bytes;
  return with(std::move(options));
}

std::unique_ptr<FrameSource> Job::open_input() {
  if (gif_) return gif_->open();
  std::unique_ptr<FrameSource> frames = input_.frames();
  if (frames && options_.transform) frames = options_.transform(std::move(frames));
  if (!frames) filter::refuse("there are no frames to encode");
  if (options_.shrink) frames = std::make_unique<TraitsWatch>(std::move(frames), traits_);
  const Transform edits = sparing_stills(options_.edits, *frames);
  return edits.empty() ? std::move(frames)
                       : transform(std::move(frames), edits, options_.decode.limits);
}

const HeldFrames& Job::held() {
  if (!held_) held_.emplace([this] { return open_input(); }, options_);
  return *held_;
}

const HeldFrames* Job::sparse_strips() {
  const auto [width, height] = held().size();
  const auto frames = static_cast<double>(held().shown().size());
  if (!sparse_strips_ && height >= sparse_period * strip_rows &&
      frames * width * height >= least_estimated_pixels) {
    sparse_strips_.emplace(strips_of(held(), sparse_period), options_);
  }
  return sparse_strips_ ? &*sparse_strips_ : nullptr;
}

EncodeOptions Job::coding(std::optional<double> quality) const {
  EncodeOptions coding = options_.encode;
  coding.quality = quality;
  if (!gif_) return coding;
  if (!coding.plays) coding.plays = gif_->info().plays.value_or(1);
  if (!options_.strip && is_empty(coding.metadata)) coding.metadata = gif_->info().metadata;
  // A GIF has had any dithering that it needs. More, for blends or fewer colours, would only cost.
  const bool drops_colors = coding.colors < static_cast<int>(gif::max_colors) && !quality;
  if (!coding.dither && (default_quality_ || drops_colors)) coding.dither = Dither::none;
  // The pipeline then takes no colour but the frames' own, and a fixed palette would only be
  // larger.
  if (!quality && coding.lossy.value_or(0) == 0 && gif_->keeps_to_palette() &&
      gif_->survey().fits_with_skip(coding.colors + 1)) {
    coding.palette.clear();
  }
  return coding;
}

EncodeReport Job::encode(FrameSource& frames, const ByteSink& sink,
                         const EncodeOptions& coding) const {
  encoding::Pipeline pipeline(sink, coding, gif_ ? gif_->hints() : encoding::SourceHints());
  pipeline.add_all(frames);
  return pipeline.finish();
}

Candidate Job::encode(std::optional<double> quality) {
  Candidate file{.edits = options_.edits};
  file.report = encode(*open(), append_to(file.bytes), coding(quality));
  return file;
}

EncodeReport Job::estimate(const HeldFrames& strips, EncodeOptions coding) {
  // What the file has once is not multiplied.
  const std::size_t once = gif::metadata_blocks(std::exchange(coding.metadata, {})).size();
  EncodeReport report = encode(
      *strips.open(), [](auto) {}, coding);
  report.bytes = once + report.bytes * held().size().height / strips.size().height;
  return report;
}

}  // namespace gifsnug::driver
