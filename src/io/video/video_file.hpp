// An open video, and what can be found out about it without decoding it.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "io/video/ffmpeg_text.hpp"
#include "system/file.hpp"

namespace gifsnug::io {

struct ProbeResult {
  VideoFacts facts;
  std::optional<std::string> failure;
};

struct VideoFile {
  /// The paths of the programs.
  std::string ffmpeg;
  std::string ffprobe;
  std::shared_ptr<const system::File> descriptor;

  /// Of the stream that a player shows.
  [[nodiscard]] ProbeResult probe() const;

  /// Where to seek for the last key frame up to `time`, both counted from the first frame. It is
  /// only a hint, and zero if none is found.
  [[nodiscard]] Duration key_frame_before(const VideoFacts& facts, Duration time) const;

  [[nodiscard]] bool is_cut_short() const;
};

}  // namespace gifsnug::io
