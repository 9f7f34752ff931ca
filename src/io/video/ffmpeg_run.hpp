// One run of ffmpeg: its frames, and when each of them starts.
#pragma once

#include <optional>
#include <span>

#include "io/video/ffmpeg_command.hpp"
#include "io/video/ffmpeg_log.hpp"
#include "system/child_process.hpp"

namespace gifsnug::io {

/// Times count from Decoding::start, and are negative before it.
class FfmpegRun {
 public:
  FfmpegRun(const std::string& ffmpeg, const system::File& file, const VideoFacts& facts,
            const Decoding& decoding, std::optional<Seek> seek);

  /// Fills `pixels` with the next frame and returns its start, or nothing at the end.
  /// Throws with ffmpeg's reason if that failed.
  std::optional<Duration> read(std::span<std::uint8_t> pixels);

  /// The damage that ffmpeg has passed over since the last call; empty if none.
  std::string take_damage() { return log_.take_reason(); }

  /// Once read() has met the end: when the last frame would end, at the pace of those before it.
  [[nodiscard]] Duration likely_end() const;

 private:
  /// Takes the times of the decoded frames up to `time`. Returns whether there were any.
  bool pass_decoded(Duration time);
  void finish(bool within_frame);

  int version_;
  std::string noun_;
  system::ChildProcess child_;
  Duration sliver_;
  Duration source_period_;
  FfmpegLog log_;
  /// Set if ffmpeg drops frames.
  std::optional<Duration> period_;
  std::optional<Duration> last_decoded_;
  std::optional<Duration> last_start_;
  bool ended_ = false;
};

}  // namespace gifsnug::io
