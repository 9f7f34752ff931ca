#include "encode/frame/exact_coding.hpp"

#include <algorithm>
#include <numeric>

#include "color/color_set.hpp"
#include "color/dither.hpp"
#include "encode/frame/bands.hpp"
#include "lzw/exact_search.hpp"

namespace gifsnug::encoding {
namespace {

/// Dozens of dictionaries, so that a forced clear costs a fraction of a percent.
constexpr std::size_t least_edges_per_band = 500'000;
/// An animation's frames get this much less of the search for clear points. Its second half takes
/// a third of their time for 0.3% of their bytes.
constexpr unsigned animation_clear_divisor = 2;

/// Gives the pixels their symbols in two ways: painting every one that the palette can, and
/// skipping every one that already shows its colour. The parser picks between them.
class Symbolizer {
 public:
  Symbolizer(const FrameJob& job, const FramePalette& palette)
      : job_(job),
        palette_(palette),
        colors_(palette.colors),
        skip_(palette.skip.value_or(0)),
        wanted_(job.rect.width) {
    if (!palette.lossless) {
      dithered_ = dither(job.plan.source, job.plan.actions, job.rect, palette.colors,
                         job.settings.space, job.settings.dither, job.pool);
    }
  }

  /// `skipped` is null without a skip symbol.
  void write(std::size_t number, std::uint8_t* __restrict painted,
             std::uint8_t* __restrict skipped) {
    const JobRow row = job_.row(number);
    const std::size_t width = job_.rect.width;
    Pixel* __restrict const wanted = wanted_.data();
    if (palette_.lossless) {
      for (std::size_t x = 0; x < width; ++x) {
        const Pixel shown = row.shown[x];
        const Pixel source = row.source[x];
        wanted[x] = row.actions[x] == action::skip ? shown : source;
      }
      colors_.find_all(wanted_, skip_, painted);
    } else {
      const std::uint8_t* const dithered = dithered_.row(job_.stored_rows[number]);
      for (std::size_t x = 0; x < width; ++x) {
        const bool skips = row.actions[x] == action::skip;
        wanted[x] = skips ? row.shown[x] : palette_.colors[dithered[x]];
        painted[x] = skips ? colors_.find_or(wanted[x], skip_) : dithered[x];
      }
    }
    if (skipped == nullptr) return paint_missing(row, painted);
    const std::uint8_t skip = skip_;
    for (std::size_t x = 0; x < width; ++x) {
      const std::uint8_t symbol = painted[x];
      skipped[x] = wanted[x] == row.shown[x] ? skip : symbol;
    }
  }

 private:
  /// An unchanged pixel whose shown colour the palette lacks gets the nearest to its source.
  void paint_missing(const JobRow& row, std::uint8_t* painted) const {
    const std::vector<Pixel>& colors = palette_.colors;
    for (std::size_t x = 0; x < job_.rect.width; ++x) {
      if (colors[painted[x]] == wanted_[x]) continue;
      const auto nearer = [source = row.source[x]](Pixel a, Pixel b) {
        return squared_distance(a, source) < squared_distance(b, source);
      };
      painted[x] = static_cast<std::uint8_t>(
          std::min_element(colors.begin(), colors.end(), nearer) - colors.begin());
    }
  }

  const FrameJob& job_;
  const FramePalette& palette_;
  ColorSet colors_;
  std::uint8_t skip_;
  Plane<std::uint8_t> dithered_;
  /// The colours that the row in hand is to show.
  std::vector<Pixel> wanted_;
};

std::size_t count_edges(const std::uint8_t* row, std::size_t width) {
  std::uint16_t count = 1;
  for (std::size_t x = 1; x < width; ++x) count += row[x] != row[x - 1] ? 1 : 0;
  return count;
}

}  // namespace

CodedRect code_exact(const FrameJob& job, const FramePalette& palette, std::uint64_t bits_to_beat) {
  job.progress(0);
  const std::uint32_t width = job.rect.width;
  Plane<std::uint8_t> painted(width, job.rect.height);
  Plane<std::uint8_t> skipped =
      palette.skip ? Plane<std::uint8_t>(width, job.rect.height) : Plane<std::uint8_t>();
  Plane<std::uint8_t>& symbols = palette.skip ? skipped : painted;
  std::vector<std::size_t> edges(job.rect.height);
  Symbolizer symbolizer(job, palette);
  for (std::size_t row = 0; row < edges.size(); ++row) {
    symbolizer.write(row, painted.row(row), palette.skip ? skipped.row(row) : nullptr);
    edges[row] = count_edges(symbols.row(row), width);
  }

  const std::vector<std::size_t> cuts = split_into_bands(edges, least_edges_per_band);
  const auto& efforts = job.settings.exact_effort;
  const bool plain =
      palette.lossless || is_plain(std::reduce(edges.begin(), edges.end()), painted.size());
  lzw::ExactEffort effort = plain ? efforts.plain : efforts.busy;
  if (!job.plan.still) effort.clear_search = (effort.clear_search + 1) / animation_clear_divisor;
  std::vector<lzw::Segments> parts(cuts.size() - 1);
  job.pool.for_each(parts.size(), [&](std::size_t band) {
    job.progress(0);
    const std::size_t start = cuts[band] * width;
    const std::size_t size = cuts[band + 1] * width - start;
    lzw::ExactText text{painted.values().subspan(start, size)};
    if (palette.skip) text = {text.symbols, skipped.values().subspan(start, size), *palette.skip};
    const lzw::ExactGoal goal{palette.code_space(), effort, job.settings.deferred_clear,
                              bits_to_beat, [&] { job.progress(0); }};
    parts[band] = lzw::parse_exact(text, goal, job.pool);
  });
  return {palette, std::move(symbols), lzw::joined(std::move(parts))};
}

}  // namespace gifsnug::encoding
