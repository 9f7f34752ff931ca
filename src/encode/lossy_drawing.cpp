#include "encode/lossy_drawing.hpp"

#include <algorithm>
#include <atomic>

#include "base/tune.hpp"
#include "encode/bands.hpp"
#include "encode/goals.hpp"
#include "gif/format.hpp"

namespace gifsnug::encoding {
namespace {

class LossyDrawer {
 public:
  explicit LossyDrawer(const FrameJob& job)
      : job_(job),
        rows_(gif::stored_rows(job.rect.height, job.settings.interlace)),
        cuts_(split_into_bands(row_work(), TUNE(band, 30000))),
        symbols_(job.rect.width, job.rect.height) {}

  Drawing draw(FramePalette palette) && {
    const Settings& settings = job_.settings;
    for (unsigned refit = 0; palette.adjustable && refit < settings.refits; ++refit) {
      refit_palette(palette, parse(palette, {settings.refit_parse}, false), TUNE(pull, .7));
    }
    std::vector<lzw::ApproximateParse> bands = parse(palette, clear_policies(), true);
    // The phrases are chosen, but moving the colours under them is still free.
    if (palette.adjustable && settings.mode == Mode::quality)
      refit_palette(palette, bands, TUNE(lastpull, .5));
    std::vector<lzw::Segments> parts;
    parts.reserve(bands.size());
    for (lzw::ApproximateParse& band : bands) parts.push_back(std::move(band.segments));
    return {std::move(palette), std::move(symbols_), lzw::joined(std::move(parts))};
  }

 private:
  /// Phrases, and so time, go with the open pixels that differ from their neighbours.
  [[nodiscard]] std::vector<std::size_t> row_work() const {
    // What a plain pixel adds: its phrases are this much longer.
    constexpr std::size_t plain_pixels_per_change = 32;
    std::vector<std::size_t> work;
    work.reserve(rows_.size());
    for (const std::uint32_t row : rows_) {
      const Pixel* const source = job_.source.row(job_.rect.y + row) + job_.rect.x;
      const std::uint8_t* const roles = job_.roles.row(job_.rect.y + row) + job_.rect.x;
      unsigned changes = 1;
      for (std::size_t x = 1, width = job_.rect.width; x < width; ++x) {
        changes += static_cast<unsigned>(roles[x] != role::settled) &
                   static_cast<unsigned>(source[x] != source[x - 1]);
      }
      work.push_back(changes + job_.rect.width / plain_pixels_per_change);
    }
    return work;
  }

  [[nodiscard]] std::vector<lzw::ParseSettings> clear_policies() const {
    const Settings& settings = job_.settings;
    std::vector<lzw::ParseSettings> policies{settings.parse};
    if (settings.deferred_clear) policies.emplace_back(settings.parse).keep_full_dictionary = true;
    if (settings.tries_early_clears)
      policies.emplace_back(settings.parse).max_phrases = TUNE(early, 0);
    return policies;
  }

  /// Each band under the policy that suits it best.
  std::vector<lzw::ApproximateParse> parse(const FramePalette& palette,
                                           const std::vector<lzw::ParseSettings>& policies,
                                           bool last) {
    const PaletteIndex index(palette, job_.settings);
    const lzw::CodeSpace space = palette.code_space();
    const std::size_t width = job_.rect.width;
    std::vector<lzw::ApproximateParse> bands(cuts_.size() - 1);
    std::atomic<std::size_t> rows_done = 0;
    const auto all_rows = static_cast<double>(rows_.size() * policies.size());
    job_.pool.for_each(bands.size(), [&](std::size_t band) {
      GoalWriter writer(job_, index);
      const lzw::GoalSource goals = [&](std::size_t row, std::span<lzw::Goal> out) {
        job_.progress(last ? static_cast<double>(rows_done++) / all_rows : 0);
        writer.write(job_.rect.y + rows_[cuts_[band] + row], out);
      };
      const std::span symbols(symbols_.row(cuts_[band]), (cuts_[band + 1] - cuts_[band]) * width);
      bands[band] =
          lzw::parse_approximate(goals, width, index.alphabet, space, policies[0], symbols);
      for (std::size_t i = 1; i < policies.size(); ++i) {
        Bytes other_symbols(symbols.size());
        lzw::ApproximateParse other =
            lzw::parse_approximate(goals, width, index.alphabet, space, policies[i], other_symbols);
        if (!is_better(other, bands[band], space)) continue;
        bands[band] = std::move(other);
        std::copy(other_symbols.begin(), other_symbols.end(), symbols.begin());
      }
    });
    return bands;
  }

  /// Smaller, and by more than its errors are worth.
  [[nodiscard]] bool is_better(const lzw::ApproximateParse& a, const lzw::ApproximateParse& b,
                               lzw::CodeSpace space) const {
    const double saved = static_cast<double>(lzw::packed_bits(b.segments, space)) -
                         static_cast<double>(lzw::packed_bits(a.segments, space));
    return saved > 0 && saved * job_.settings.parse.bit_price > a.error - b.error;
  }

  /// Moves each colour towards the mean of the targets that it was given.
  void refit_palette(FramePalette& palette, const std::vector<lzw::ApproximateParse>& bands,
                     float step) const {
    const ToneSpace& space = *job_.settings.space;
    for (std::size_t symbol = 0; symbol < palette.colors.size(); ++symbol) {
      lzw::SymbolFit fit;
      for (const lzw::ApproximateParse& band : bands) {
        fit.pull += band.fits[symbol].pull;
        fit.weight += band.fits[symbol].weight;
        fit.pinned |= band.fits[symbol].pinned;
      }
      if (fit.pinned || fit.weight == 0) continue;
      Pixel& color = palette.colors[symbol];
      const Pixel moved =
          space.pixel_near(space.tone(color) + fit.pull * (step / fit.weight), color);
      if (std::find(palette.colors.begin(), palette.colors.end(), moved) == palette.colors.end())
        color = moved;
    }
  }

  const FrameJob& job_;
  std::vector<std::uint32_t> rows_;
  std::vector<std::size_t> cuts_;
  Plane<std::uint8_t> symbols_;
};

}  // namespace

Drawing draw_lossy(const FrameJob& job, FramePalette palette) {
  return LossyDrawer(job).draw(std::move(palette));
}

}  // namespace gifsnug::encoding
