// The public entry points of the pipeline.
#include <gifsnug/encode.hpp>

#include "base/rgba_canvas.hpp"
#include "driver/fit.hpp"
#include "driver/in_memory.hpp"
#include "driver/shrink.hpp"
#include "encode/pipeline.hpp"

namespace gifsnug {

struct Encoder::State : encoding::Pipeline {
  using Pipeline::Pipeline;
};

Encoder::Encoder(ByteSink sink, const EncodeOptions& options)
    : state_(std::make_unique<State>(std::move(sink), options)) {}

Encoder::~Encoder() = default;

void Encoder::add(const ImageView& image, Duration duration) {
  state_->add({image, bounds(image), duration});
}

void Encoder::add(const Frame& frame) { state_->add(view_of(frame)); }

EncodeReport Encoder::finish() { return state_->finish(); }

EncodedGif encode(const ImageView& image, const EncodeOptions& options) {
  EncodedGif gif;
  Encoder encoder(encoding::append_to(gif.bytes), options);
  encoder.add(image);
  gif.report = encoder.finish();
  return gif;
}

EncodeReport encode(FrameSource& source, const ByteSink& sink, const EncodeOptions& options) {
  encoding::Pipeline pipeline(sink, options);
  pipeline.add_all(source);
  return pipeline.finish();
}

EncodedGif encode_to_fit(const FrameSourceFactory& open, std::uint64_t max_bytes,
                         const EncodeOptions& options) {
  encoding::check_options(options);
  return encoding::fit_or_smallest(encoding::HeldFrames(open, options), max_bytes, options);
}

ShrunkGif shrink_to_fit(const FrameSourceFactory& open, const Transform& edits,
                        std::uint64_t max_bytes, const EncodeOptions& options,
                        const Limits& limits) {
  encoding::check_options(options);
  const encoding::HeldFrames clip([&] { return transform(open(), edits, limits); }, options);
  std::unique_ptr<FrameSource> unedited = open();
  // A source that does not know its length may be a video, which makes edits better itself.
  const bool is_held = edits.empty() && unedited->frame_count();
  const bool is_timed = unedited->next_view().value_or(FrameView()).duration > Duration::zero();
  unedited.reset();
  const auto fit = [&](const std::optional<Transform>& other,
                       std::optional<double> likely_quality) {
    const auto reopen = [&] { return transform(is_held ? clip.open() : open(), *other, limits); };
    EncodedGif gif = other
                         ? encoding::fit({reopen, options}, max_bytes, options, {}, likely_quality)
                         : encoding::fit(clip, max_bytes, options, {}, likely_quality);
    return ShrunkGif{std::move(gif.bytes), gif.report, other.value_or(edits)};
  };
  return encoding::shrink({clip, edits, is_timed, max_bytes, options, std::nullopt, fit});
}

}  // namespace gifsnug
