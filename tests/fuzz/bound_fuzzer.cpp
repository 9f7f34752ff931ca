// Encodes any GIF again, under options taken from its header's unused bytes, and checks that the
// result is a strictly valid file that keeps the bound and the duration.
#include <cstdlib>
#include <gifsnug/gifsnug.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::size_t background_index = 11;
  constexpr std::size_t aspect_ratio = 12;
  if (size <= aspect_ratio) return 0;
  const std::span input(data, size);
  try {
    gifsnug::Decoder decoder(input, {{.max_frame_pixels = 1 << 12, .max_total_pixels = 1 << 14}});
    while (decoder.next() != nullptr) {
    }
    if (decoder.info().frames == 0) return 0;
  } catch (const gifsnug::Error&) {
    return 0;
  }

  const unsigned choice = data[aspect_ratio];
  const double bound = data[background_index] * data[background_index] / 150.0;
  gifsnug::EncodeOptions options{.lossy = bound,
                                 .effort = static_cast<int>(choice % 8 + 1),
                                 .deferred_clear = (choice & 8) != 0,
                                 .interlace = (choice & 16) != 0,
                                 .threads = 1};
  if (choice >> 5 != 0) options.quality = (choice >> 5) * 14;
  gifsnug::Bytes output;
  gifsnug::Decoder source(input);
  encode(
      source, [&](auto bytes) { output.insert(output.end(), bytes.begin(), bytes.end()); },
      options);

  gifsnug::Decoder before(input);
  gifsnug::Decoder after(output, {.strict = true});
  const gifsnug::Difference found = difference(before, after, {.threshold = bound});
  if (found.pixels_past != 0 || found.duration_a != found.duration_b) std::abort();
  return 0;
}
