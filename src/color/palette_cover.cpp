#include "color/palette_cover.hpp"

#include <algorithm>
#include <array>

#include "color/nearest.hpp"

namespace gifsnug {
namespace {

/// The colours that a growing palette does not reach yet.
class Uncovered {
 public:
  Uncovered(std::span<const Pixel> colors, std::span<const Pixel> palette, int limit)
      : limit_(limit) {
    constexpr std::size_t batch = 4096;  // Stays in the cache.
    const ToneTable table(tones_of(ToneSpace::rgb(), palette));
    ToneArray tones(batch);
    Nearest nearest(batch);
    for (std::size_t start = 0; start < colors.size(); start += batch) {
      const auto part = colors.subspan(start, std::min(batch, colors.size() - start));
      to_tones(ToneSpace::rgb(), part, tones);
      nearest.find(table, tones, part.size());
      for (std::size_t i = 0; i < part.size(); ++i) {
        const int distance = squared_distance(part[i], palette[nearest.indices[i]]);
        if (distance <= limit) continue;
        colors_.push_back(part[i]);
        distances_.push_back(distance);
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return colors_.size(); }

  [[nodiscard]] Pixel farthest() const {
    return colors_[std::max_element(distances_.begin(), distances_.end()) - distances_.begin()];
  }

  /// A colour that reaches `far` and, by leaning towards the rest, more of them than it would.
  [[nodiscard]] Pixel centre_reaching(Pixel far) const {
    // Colours up to one and a half times the bound away can still share a centre with it.
    const int neighbourhood = limit_ * 9 / 4;
    std::array<std::int64_t, 3> sums{};
    std::int64_t count = 0;
    for (const Pixel color : colors_) {
      if (squared_distance(color, far) > neighbourhood) continue;
      sums = {sums[0] + red(color), sums[1] + green(color), sums[2] + blue(color)};
      ++count;
    }
    Pixel centre = opaque_pixel(sums[0] / count, sums[1] / count, sums[2] / count);
    while (squared_distance(centre, far) > limit_) {
      const auto towards = [](int from, int to) { return from + (to > from) - (to < from); };
      centre = opaque_pixel(towards(red(centre), red(far)), towards(green(centre), green(far)),
                            towards(blue(centre), blue(far)));
    }
    return centre;
  }

  void add_to_palette(Pixel added) {
    std::size_t left = 0;
    for (std::size_t i = 0; i < colors_.size(); ++i) {
      const int distance = std::min(distances_[i], squared_distance(colors_[i], added));
      colors_[left] = colors_[i];
      distances_[left] = distance;
      left += distance > limit_ ? 1 : 0;
    }
    colors_.resize(left);
    distances_.resize(left);
  }

 private:
  int limit_;
  std::vector<Pixel> colors_;
  std::vector<int> distances_;
};

/// Adds colours for the farthest ones in turn, and says whether that covered them all.
bool complete(std::vector<Pixel>& palette, std::span<const Pixel> colors, int limit,
              std::size_t max_colors, bool centred) {
  Uncovered uncovered(colors, palette, limit);
  while (uncovered.size() != 0 && palette.size() < max_colors) {
    const Pixel far = uncovered.farthest();
    palette.push_back(centred ? uncovered.centre_reaching(far) : far);
    uncovered.add_to_palette(palette.back());
  }
  return uncovered.size() == 0;
}

std::vector<Pixel> sample_of(std::span<const Pixel> colors, std::size_t count) {
  std::vector<Pixel> sample;
  for (std::size_t i = 0; i < colors.size(); i += colors.size() / count + 1)
    sample.push_back(colors[i]);
  return sample;
}

/// Whether even a small sample needs far more places than there are. It spares the searches.
bool is_hopeless(std::span<const Pixel> colors, int limit, std::size_t max_colors) {
  constexpr std::size_t samples = 4096;
  std::vector<Pixel> palette{colors[0]};
  return colors.size() > max_colors &&
         !complete(palette, sample_of(colors, samples), limit, max_colors * 5 / 4, true);
}

}  // namespace

std::size_t count_uncovered(std::span<const Pixel> colors, std::span<const Pixel> palette,
                            int limit) {
  return Uncovered(colors, palette, limit).size();
}

std::vector<Pixel> covering_palette(std::span<const Pixel> colors, int limit,
                                    std::size_t max_colors, const PaletteDesigner& design) {
  const auto designed = [&](std::size_t sixteenths) {
    return design(std::max<std::size_t>(1, max_colors * sixteenths / 16));
  };
  // Each colour added takes a pass over those left. Where there are very many, the ones that
  // cover a sample leave few.
  constexpr std::size_t many = 100'000;
  const std::vector<Pixel> sample =
      colors.size() > many ? sample_of(colors, many / 8) : std::vector<Pixel>();
  const auto covers = [&](std::vector<Pixel>& palette) {
    return complete(palette, sample, limit, max_colors, true) &&
           complete(palette, colors, limit, max_colors, true);
  };
  // Most photographs need a few places for their far-out colours, and some a quarter.
  std::vector<Pixel> mostly_designed = designed(15);
  if (complete(mostly_designed, colors, limit, max_colors, true) ||
      is_hopeless(colors, limit, max_colors)) {
    return mostly_designed;
  }
  std::vector<Pixel> compromise = designed(12);
  if (covers(compromise)) return compromise;
  std::vector<Pixel> palette = designed(6);
  if (covers(palette)) return palette;
  palette = {colors[0]};
  if (covers(palette)) return palette;
  palette = {colors[0]};
  return complete(palette, colors, limit, max_colors, false) ? palette : compromise;
}

}  // namespace gifsnug
