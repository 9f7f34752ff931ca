// The public functions that return a whole file: each is convert() with a sink that keeps it.
#include <gifsnug/convert.hpp>

#include "base/byte_sink.hpp"

namespace gifsnug {

EncodedGif encode_to_fit(const FrameSourceFactory& open, std::uint64_t max_bytes,
                         const EncodeOptions& options) {
  EncodedGif gif;
  gif.report =
      convert(open, append_to(gif.bytes), {.encode = options, .max_bytes = max_bytes}).report;
  return gif;
}

ShrunkGif shrink_to_fit(const FrameSourceFactory& open, const Transform& edits,
                        std::uint64_t max_bytes, const EncodeOptions& options,
                        const Limits& limits) {
  ConvertOptions asked;
  asked.encode = options;
  asked.decode.limits = limits;
  asked.max_bytes = max_bytes;
  asked.edits = edits;
  asked.shrink = true;
  Bytes bytes;
  Conversion done = convert(open, append_to(bytes), asked);
  return {std::move(bytes), done.report, std::move(done.edits)};
}

OptimizedGif optimize(std::span<const std::uint8_t> gif, const OptimizeOptions& options) {
  Bytes bytes;
  Conversion done = convert(gif, append_to(bytes), options);
  return {std::move(bytes), done.report, done.unchanged, done.damaged, std::move(done.edits)};
}

}  // namespace gifsnug
