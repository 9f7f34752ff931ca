// Tells photographs and video, which are busy, from screenshots and drawings, which are plain.
#pragma once

#include <cstddef>

namespace gifsnug::encoding {

/// `edges` counts the pixels that differ from their left neighbours, in whatever the caller is
/// about to work on: a whole rectangle, its changed pixels or its symbols.
constexpr bool is_plain(std::size_t edges, std::size_t pixels) {
  constexpr std::size_t least_pixels_per_edge = 4;
  return edges < pixels / least_pixels_per_edge;
}

template <class Amount>
struct ByContent {
  Amount busy;
  Amount plain;
};

}  // namespace gifsnug::encoding
