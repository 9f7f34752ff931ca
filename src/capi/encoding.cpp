#include "capi/encoding.hpp"

#include <utility>

#include "capi/handle.hpp"
#include "encode/settings.hpp"
#include "filter/filter.hpp"
#include "filter/timing.hpp"

namespace gifsnug::capi {

Encoding::Encoding(ByteSink sink, const OptimizeOptions& options)
    : sink_(std::move(sink)), options_(options) {
  encoding::check_options(options.encode);
  filter::check(options.edits);
  require(options.max_bytes || !options.shrink, "shrinking needs a limit on the size");
}

void Encoding::add(const ImageView& image, Duration duration) {
  if (options_.edits.empty() && !options_.max_bytes) {
    if (!stream_) stream_.emplace(sink_, options_.encode);
    stream_->add(image, duration);
    return;
  }
  require(duration >= Duration::zero(), "a frame's duration must not be negative");
  require(image.width != 0 && image.height != 0, "the picture has no pixels");
  require(image.format != PixelFormat::rgba || image.stride == 0 ||
              image.stride >= rgba_bytes * image.width,
          "the stride is shorter than a row");
  const Size size = size_of(image);
  const Size first = held_.frame_count() == 0 ? size : held_.first_size();
  if (edited_size(size, options_.edits) != edited_size(first, options_.edits)) {
    filter::refuse(size_mismatch(held_.frame_count() + 1, size, first));
  }
  // The other formats have no soft alpha, which this would settle too early.
  const Image rgba = image.format == PixelFormat::rgba ? Image() : apply_alpha(image, {});
  const ImageView pixels = image.format == PixelFormat::rgba ? image : ImageView(rgba);
  const std::uint64_t limit = options_.decode.limits.max_held_bytes;
  if (!held_.add({pixels, bounds(image), duration}, limit)) {
    throw Error(ErrorCode::over_limit, {ErrorReason::max_held_bytes},
                "the frames are past the limit of " + std::to_string(limit) + " held bytes");
  }
}

OptimizedGif Encoding::finish() {
  if (stream_) return {.report = stream_->finish(), .edits = options_.edits};
  require(held_.frame_count() != 0, "there are no frames to encode");
  const Transform edits = sparing_stills(options_.edits, held_.frame_count());
  const Limits& limits = options_.decode.limits;
  const FrameSourceFactory unedited = [this] { return held_.replay(); };
  const FrameSourceFactory edited = [&] { return transform(unedited(), edits, limits); };
  if (!options_.max_bytes)
    return {.report = encode(*edited(), sink_, options_.encode), .edits = edits};
  if (options_.shrink) {
    ShrunkGif gif = shrink_to_fit(unedited, edits, *options_.max_bytes, options_.encode, limits);
    return written({.bytes = std::move(gif.bytes), .report = gif.report, .edits = gif.edits});
  }
  EncodedGif gif = encode_to_fit(edited, *options_.max_bytes, options_.encode);
  return written({.bytes = std::move(gif.bytes), .report = gif.report, .edits = edits});
}

OptimizedGif Encoding::optimize(std::span<const std::uint8_t> gif) {
  require(!stream_ && held_.frame_count() == 0, "frames have been added");
  return written(gifsnug::optimize(gif, options_));
}

OptimizedGif Encoding::written(OptimizedGif gif) const {
  if (options_.max_bytes && gif.bytes.size() > *options_.max_bytes) {
    throw Error(ErrorCode::over_limit,
                "nothing fits in " + std::to_string(*options_.max_bytes) +
                    " bytes; the smallest is " + std::to_string(gif.bytes.size()) + " bytes" +
                    (options_.shrink ? "" : "; shrinking would lower the size and frame rate too"));
  }
  sink_(std::exchange(gif.bytes, {}));
  return gif;
}

}  // namespace gifsnug::capi
