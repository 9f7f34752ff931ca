// Turns a fuzzer's bytes into a request for a GIF: an input, options, edits and limits.
#pragma once

#include <gifsnug/gifsnug.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace gifsnug::fuzz {

struct Request {
  /// The input is `gif`, or `frames` if that is empty.
  Bytes gif{};
  std::vector<Frame> frames{};
  /// Whether the GIF is given as one, so that the rules of optimize apply, and not as its frames.
  bool optimize = false;

  EncodeOptions encode{};
  Transform edits{};
  Limits limits{};
  bool strip = false;
  /// The limit on the size, as a multiple of what the file takes without one.
  std::optional<double> size_share{};
  bool shrink = false;
  /// Whether one of the options is out of range on purpose.
  bool is_invalid = false;

  /// What was drawn, for whoever has to repeat a failure.
  std::string description{};

  /// The frames before any edit. They must not outlive the request.
  [[nodiscard]] std::unique_ptr<FrameSource> open() const;
};

/// The first `option_bytes` bytes each decide one thing, and zeros leave all at its default. What
/// follows is a GIF, or else says what to paint. Nothing if that is a GIF that is broken or large.
std::optional<Request> draw_request(std::span<const std::uint8_t> bytes);

/// tests/fuzz/run lays out its seeds by this too.
inline constexpr std::size_t option_bytes = 96;

}  // namespace gifsnug::fuzz
