#include "io/video/video_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>

#include "io/formats/bytes.hpp"
#include "io/video/ffmpeg_command.hpp"
#include "io/video/ffmpeg_log.hpp"
#include "io/video/fields.hpp"
#include "io/video/stated_size.hpp"
#include "system/child_process.hpp"

namespace gifsnug::io {
namespace {

/// ffprobe's answer is a few kilobytes for each stream, unless the file has long tags.
constexpr std::size_t most_probe_bytes = 8 << 20;
/// x264 leaves up to 250 frames between key frames, which is a little over 10 s of film.
constexpr Duration first_key_frame_window = std::chrono::seconds(12);
/// Listing packets costs next to nothing beside starting ffprobe, so the steps are long.
constexpr int key_frame_window_growth = 8;
/// ffmpeg reads up to 1000 streams, and so no more tiles or pictures are worth finding.
constexpr std::size_t most_finds = 4096;
constexpr std::size_t search_block_bytes = 1 << 20;

/// Returns false at the end.
bool read_more(system::ChildProcess& child, std::string& text) {
  std::array<std::uint8_t, 4096> buffer{};
  const std::size_t count = child.read(buffer);
  text.append(buffer.begin(), buffer.begin() + count);
  return count != 0;
}

ProbeResult run_probe(const VideoFile& file, const ProbeRequest& request) {
  const std::string input = system::ChildProcess::input_url(*file.descriptor);
  system::ChildProcess child(probe_command(file.ffprobe, input, request), *file.descriptor);
  std::string json;
  while (read_more(child, json)) {
    if (json.size() > most_probe_bytes) return {{}, "its tags are too long"};
  }
  ProbeResult result{parse_probe(json), child.wait()};
  FfmpegLog log(input);
  log.add_last(child.take_messages());
  const std::string reason = log.take_reason();
  const Size size = result.facts.picture.coded;
  const bool lacks_size = size.width == 0 || size.height == 0;
  if ((result.failure || lacks_size) && !reason.empty()) result.failure = reason;
  // ffprobe has no error message for a decoder that it lacks.
  if (lacks_size && !result.failure && !result.facts.layers.empty())
    result.failure = "it has no frame, or this ffmpeg has no decoder for its frames";
  return result;
}

/// Passes over any failure, which ffmpeg reports when it decodes that part.
void visit_packets(const VideoFile& file, const VideoFacts& facts, const std::string& intervals,
                   const std::function<void(const Packet&)>& visit) {
  const std::string input = system::ChildProcess::input_url(*file.descriptor);
  system::ChildProcess child(packets_command(file.ffprobe, input, facts, intervals),
                             *file.descriptor);
  for (std::string text; read_more(child, text);) {
    std::string_view rest = text;
    while (contains(rest, "\n")) {
      if (const std::optional<Packet> packet = parse_packet(take_field(rest, '\n'))) visit(*packet);
    }
    text.erase(0, text.size() - rest.size());
  }
}

std::size_t read_at(const system::File& file, std::uint64_t offset, std::span<std::uint8_t> to) {
  const std::int64_t count = file.read_at(offset, to);
  if (count < 0) throw system::failure("cannot read", errno);
  return count;
}

}  // namespace

ProbeResult VideoFile::probe_all() const {
  // A version that has no grids also refuses to be asked for them.
  ProbeResult result = run_probe(*this, {});
  return result.facts.has_tiles ? run_probe(*this, {.grids = true}) : result;
}

ProbeResult VideoFile::probe(const ProbeResult& all, const Layer& layer) const {
  const bool is_only_stream = all.facts.layers.size() == 1 && layer.tiles.size() == 1;
  return is_only_stream ? all : run_probe(*this, {.stream = layer.stream()});
}

Duration VideoFile::key_frame_before(const VideoFacts& facts, Duration time) const {
  const Duration end = facts.clock_start + time;
  for (Duration window = first_key_frame_window;; window *= key_frame_window_growth) {
    std::optional<Duration> found;
    // The end of an interval is not in it.
    visit_packets(*this, facts, packet_interval(end - std::min(window, time), end + time_tolerance),
                  [&](const Packet& packet) {
                    if (packet.is_key && packet.decoded_at &&
                        packet.shown_at.value_or(*packet.decoded_at) <= end) {
                      found = packet.decoded_at;
                    }
                  });
    if (found) return std::max(*found - facts.clock_start, Duration::zero());
    if (window >= time) return {};
  }
}

Duration VideoFile::shown_length(const VideoFacts& facts) const {
  const Duration stated = facts.length.value_or(Duration::zero());
  std::optional<Duration> first_decoded;
  Packet last;
  Duration last_start{};
  visit_packets(*this, facts,
                std::string(first_packet) + "," + packet_interval(facts.clock_start + stated, {}),
                [&](const Packet& packet) {
                  if (!first_decoded) first_decoded = packet.decoded_at;
                  if (packet.is_hidden || !packet.shown_at) return;
                  last = packet;
                  last_start = std::max(last_start, *packet.shown_at - facts.clock_start);
                });
  if (!first_decoded || !last.decoded_at) return stated;
  // The stated length is the sum of the steps between decoding times, and of the last frame's
  // duration. For that, ffprobe itself may give only the usual duration of a frame.
  const Duration held = stated - (*last.decoded_at - *first_decoded);
  if (held >= last.duration - time_tolerance) return last_start + held;
  // An edit list has shortened it, and that counts in the times at which frames are shown.
  return stated > last_start ? stated : last_start + last.duration;
}

void VideoFile::visit_frames(const VideoFacts& facts, Duration from, std::optional<Duration> to,
                             const std::function<void(Duration)>& visit) const {
  const bool is_whole = from == Duration::zero() && !to;
  const auto on_clock = [&](Duration time) { return facts.clock_start + time; };
  const std::string interval =
      packet_interval(from > Duration::zero() ? std::optional(on_clock(from)) : std::nullopt,
                      to ? std::optional(on_clock(*to)) : std::nullopt);
  visit_packets(*this, facts, interval, [&](const Packet& packet) {
    const std::optional<Duration> time = packet.shown_at ? packet.shown_at : packet.decoded_at;
    if (packet.is_hidden || (!time && !is_whole)) return;
    const Duration start = time.value_or(facts.clock_start) - facts.clock_start;
    if (start >= from && start < to.value_or(Duration::max())) visit(start);
  });
}

bool VideoFile::is_cut_short() const {
  return io::is_cut_short({[this](std::uint64_t offset, std::span<std::uint8_t> to) {
                             return read_at(*descriptor, offset, to);
                           },
                           std::nullopt});
}

Bytes VideoFile::read(std::uint64_t offset, std::size_t size) const {
  Bytes bytes(size);
  bytes.resize(read_at(*descriptor, offset, bytes));
  return bytes;
}

std::vector<std::uint64_t> VideoFile::find(std::string_view text) const {
  std::vector<std::uint64_t> offsets;
  for (std::uint64_t start = 0;; start += search_block_bytes) {
    // The blocks overlap by too little to hold `text` twice.
    const Bytes block = read(start, search_block_bytes + text.size() - 1);
    const std::string_view bytes = as_text(block);
    for (std::size_t at = bytes.find(text); at != bytes.npos; at = bytes.find(text, at + 1)) {
      if (offsets.size() == most_finds) return offsets;
      offsets.push_back(start + at);
    }
    if (block.size() < search_block_bytes) return offsets;
  }
}

}  // namespace gifsnug::io
