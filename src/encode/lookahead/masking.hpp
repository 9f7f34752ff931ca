// How much of an error texture hides.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace gifsnug::encoding {

/// The sum, over 2 × 2 pixels, of the brightness steps to the right and downwards.
using Texture = std::int16_t;

struct MaskingCurve {
  /// Where there is no texture at all, and the slightest speck shows.
  float flat_weight;
  /// The weight is (1 + (step / knee)²) to the power of −falloff, for a mean step in levels,
  double knee;
  double falloff;
  /// but at least this.
  float floor;
  /// Steps one way only are a straight edge, which hides less: by this many eighths.
  int edge_discount;
};

class Masking {
 public:
  static constexpr int max_texture = 1023;

  explicit Masking(const MaskingCurve& curve) : edge_discount_(curve.edge_discount) {
    constexpr double steps_per_texture = 8;
    // Rounded, so that the last bit of the maths library's answer cannot change the output.
    constexpr double resolution = 4096;
    for (std::size_t texture = 1; texture < weights_.size(); ++texture) {
      const double step = static_cast<double>(texture) / steps_per_texture / curve.knee;
      const double weight =
          std::ceil(std::pow(1 + step * step, -curve.falloff) * resolution) / resolution;
      weights_[texture] = std::max(static_cast<float>(weight), curve.floor);
    }
    weights_[0] = curve.flat_weight;
  }

  /// From the sums of the steps in each direction.
  [[nodiscard]] Texture texture(int across, int down) const {
    const int eighths =
        (8 - edge_discount_) * (across + down) + 2 * edge_discount_ * std::min(across, down);
    return static_cast<Texture>(std::min(eighths >> 3, max_texture));
  }

  /// Of an error, beside the same one in a smooth area.
  [[nodiscard]] float weight(Texture texture) const { return weights_[texture]; }

 private:
  int edge_discount_;
  std::array<float, max_texture + 1> weights_{};
};

}  // namespace gifsnug::encoding
