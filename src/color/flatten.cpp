#include "color/flatten.hpp"

#include <array>
#include <gifsnug/error.hpp>
#include <string>

#include "base/little_endian.hpp"

namespace gifsnug {
namespace {

/// Halfway, so that a soft edge neither grows nor shrinks.
constexpr unsigned default_alpha_threshold = 128;

class AlphaRule {
 public:
  explicit AlphaRule(const AlphaOptions& options)
      : threshold_(options.threshold.value_or(options.matte ? 0 : default_alpha_threshold)),
        matte_(options.matte) {}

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

 private:
  /// The colour of a wholly transparent pixel is never shown, whatever the threshold.
  [[nodiscard]] Pixel without_matte(std::uint32_t rgba) const {
    const Pixel color = (rgba >> 24 == 0 ? 0 : rgba) | opaque_pixel(0, 0, 0);
    return rgba >> 24 < threshold_ ? transparent_pixel : color;
  }

  unsigned threshold_;
  std::optional<Color> matte_;
};

class IndexTable {
 public:
  IndexTable(const ImageView& image, const AlphaRule& rule) {
    for (std::size_t i = 0; i < std::min(image.palette.size(), pixels_.size()); ++i) {
      pixels_[i] = to_pixel(image.palette[i]);
    }
    if (image.transparent_index) pixels_[*image.transparent_index] = rule(0);
  }

  void apply(const std::uint8_t* indices, std::size_t count, Pixel* out) const {
    for (std::size_t x = 0; x < count; ++x) out[x] = pixels_[indices[x]];
  }

 private:
  std::array<Pixel, 256> pixels_{};
};

void check_indices(const ImageView& image, const std::uint8_t* row) {
  const std::uint8_t exempt = image.transparent_index.value_or(0);
  std::uint8_t highest = 0;
  for (std::size_t x = 0; x < image.width; ++x) {
    highest = std::max(highest, row[x] == exempt ? std::uint8_t{0} : row[x]);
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

Plane<Pixel> flatten(const ImageView& image, const AlphaOptions& alpha) {
  if (image.pixels == nullptr || image.width == 0 || image.height == 0) {
    throw Error(ErrorCode::bad_option, "the picture has no pixels");
  }
  const std::size_t row_bytes = image.width * bytes_per_pixel(image.format);
  const std::size_t stride = image.stride == 0 ? row_bytes : image.stride;
  if (stride < row_bytes) throw Error(ErrorCode::bad_option, "the stride is shorter than a row");

  const AlphaRule rule(alpha);
  const IndexTable table(image, rule);
  Plane<Pixel> plane(image.width, image.height);
  for (std::size_t y = 0; y < image.height; ++y) {
    const std::uint8_t* const row = image.pixels + y * stride;
    Pixel* const out = plane.row(y);
    if (image.format == PixelFormat::indexed) {
      check_indices(image, row);
      table.apply(row, image.width, out);
    } else if (image.format == PixelFormat::rgb) {
      for (std::size_t x = 0; x < image.width; ++x) {
        out[x] = opaque_pixel(row[3 * x], row[3 * x + 1], row[3 * x + 2]);
      }
    } else {
      rule.apply(row, image.width, out);
    }
  }
  return plane;
}

ImageView checked_view(const Frame& frame) {
  if (frame.image.rgba.size() / 4 < std::size_t{frame.image.width} * frame.image.height) {
    throw Error(ErrorCode::bad_option, "the frame has fewer pixels than its size says");
  }
  return frame.image;
}

}  // namespace gifsnug
