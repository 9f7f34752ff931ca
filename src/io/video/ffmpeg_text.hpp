// Reads ffprobe's answers. They are not trusted, since they follow the file.
#pragma once

#include <optional>
#include <string_view>

#include "io/video/video_facts.hpp"

namespace gifsnug::io {

/// What to pass to ffprobe's -show_entries for parse_probe().
extern const char* const probe_entries;
/// The same for parse_packet().
extern const char* const packet_entries;

/// From ffprobe's JSON. The facts are those of the first stream that it lists.
VideoFacts parse_probe(std::string_view json);

/// The stored form of one frame, or of one field. Times are as the file has them.
struct Packet {
  std::optional<Duration> shown_at{};
  std::optional<Duration> decoded_at{};
  Duration duration{};
  bool is_key = false;
  /// Decoded for the sake of other frames, but left out by an edit list.
  bool is_hidden = false;
};

/// From a line of ffprobe's CSV. Nothing for a line that is no packet.
std::optional<Packet> parse_packet(std::string_view line);

}  // namespace gifsnug::io
