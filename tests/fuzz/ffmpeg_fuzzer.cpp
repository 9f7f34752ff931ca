// What ffprobe and ffmpeg print, which follows the file that they are given, and the sizes that
// the headers of videos state.
#include <algorithm>
#include <cstdlib>

#include "io/video/ffmpeg_command.hpp"
#include "io/video/ffmpeg_log.hpp"
#include "io/video/ffmpeg_text.hpp"
#include "io/video/stated_size.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gifsnug::io;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  const VideoFacts facts = parse_probe(text);
  if (!(facts.frame_rate > 0) || !facts.colors.are_known()) std::abort();
  decode_command("ffmpeg", "in", facts, {.size = facts.shown()},
                 Seek{facts.length.value_or(facts.first_frame)});
  for (const Layer& layer : facts.layers) {
    const gifsnug::Size size_left = layer.cropped();
    if (layer.tiles.empty() || size_left.width > layer.coded.width ||
        size_left.height > layer.coded.height)
      std::abort();
  }
  if (const std::optional<Packet> packet = parse_packet(text))
    packets_command("ffprobe", "in", facts, packet_interval(packet->decoded_at, packet->shown_at));
  is_cut_short({[text](std::uint64_t offset, std::span<std::uint8_t> to) {
                  const std::size_t start = std::min<std::uint64_t>(offset, text.size());
                  return text.copy(reinterpret_cast<char*>(to.data()), to.size(), start);
                },
                size});

  // Where the pipe breaks the text makes no difference.
  const gifsnug::Duration period = std::chrono::milliseconds(40);
  FfmpegLog whole("in", period);
  FfmpegLog halves("in", period);
  whole.add_last(text);
  halves.add(text.substr(0, size / 2));
  halves.add_last(text.substr(size / 2));
  if (whole.decoded != halves.decoded || whole.sent != halves.sent) std::abort();
  const std::string reason = whole.take_reason();
  if (reason != halves.take_reason() || reason.find('\n') != std::string::npos) std::abort();
  return 0;
}
