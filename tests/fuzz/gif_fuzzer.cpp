// GIF blocks, LZW and compositing. Memory and a trickling stream must give the same.
#include <cstdlib>
#include <gifsnug/decode.hpp>

namespace {

/// The last canvas, or nothing if the file is refused.
template <class Input>
gifsnug::Bytes last_canvas(Input input) {
  const gifsnug::Limits small{.max_frame_pixels = 1 << 16, .max_total_pixels = 1 << 20};
  gifsnug::Bytes canvas;
  try {
    gifsnug::Decoder decoder(std::move(input), {small});
    while (const gifsnug::Frame* const frame = decoder.next()) canvas = frame->image.rgba;
  } catch (const gifsnug::Error&) {
    canvas.clear();
  }
  return canvas;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::size_t position = 0;
  const gifsnug::ByteSource trickle = [&](std::span<std::uint8_t> to) -> std::size_t {
    if (position == size) return 0;
    to[0] = data[position++];
    return 1;
  };
  if (last_canvas(std::span(data, size)) != last_canvas(trickle)) std::abort();
  return 0;
}
