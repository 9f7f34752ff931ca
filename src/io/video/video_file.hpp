// An open video, and what can be found out about it without decoding it.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/video/ffmpeg_text.hpp"
#include "system/file.hpp"

namespace gifsnug::io {

struct ProbeResult {
  VideoFacts facts;
  std::optional<std::string> failure;
};

/// Times count from the first frame, unless a comment says otherwise.
struct VideoFile {
  /// The paths of the programs.
  std::string ffmpeg;
  std::string ffprobe;
  std::shared_ptr<const system::File> descriptor;

  /// Lists all video streams and grids. With several, the other facts are a mix of theirs.
  [[nodiscard]] ProbeResult probe_all() const;
  /// The facts of one of the layers that probe_all() gave in `all`.
  [[nodiscard]] ProbeResult probe(const ProbeResult& all, const Layer& layer) const;

  /// Where to seek for the last key frame up to `time`. It is only a hint, and zero if none is
  /// found.
  [[nodiscard]] Duration key_frame_before(const VideoFacts& facts, Duration time) const;

  /// When the last frame ends, for a video whose `length_is_of_decoding`.
  [[nodiscard]] Duration shown_length(const VideoFacts& facts) const;

  /// Calls `visit` with the start of each frame from `from` until `to`, in any order.
  void visit_frames(const VideoFacts& facts, Duration from, std::optional<Duration> to,
                    const std::function<void(Duration)>& visit) const;

  [[nodiscard]] bool is_cut_short() const;

  /// Fewer bytes at the end of the file.
  [[nodiscard]] Bytes read(std::uint64_t offset, std::size_t size) const;
  /// The offsets of `text` in the file, up to a few thousand.
  [[nodiscard]] std::vector<std::uint64_t> find(std::string_view text) const;
};

}  // namespace gifsnug::io
