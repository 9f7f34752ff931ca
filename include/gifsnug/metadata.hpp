// What a GIF holds beside its frames.
#pragma once

#include <cstdint>
#include <gifsnug/stream.hpp>
#include <string>
#include <vector>

namespace gifsnug {

/// An extension block that gifsnug does not interpret: plain text (label 0x01), an
/// application's own (0xFF, with its 11-byte name as the first sub-block), or an unknown one.
struct Extension {
  std::uint8_t label = 0;
  /// Each has 1 to 255 bytes.
  std::vector<Bytes> sub_blocks{};
};

struct Metadata {
  /// Any bytes: GIF asks for ASCII, but files hold all sorts.
  std::vector<std::string> comments{};
  Bytes icc_profile{};
  std::string xmp{};
  std::vector<Extension> extensions{};
};

}  // namespace gifsnug
