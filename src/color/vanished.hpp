// Measures how much translucent content the alpha threshold removes.
#pragma once

#include <cstdint>
#include <gifsnug/image.hpp>
#include <vector>

namespace gifsnug {

/// A pixel has vanished if its alpha is under the threshold, and so is that of all eight pixels
/// around it. The soft edge of a shape that stays therefore does not count. Each pixel that
/// vanishes is weighed by its alpha, and each that stays as opaque.
class VanishedContent {
 public:
  explicit VanishedContent(const AlphaOptions& alpha);

  /// `image` differs from the frame before only in `changed`, and `opaque_pixels` of it stay.
  void add(const ImageView& image, const Rect& changed, std::size_t opaque_pixels);

  /// The most that vanished from one frame, over the most that one frame held. A loss in a few
  /// frames of many counts in full, but a faint speck on an otherwise empty frame does not.
  [[nodiscard]] double share() const;

 private:
  unsigned threshold_;
  /// The alpha that vanished from each row of the latest frame, and its sum. Empty means none.
  std::vector<std::uint32_t> rows_;
  std::uint64_t vanished_ = 0;
  std::uint64_t most_vanished_ = 0;
  std::uint64_t most_content_ = 0;
};

}  // namespace gifsnug
