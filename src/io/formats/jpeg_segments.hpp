// Finds where a JPEG ends, and what it says of itself (ITU-T T.81, annex B).
#pragma once

#include <cstdint>
#include <optional>
#include <set>

#include "io/formats/exif.hpp"
#include "io/formats/file_kind.hpp"
#include "io/formats/read_context.hpp"

namespace gifsnug::io {

struct JpegFacts {
  [[nodiscard]] bool has_attachments() const {
    return attachments > 0 || !other_attachments.empty();
  }

  std::uint32_t width = 0;
  std::uint32_t height = 0;
  /// Set if there is an EXIF block.
  std::optional<Orientation> orientation{};
  /// Whether it has a segment of the Multi-Picture Format (CIPA DC-007).
  bool multi_picture = false;
  /// How many JPEGs it says come after it: previews, gain maps and depth maps.
  std::uint32_t attachments = 0;
  /// The formats of the PNGs and WebPs that it says come after it.
  std::multiset<Format> other_attachments{};
  /// The lengths in bytes that it gives for any of these.
  std::set<std::uint64_t> attachment_lengths{};
  bool lossless = false;
  /// Whether the input ended, or another JPEG began, before its end marker.
  bool cut_short = false;
};

/// Reads one JPEG, and checks it against the limits. `file`, unless it is null, gets the bytes,
/// with an end marker in any case.
JpegFacts read_jpeg_segments(ReadContext& context, Bytes* file);

/// The same up to the first scan.
JpegFacts read_jpeg_header(ReadContext& context);

}  // namespace gifsnug::io
