#include "capi/encoding.hpp"

#include <utility>

#include "base/byte_sink.hpp"
#include "capi/handle.hpp"
#include "driver/job.hpp"
#include "driver/notes.hpp"
#include "filter/filter.hpp"

namespace gifsnug::capi {

Encoding::Encoding(ByteSink sink, const ConvertOptions& options)
    : sink_(std::move(sink)), options_(options) {
  driver::check_request(options);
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

template <class Input>
Conversion Encoding::converted(const Input& input) const {
  if (!options_.max_bytes) return convert(input, sink_, options_);
  Bytes gif;
  Conversion result = convert(input, append_to(gif), options_);
  if (result.fits) sink_(gif);
  return result;
}

Conversion Encoding::finish() {
  if (!stream_) return converted(FrameSourceFactory([this] { return held_.replay(); }));
  Conversion result{stream_->finish()};
  driver::add_notes_on_coding(result.report, options_.encode, result.notes);
  return result;
}

Conversion Encoding::optimize(std::span<const std::uint8_t> gif) {
  require(!stream_ && held_.frame_count() == 0, "frames have been added");
  return converted(gif);
}

}  // namespace gifsnug::capi
