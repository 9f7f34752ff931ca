// The public entry points of the pipeline.
#include <gifsnug/encode.hpp>

#include "base/byte_sink.hpp"
#include "base/rgba_canvas.hpp"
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
  Encoder encoder(append_to(gif.bytes), options);
  encoder.add(image);
  gif.report = encoder.finish();
  return gif;
}

EncodeReport encode(FrameSource& source, const ByteSink& sink, const EncodeOptions& options) {
  encoding::Pipeline pipeline(sink, options);
  pipeline.add_all(source);
  return pipeline.finish();
}

}  // namespace gifsnug
