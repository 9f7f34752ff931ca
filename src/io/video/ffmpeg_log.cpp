#include "io/video/ffmpeg_log.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <vector>

#include "filter/timing.hpp"
#include "io/video/fields.hpp"
#include "io/video/video_facts.hpp"

namespace gifsnug::io {
namespace {

/// A damaged video can bring a message for each block; the first few say what is wrong.
constexpr std::size_t most_message_bytes = 16384;
constexpr std::size_t most_reasons = 3;
constexpr std::size_t longest_reason = 160;

/// Goes by what the versions of ffmpeg, and the system's loader, say of a part that is missing.
bool tells_of_lack(std::string_view reason) {
  return contains_any(
      reason,
      {"No such filter", "Filter not found", "Unrecognized option", "Option not found", "Option '",
       "No match for section", "Unknown decoder", "Decoder (codec", "no decoder found",
       "Decoder not found", "Unknown encoder", "encoder selection failed", "output format '",
       "Protocol not found", "Invalid color space", "hardware accelerated",
       "loading shared libraries", "Library not loaded"});
}

/// Removes `end` from `text` if it is there.
bool take_end(std::string_view& text, std::string_view end) {
  if (!text.ends_with(end)) return false;
  text.remove_suffix(end.size());
  return true;
}

/// Nothing for "NOPTS", or for a time that can only be damage.
std::optional<Duration> microseconds(std::string_view text) {
  Duration::rep time = 0;
  const bool is_number =
      std::from_chars(text.data(), text.data() + text.size(), time).ec == std::errc{};
  if (!is_number || std::abs(to_seconds(Duration(time))) > most_seconds) return std::nullopt;
  return Duration(time);
}

/// Without "[h264 @ 0x55d0c0] " or the input's name before it, and a full stop after it.
std::string_view bare_message(std::string_view line, std::string_view url) {
  while (line.starts_with('[') && contains(line, "] ")) line.remove_prefix(line.find("] ") + 2);
  if (line.starts_with(url)) line.remove_prefix(url.size());
  line.remove_prefix(std::min(line.find_first_not_of(": "), line.size()));
  return line.substr(0, std::min(line.find_last_not_of(". \r") + 1, longest_reason));
}

}  // namespace

void FfmpegLog::add(std::string_view text) {
  while (contains(text, "\n")) {
    line_ += take_field(text, '\n');
    read_line(std::exchange(line_, {}));
  }
  line_ += text;
}

void FfmpegLog::add_last(std::string_view text) {
  add(text);
  add_to_message(std::exchange(line_, {}));
  end_message();
}

void FfmpegLog::read_line(std::string_view line) {
  constexpr std::string_view time_label = " pts:";
  take_end(line, "\r");
  std::string_view before = line;
  const bool may_be_key = take_end(before, "=1");
  const std::size_t frame = line.rfind("frame:");
  const std::size_t time = line.find(time_label, frame);
  if (may_be_key && take_end(before, decoded_key)) {
    last_decoded_ = time_.value_or(last_decoded_ + period_);
    decoded.push_back(last_decoded_);
    add_to_message(before);
  } else if (may_be_key && take_end(before, sent_key)) {
    sent.push_back(time_.value_or(last_decoded_));
    add_to_message(before);
  } else if (line.find(" pts_time:", time) != line.npos) {
    // It counts only if a key follows before the next such line.
    time_ = microseconds(line.substr(time + time_label.size()));
    add_to_message(line.substr(0, frame));
  } else {
    add_to_message(line);
    end_message();
  }
}

void FfmpegLog::add_to_message(std::string_view piece) {
  message_ += piece.substr(0, most_message_bytes - message_.size());
}

void FfmpegLog::end_message() {
  const std::string whole = std::exchange(message_, {});
  const std::string_view message = bare_message(whole, url_);
  // The raw output has no use for times, but its muxer complains when two round to the same.
  if (message.empty() || contains(message, "non monotonically increasing dts")) return;
  if (messages_.size() < most_message_bytes) messages_.append(message).push_back('\n');
}

std::string FfmpegLog::take_reason() {
  const std::string messages = std::exchange(messages_, {});
  std::vector<std::string_view> told;
  std::string reason;
  for (std::string_view rest = messages; !rest.empty() && told.size() < most_reasons;) {
    const std::string_view message = take_field(rest, '\n');
    if (std::count(told.begin(), told.end(), message) != 0) continue;
    reason.append(told.empty() ? "" : ". ").append(message);
    told.push_back(message);
  }
  return reason;
}

Error ffmpeg_failure(int version, const std::string& reason, const Error& otherwise) {
  const bool is_old = version != 0 && version < ffmpeg_4_4;
  if (!is_old && !tells_of_lack(reason)) return otherwise;
  return {ErrorCode::unsupported, std::string("the installed ffmpeg is too old") +
                                      (is_old ? "" : ", or lacks a part that is needed") +
                                      " (it says: " + reason +
                                      "); install a full build of ffmpeg 4.4 or newer"};
}

}  // namespace gifsnug::io
