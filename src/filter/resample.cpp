// Smooth scaling is a separable Catmull-Rom filter. It uses only floating-point operations that
// IEEE 754 defines exactly, in a fixed order, so every platform gives the same bytes, and a pixel
// does not depend on which others are worked out with it.
#include "filter/resample.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "base/little_endian.hpp"

namespace gifsnug::filter {
namespace {

/// The result is made in squares with this side, whose sums stay in the processor's cache.
/// Smaller ones would spend more on the source pixels that neighbouring squares both read.
constexpr std::uint32_t tile_length = 128;
/// Catmull-Rom reaches two pixels each way, of the source or the result, whichever are larger.
constexpr double filter_reach = 2;
/// A side that shrinks by a larger factor does so in steps. That bounds the memory for weights, and
/// keeps the rounding errors of a sum far under half a level, so that flat areas stay flat.
constexpr std::uint32_t most_shrinking_in_one_step = 512;
/// The last of those steps shrinks by at least this factor, which makes the blur that the earlier
/// ones add too slight to show.
constexpr std::uint32_t least_shrinking_in_last_step = 32;
/// Added to a level before its fraction is cut off. At simple ratios many levels lie exactly
/// halfway, where rounding errors would send them up or down at random and speckle a straight
/// edge. The excess over a half outweighs those errors, and sends them all up.
constexpr float rounding = 0.5F + 1.0F / 1024;

/// Red, green and blue, each times alpha, and then alpha. Sums of these weight colours by alpha.
using Blend = std::array<float, rgba_bytes>;

/// The pixels from `start` up to `end` of a row or column.
struct Range {
  [[nodiscard]] std::uint32_t length() const { return end - start; }

  std::uint32_t start = 0;
  std::uint32_t end = 0;
};

double catmull_rom(double offset) {
  const double x = std::abs(offset);
  if (x < 1) return (1.5 * x - 2.5) * x * x + 1;
  return x < 2 ? ((2.5 - 0.5 * x) * x - 4) * x + 2 : 0;
}

/// How the rows, or the columns, of the result lie over those of the source. Places and distances
/// are in source pixels.
class Axis {
 public:
  Axis(std::uint32_t source_length, std::uint32_t result_length)
      : source_length_(source_length),
        result_length_(result_length),
        step_(static_cast<double>(source_length) / result_length),
        filter_width_(std::max(step_, 1.0)) {}

  /// The source pixels that make the result's `pixel`. Neither end falls as `pixel` rises.
  [[nodiscard]] Range sources(std::uint32_t pixel) const {
    return {clamped(first_tap(pixel)), clamped(last_tap(pixel)) + 1};
  }

  /// The result's pixels that depend on any of the source's `changed` ones.
  [[nodiscard]] Range affected_by(Range changed) const {
    return {first_where([&](std::uint32_t pixel) { return sources(pixel).end > changed.start; }),
            first_where([&](std::uint32_t pixel) { return sources(pixel).start >= changed.end; })};
  }

  /// The share of each of `sources(pixel)`. Taps outside the picture go to the pixel at its edge.
  void weigh(std::uint32_t pixel, std::span<float> weights) const {
    std::fill(weights.begin(), weights.end(), 0.0F);
    const std::uint32_t start = sources(pixel).start;
    const double middle = centre(pixel);
    for (std::int64_t tap = first_tap(pixel), last = last_tap(pixel); tap <= last; ++tap) {
      weights[clamped(tap) - start] +=
          static_cast<float>(catmull_rom((static_cast<double>(tap) - middle) / filter_width_));
    }
    const float total = std::accumulate(weights.begin(), weights.end(), 0.0F);
    for (float& weight : weights) weight /= total;
  }

 private:
  [[nodiscard]] double centre(std::uint32_t pixel) const { return (pixel + 0.5) * step_ - 0.5; }
  [[nodiscard]] std::int64_t first_tap(std::uint32_t pixel) const {
    return static_cast<std::int64_t>(std::floor(centre(pixel) - filter_reach * filter_width_)) + 1;
  }
  [[nodiscard]] std::int64_t last_tap(std::uint32_t pixel) const {
    return static_cast<std::int64_t>(std::ceil(centre(pixel) + filter_reach * filter_width_)) - 1;
  }
  [[nodiscard]] std::uint32_t clamped(std::int64_t tap) const {
    return static_cast<std::uint32_t>(std::clamp<std::int64_t>(tap, 0, source_length_ - 1));
  }

  /// A binary search of the result's pixels, for a `test` that stays true once it is.
  template <class Test>
  [[nodiscard]] std::uint32_t first_where(Test test) const {
    Range open{0, result_length_};
    while (open.length() != 0) {
      const std::uint32_t middle = open.start + open.length() / 2;
      open = test(middle) ? Range{open.start, middle} : Range{middle + 1, open.end};
    }
    return open.start;
  }

  std::uint32_t source_length_;
  std::uint32_t result_length_;
  double step_;
  double filter_width_;
};

/// The filter for the rows, or the columns, of one tile.
struct TileSide {
  /// A pixel of the result is the sum of `sources`, each times its weight.
  struct Taps {
    Range sources;
    std::size_t first_weight;
  };

  TileSide(const Axis& axis, std::uint32_t first_pixel, std::uint32_t end)
      : pixels{first_pixel, first_pixel + std::min(tile_length, end - first_pixel)},
        sources{axis.sources(pixels.start).start, axis.sources(pixels.end - 1).end} {
    taps.reserve(pixels.length());
    for (std::uint32_t pixel = pixels.start; pixel < pixels.end; ++pixel) {
      const Taps& added = taps.emplace_back(Taps{axis.sources(pixel), weights.size()});
      weights.resize(weights.size() + added.sources.length());
      axis.weigh(pixel, std::span(weights).subspan(added.first_weight));
    }
  }

  Range pixels;
  Range sources;
  std::vector<Taps> taps;
  std::vector<float> weights;
};

/// Works out the blends of a tile, which hold its colours and its coverage before any rounding.
class TileBlender {
 public:
  explicit TileBlender(const ImageView& source) : source_(source) {}

  /// Row by row, valid until the next call.
  std::span<const Blend> blend(const TileSide& columns, const TileSide& rows) {
    const std::size_t width = columns.taps.size();
    tile_.assign(width * rows.taps.size(), Blend{});
    std::size_t first_row = 0;
    for (std::uint32_t y = rows.sources.start; y < rows.sources.end; ++y) {
      load_row(columns.sources, y);
      scale_row(columns);
      while (rows.taps[first_row].sources.end <= y) ++first_row;
      for (std::size_t row = first_row; row < rows.taps.size(); ++row) {
        const auto& [sources, first_weight] = rows.taps[row];
        if (sources.start > y) break;
        const float weight = rows.weights[first_weight + (y - sources.start)];
        Blend* const sums = &tile_[row * width];
        for (std::size_t x = 0; x < width; ++x) sums[x] = added(sums[x], scaled_row_[x], weight);
      }
    }
    return tile_;
  }

 private:
  static Blend added(Blend sum, const Blend& blend, float weight) {
    for (std::size_t c = 0; c < rgba_bytes; ++c) sum[c] += blend[c] * weight;
    return sum;
  }

  void load_row(Range columns, std::uint32_t y) {
    source_row_.resize(columns.length());
    const std::uint8_t* in = pixel_at(source_, columns.start, y);
    for (Blend& blend : source_row_) {
      const auto pixel = load_little_endian<std::uint32_t>(in);
      const auto level = [&](int c) { return static_cast<float>(pixel >> 8 * c & 0xFF); };
      blend = {level(0) * level(3), level(1) * level(3), level(2) * level(3), level(3)};
      in += rgba_bytes;
    }
  }

  void scale_row(const TileSide& columns) {
    const float* weight = columns.weights.data();
    Blend* out = scaled_row_.data();
    for (const TileSide::Taps& taps : columns.taps) {
      Blend sum{};
      for (const Blend& blend :
           std::span(source_row_)
               .subspan(taps.sources.start - columns.sources.start, taps.sources.length())) {
        sum = added(sum, blend, *weight++);
      }
      *out++ = sum;
    }
  }

  ImageView source_;
  std::vector<Blend> source_row_;
  std::array<Blend, tile_length> scaled_row_{};
  std::vector<Blend> tile_;
};

/// Rounds one row of a tile to RGBA. A pixel that comes out wholly transparent is black.
void store_rounded(std::span<const Blend> blends, std::uint8_t* out) {
  // As two loops, because compilers vectorise neither half of a single one.
  std::array<float, rgba_bytes * tile_length> levels;
  float* level = levels.data();
  for (const Blend& blend : blends) {
    const float scale = blend[3] + rounding < 1 ? 0 : 1 / blend[3];
    const Blend scales{scale, scale, scale, 1};
    for (std::size_t c = 0; c < rgba_bytes; ++c) *level++ = blend[c] * scales[c];
  }
  for (std::size_t i = 0; i < rgba_bytes * blends.size(); ++i) {
    out[i] = static_cast<std::uint8_t>(std::clamp(static_cast<int>(levels[i] + rounding), 0, 255));
  }
}

/// The length of a side after the first step from `source` towards `result`, if it needs several.
std::uint32_t intermediate_length(std::uint32_t source, std::uint32_t result) {
  const std::uint32_t shortest = (source - 1) / most_shrinking_in_one_step + 1;
  return result >= shortest ? source : std::max(shortest, result * least_shrinking_in_last_step);
}

}  // namespace

Rect resample(const ImageView& source, const Rect& changed, RgbaCanvas& result) {
  const Rect whole = bounds(result.view());
  const Rect inside = overlap(changed, bounds(source));
  if (area(inside) == 0) return {};
  const Rect between{0, 0, intermediate_length(source.width, whole.width),
                     intermediate_length(source.height, whole.height)};
  if (between != bounds(source)) {
    RgbaCanvas smaller(between.width, between.height, between);
    resample(source, bounds(source), smaller);
    return resample(smaller.view(), between, result);
  }
  const Axis across(source.width, whole.width);
  const Axis down(source.height, whole.height);
  const Range x = across.affected_by({inside.x, inside.x + inside.width});
  const Range y = down.affected_by({inside.y, inside.y + inside.height});
  TileBlender blender(source);
  for (std::uint32_t top = y.start; top < y.end;) {
    const TileSide rows(down, top, y.end);
    for (std::uint32_t left = x.start; left < x.end;) {
      const TileSide columns(across, left, x.end);
      const std::span<const Blend> tile = blender.blend(columns, rows);
      const std::size_t width = columns.pixels.length();
      for (std::size_t row = 0; row < rows.pixels.length(); ++row)
        store_rounded(tile.subspan(row * width, width), result.at(left, top + row));
      left = columns.pixels.end;
    }
    top = rows.pixels.end;
  }
  return {x.start, y.start, x.length(), y.length()};
}

Rect nearest_rect(const Rect& rect, const Rect& source, const Rect& result) {
  // The first pixel whose centre is not before `edge`.
  const auto from = [](std::uint64_t edge, std::uint64_t length, std::uint64_t new_length) {
    return static_cast<std::uint32_t>((2 * edge * new_length + length - 1) / (2 * length));
  };
  const std::uint32_t left = from(rect.x, source.width, result.width);
  const std::uint32_t top = from(rect.y, source.height, result.height);
  const Rect scaled{left, top, from(rect.x + rect.width, source.width, result.width) - left,
                    from(rect.y + rect.height, source.height, result.height) - top};
  return area(scaled) == 0 ? Rect{} : scaled;
}

Rect resample_nearest(const ImageView& source, const Rect& changed, RgbaCanvas& result) {
  const Rect whole = bounds(result.view());
  const Rect written = nearest_rect(overlap(changed, bounds(source)), bounds(source), whole);
  const auto under = [](std::uint64_t place, std::uint64_t length, std::uint64_t source_length) {
    return (2 * place + 1) * source_length / (2 * length);
  };
  std::vector<std::size_t> columns(written.width);
  for (std::size_t x = 0; x < columns.size(); ++x)
    columns[x] = under(written.x + x, whole.width, source.width);
  for (std::size_t y = written.y; y < written.y + written.height; ++y) {
    const std::uint8_t* const row = pixel_at(source, 0, under(y, whole.height, source.height));
    std::uint8_t* const out = result.at(written.x, y);
    for (std::size_t x = 0; x < columns.size(); ++x) {
      std::memcpy(out + rgba_bytes * x, row + rgba_bytes * columns[x], rgba_bytes);
    }
  }
  return written;
}

}  // namespace gifsnug::filter
