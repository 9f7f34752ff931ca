// Splits the standard error of ffmpeg into the times of frames and its own messages.
#pragma once

#include <deque>
#include <gifsnug/decode.hpp>
#include <gifsnug/error.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace gifsnug::io {

/// For each frame, ffmpeg's metadata filter writes two lines, each in one piece:
/// "frame:7 pts:291667 pts_time:0.291667", and then "KEY=1". Other threads write messages in
/// several pieces, so either line can land in the middle of a message.
class FfmpegLog {
 public:
  /// The keys under which a frame is printed before frames are dropped, and after. ffmpeg turns
  /// control characters in its messages into "?", so no text that it quotes can pass for a key.
  static constexpr std::string_view decoded_key = "\1decoded";
  static constexpr std::string_view sent_key = "\1sent";

  /// `url` is the input's in the command. A frame without a time comes `period` after the
  /// one before.
  explicit FfmpegLog(std::string url, Duration period = {})
      : url_(std::move(url)), period_(period) {}

  /// `text` may end within a line.
  void add(std::string_view text);
  /// The same, once the program has ended.
  void add_last(std::string_view text);

  /// The first few different messages since the last call, on one line, without addresses. Empty
  /// if none tells of damage.
  std::string take_reason();

  /// In the order of the frames. The reader takes them off the front.
  std::deque<Duration> decoded;
  std::deque<Duration> sent;

 private:
  void read_line(std::string_view line);
  void add_to_message(std::string_view piece);
  void end_message();

  std::string url_;
  Duration period_;
  /// What has come since the last line break.
  std::string line_;
  /// The pieces so far of a message that times have interrupted.
  std::string message_;
  /// Whole messages, a line each.
  std::string messages_;
  std::optional<Duration> time_;
  Duration last_decoded_{};
};

/// The error for a failure of ffmpeg or ffprobe. It blames the program if `reason` or its `version`
/// shows that it is at fault, and else it is `otherwise`. An unknown version is 0.
Error ffmpeg_failure(int version, const std::string& reason, const Error& otherwise);

}  // namespace gifsnug::io
