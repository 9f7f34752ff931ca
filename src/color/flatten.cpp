#include "color/flatten.hpp"

#include <array>
#include <gifsnug/error.hpp>
#include <gifsnug/filter.hpp>
#include <string>

#include "base/image_size.hpp"
#include "base/little_endian.hpp"
#include "color/bayer.hpp"

namespace gifsnug {
namespace {

/// Halfway, so that a soft edge neither grows nor shrinks.
constexpr unsigned default_alpha_threshold = 128;

class AlphaRule {
 public:
  explicit AlphaRule(const AlphaOptions& options)
      : threshold_(alpha_threshold(options)), matte_(options.matte), dither_(options.dither) {}

  [[nodiscard]] Pixel of_transparent() const { return dither_ ? transparent_pixel : (*this)(0); }

  Pixel operator()(std::uint32_t rgba) const {
    if (!matte_ || rgba >> 24 < threshold_) return without_matte(rgba);
    const int alpha = static_cast<int>(rgba >> 24);
    const auto blend = [alpha](int over, int under) {
      return static_cast<unsigned>(over * alpha + under * (255 - alpha) + 127) / 255;
    };
    return opaque_pixel(blend(red(rgba), matte_->r), blend(green(rgba), matte_->g),
                        blend(blue(rgba), matte_->b));
  }

  void apply(const std::uint8_t* rgba, std::size_t count, Pixel* out) const {
    const AlphaRule rule = *this;  // A copy cannot alias `out`, so the loops vectorise.
    if (matte_) {
      for (std::size_t x = 0; x < count; ++x)
        out[x] = rule(load_little_endian<Pixel>(rgba + 4 * x));
      return;
    }
    for (std::size_t x = 0; x < count; ++x) {
      out[x] = rule.without_matte(load_little_endian<Pixel>(rgba + 4 * x));
    }
  }

  /// Opens the holes of the pattern in a row that apply() has made, and that starts at `x`, `y`.
  void dither(const std::uint8_t* rgba, std::uint32_t x, std::uint32_t y,
              std::span<Pixel> out) const {
    if (!dither_) return;
    for (std::uint32_t i = 0; i < out.size(); ++i) {
      const unsigned alpha = rgba[4 * std::size_t{i} + 3];
      if (2 * bayer_ranks * alpha < 255 * (2 * bayer_rank(x + i, y) + 1))
        out[i] = transparent_pixel;
    }
  }

 private:
  [[nodiscard]] Pixel without_matte(std::uint32_t rgba) const {
    return rgba >> 24 < threshold_ ? transparent_pixel : rgba | opaque_pixel(0, 0, 0);
  }

  unsigned threshold_;
  std::optional<Color> matte_;
  bool dither_;
};

class IndexTable {
 public:
  IndexTable(const ImageView& image, const AlphaRule& rule) {
    for (std::size_t i = 0; i < std::min(image.palette.size(), pixels_.size()); ++i) {
      pixels_[i] = to_pixel(image.palette[i]);
    }
    if (image.transparent_index) pixels_[*image.transparent_index] = rule.of_transparent();
  }

  void apply(const std::uint8_t* indices, std::size_t count, Pixel* out) const {
    for (std::size_t x = 0; x < count; ++x) out[x] = pixels_[indices[x]];
  }

 private:
  std::array<Pixel, 256> pixels_{};
};

void check_indices(const ImageView& image, std::span<const std::uint8_t> row) {
  const std::uint8_t exempt = image.transparent_index.value_or(0);
  std::uint8_t highest = 0;
  for (const std::uint8_t index : row) {
    highest = std::max(highest, index == exempt ? std::uint8_t{0} : index);
  }
  if (highest >= image.palette.size()) {
    throw Error(ErrorCode::bad_option, "index " + std::to_string(highest) +
                                           " is outside the palette of " +
                                           std::to_string(image.palette.size()) + " colours");
  }
}

std::size_t bytes_per_pixel(PixelFormat format) {
  if (format == PixelFormat::indexed) return 1;
  return format == PixelFormat::rgb ? 3 : 4;
}

}  // namespace

unsigned alpha_threshold(const AlphaOptions& alpha) {
  return alpha.threshold.value_or(alpha.matte || alpha.dither ? 0 : default_alpha_threshold);
}

Snapshot flatten(const ImageView& image, const AlphaOptions& alpha, const Snapshot& before,
                 Rect& changed) {
  if (image.pixels == nullptr || image.width == 0 || image.height == 0) {
    throw Error(ErrorCode::bad_option, "the picture has no pixels");
  }
  const std::size_t row_bytes = image.width * bytes_per_pixel(image.format);
  const std::size_t stride = image.stride == 0 ? row_bytes : image.stride;
  if (stride < row_bytes) throw Error(ErrorCode::bad_option, "the stride is shorter than a row");

  const AlphaRule rule(alpha);
  const IndexTable table(image, rule);
  const Snapshot base = before.empty() ? Snapshot(image.width, image.height) : before;
  changed = before.empty() && rule.of_transparent() != transparent_pixel
                ? base.bounds()
                : overlap(changed, base.bounds());
  return base.edited(
      changed, [&, width = std::size_t{changed.width}](std::uint32_t y, const Pixel*, Pixel* out) {
        const std::uint8_t* const row =
            image.pixels + y * stride + changed.x * bytes_per_pixel(image.format);
        if (image.format == PixelFormat::indexed) {
          check_indices(image, {row, width});
          table.apply(row, width, out);
        } else if (image.format == PixelFormat::rgb) {
          for (std::size_t x = 0; x < width; ++x) {
            out[x] = opaque_pixel(row[3 * x], row[3 * x + 1], row[3 * x + 2]);
          }
        } else {
          rule.apply(row, width, out);
          rule.dither(row, changed.x, y, {out, width});
        }
      });
}

Image apply_alpha(const ImageView& image, const AlphaOptions& options) {
  Rect all{0, 0, image.width, image.height};
  const Snapshot flat = flatten(image, options, {}, all);
  Image result;
  set_size(result, image.width, image.height);
  std::uint8_t* out = result.rgba.data();
  for (std::uint32_t y = 0; y < image.height; ++y) {
    for (std::uint32_t x = 0; x < image.width; ++x, out += 4)
      store_little_endian(out, flat.row(y)[x]);
  }
  return result;
}

}  // namespace gifsnug
