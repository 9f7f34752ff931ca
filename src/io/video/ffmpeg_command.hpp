// The command lines of ffprobe and ffmpeg. In each, `input` is the URL under which the program
// can open the file.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/video/filter_graph.hpp"

namespace gifsnug::io {

struct ProbeRequest {
  /// The index of one stream; unset for all video streams.
  std::optional<int> stream{};
  bool grids = false;
};

/// For parse_probe().
std::vector<std::string> probe_command(const std::string& ffprobe, const std::string& input,
                                       const ProbeRequest& request);

/// Intervals for ffprobe. Times are as the file has them, and unset for its start or end.
inline constexpr std::string_view first_packet = "%+#1";
std::string packet_interval(std::optional<Duration> from, std::optional<Duration> to);

/// For parse_packet(). `intervals` has commas between them.
std::vector<std::string> packets_command(const std::string& ffprobe, const std::string& input,
                                         const VideoFacts& facts, const std::string& intervals);

/// It writes RGBA frames to standard output, and their times to standard error, for FfmpegLog.
std::vector<std::string> decode_command(const std::string& ffmpeg, const std::string& input,
                                        const VideoFacts& facts, const Decoding& decoding,
                                        std::optional<Seek> seek);

}  // namespace gifsnug::io
