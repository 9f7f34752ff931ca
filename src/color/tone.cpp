#include "color/tone.hpp"

#include <algorithm>
#include <cmath>

namespace gifsnug {
namespace {

using Matrix = ToneSpace::Matrix;

constexpr Matrix inverse(const Matrix& m) {
  Matrix cofactors{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      const auto& a = m[(i + 1) % 3];
      const auto& b = m[(i + 2) % 3];
      cofactors[j][i] = a[(j + 1) % 3] * b[(j + 2) % 3] - a[(j + 2) % 3] * b[(j + 1) % 3];
    }
  }
  const float determinant =
      m[0][0] * cofactors[0][0] + m[0][1] * cofactors[1][0] + m[0][2] * cofactors[2][0];
  for (auto& row : cofactors) {
    for (float& value : row) value /= determinant;
  }
  return cofactors;
}

/// The space that mixes light by `cones`, and near grey measures RGB along `axes_near_grey`.
constexpr ToneSpace make_space(const Matrix& cones, float haze, const Matrix& axes_near_grey) {
  const Matrix unmix = inverse(cones);
  Matrix axes{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      for (int k = 0; k < 3; ++k)
        axes[i][j] += tones_per_level * axes_near_grey[i][k] * unmix[k][j];
    }
  }
  return {cones, haze, axes};
}

constexpr Matrix identity{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

Matrix blended(Matrix from, const Matrix& to, float part) {
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) from[i][j] += (to[i][j] - from[i][j]) * part;
  }
  return from;
}

/// One coordinate of each of a matrix's rows.
Tone column(const Matrix& m, int j) { return Tone{m[0][j], m[1][j], m[2][j], 0}; }

Tone multiplied(const Matrix& m, Tone v) {
  return column(m, 0) * v[0] + column(m, 1) * v[1] + column(m, 2) * v[2];
}

}  // namespace

ToneSpace ToneSpace::rgb() {
  constexpr ToneSpace space = make_space(identity, 0, identity);
  return space;
}

ToneSpace ToneSpace::perceptual(float evenness) {
  // Long, medium and short cones, taken only part of the way from pure red, green and blue. The
  // whole way would let errors in strong colours grow larger than plain RGB measures accept.
  constexpr Matrix eye_cones{{{.65F, .311F, .039F}, {.115F, .846F, .039F}, {.085F, .072F, .843F}}};
  // Stray light, as a squared level: differences among the darkest colours cannot be seen.
  constexpr float stray_light = 14 * 14;
  // Colour errors count for about half of what an even weighting of the channels would give.
  constexpr Matrix eye_axes{{{.3F, .58F, .12F}, {.35F, -.3F, -.05F}, {-.083F, -.247F, .33F}}};
  constexpr Matrix even_axes{{{.31F, .52F, .17F}, {.37F, -.33F, -.04F}, {-.12F, -.26F, .38F}}};
  constexpr float most_unmixing = 0.2F;
  return make_space(blended(eye_cones, identity, evenness * most_unmixing), stray_light,
                    blended(eye_axes, even_axes, evenness));
}

/// The same operations in the same order as the to_tones kernel.
Tone ToneSpace::tone(Pixel pixel) const {
  const Tone levels{static_cast<float>(red(pixel)), static_cast<float>(green(pixel)),
                    static_cast<float>(blue(pixel)), 0};
  const Tone light = multiplied(cones, levels * levels) + haze;
  const Tone response{std::sqrt(light[0]), std::sqrt(light[1]), std::sqrt(light[2]), 0};
  return rounded(multiplied(axes, response));
}

Pixel ToneSpace::pixel_near(Tone wanted, Pixel start) const {
  // Single channels and grey: together they follow the valleys of any of these spaces.
  constexpr std::array<std::array<int, 3>, 4> directions{
      {{1, 1, 1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Pixel best = start;
  float best_error = squared_length(tone(best) - wanted);
  const auto try_step = [&](const std::array<int, 3>& direction, int sign) {
    const auto moved = [&](int level, int k) {
      return static_cast<unsigned>(std::clamp(level + sign * direction[k], 0, 255));
    };
    const Pixel other =
        opaque_pixel(moved(red(best), 0), moved(green(best), 1), moved(blue(best), 2));
    const float error = squared_length(tone(other) - wanted);
    if (error >= best_error) return false;
    best = other;
    best_error = error;
    return true;
  };
  for (bool moved = true; moved;) {
    moved = false;
    for (const auto& direction : directions) {
      for (const int sign : {1, -1}) {
        while (try_step(direction, sign)) moved = true;
      }
    }
  }
  return best;
}

}  // namespace gifsnug
