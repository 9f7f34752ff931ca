// What the readers of ffmpeg's and ffprobe's text share.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <string_view>

namespace gifsnug::io {

/// Three years. Times past it are damage, and sums of times within it cannot overflow.
inline constexpr double most_seconds = 1e8;

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != text.npos;
}

inline bool contains_any(std::string_view text, std::initializer_list<std::string_view> parts) {
  return std::any_of(parts.begin(), parts.end(),
                     [=](std::string_view part) { return contains(text, part); });
}

/// Removes the separator from `text` too.
inline std::string_view take_field(std::string_view& text, char separator) {
  const std::string_view field = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

}  // namespace gifsnug::io
