#include "io/video/video_file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>

#include "io/video/ffmpeg_command.hpp"
#include "io/video/ffmpeg_log.hpp"
#include "io/video/stated_size.hpp"
#include "system/child_process.hpp"

namespace gifsnug::io {
namespace {

/// ffprobe's answer is about a kilobyte, unless the file has long tags.
constexpr std::size_t most_probe_bytes = 4 << 20;
/// x264 leaves up to 250 frames between key frames, which is a little over 10 s of film.
constexpr Duration first_key_frame_window = std::chrono::seconds(12);
/// Listing packets costs next to nothing beside starting ffprobe, so the steps are long.
constexpr int key_frame_window_growth = 8;

/// Nothing if it is too long.
std::optional<std::string> answer_of(system::ChildProcess& child) {
  std::string text;
  std::array<std::uint8_t, 4096> buffer{};
  while (const std::size_t count = child.read(buffer)) {
    text.append(buffer.begin(), buffer.begin() + count);
    if (text.size() > most_probe_bytes) return std::nullopt;
  }
  return text;
}

ProbeResult probe_streams(const VideoFile& file, std::optional<int> stream) {
  const std::string input = system::ChildProcess::input_url(*file.descriptor);
  system::ChildProcess child(probe_command(file.ffprobe, input, stream), *file.descriptor);
  const std::optional<std::string> json = answer_of(child);
  if (!json) return {{}, "its tags are too long"};
  ProbeResult result{parse_probe(*json), child.wait()};
  FfmpegLog log(input);
  log.add_last(child.take_messages());
  const std::string reason = log.take_reason();
  const bool lacks_size = result.facts.stored.width == 0 || result.facts.stored.height == 0;
  if ((result.failure || lacks_size) && !reason.empty()) result.failure = reason;
  if (lacks_size && !result.failure && !result.facts.codec.empty())
    result.failure = "it has no frame";
  return result;
}

}  // namespace

ProbeResult VideoFile::probe() const {
  ProbeResult result = probe_streams(*this, std::nullopt);
  // Among several streams, the first frame may be of any.
  if (const std::optional<int> stream = result.facts.chosen_stream) {
    result = probe_streams(*this, stream);
    result.facts.chosen_stream = stream;
  }
  return result;
}

Duration VideoFile::key_frame_before(const VideoFacts& facts, Duration time) const {
  const Duration end = facts.clock_start + time;
  const std::string input = system::ChildProcess::input_url(*descriptor);
  for (Duration window = first_key_frame_window;; window *= key_frame_window_growth) {
    system::ChildProcess child(
        packets_command(ffprobe, input, facts, end - std::min(window, time), end), *descriptor);
    const std::optional<std::string> packets = answer_of(child);
    if (!packets) return {};
    if (const std::optional<Duration> found = last_key_frame(*packets, end)) {
      return std::max(*found - facts.clock_start, Duration::zero());
    }
    if (window >= time) return {};
  }
}

bool VideoFile::is_cut_short() const {
  const auto read_at = [this](std::uint64_t offset, std::span<std::uint8_t> to) -> std::size_t {
    const std::int64_t count = descriptor->read_at(offset, to);
    if (count < 0) throw system::failure("cannot read", errno);
    return count;
  };
  return io::is_cut_short({read_at, std::nullopt});
}

}  // namespace gifsnug::io
