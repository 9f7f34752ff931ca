#include "encode/frame/lossy_coding.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>

#include "encode/frame/bands.hpp"
#include "encode/frame/bound_allowance.hpp"
#include "encode/frame/goals.hpp"
#include "lzw/approximate_search.hpp"

namespace gifsnug::encoding {
namespace {

/// Enough changing pixels for two dictionaries or so. Less would make the forced clear costly.
constexpr std::size_t least_work_per_band = 30'000;
/// The same in phrases, where the frame before tells how many there will be.
constexpr std::size_t least_phrases_to_split = 9'000;
/// How much of the way to its pixels' mean a colour moves. Their errors were partly passed on and
/// made up for, so the whole way would overshoot.
constexpr float refit_step = 0.75F;

/// Each long enough to fill a dictionary a few times.
constexpr std::size_t stretches_sampled = 4;
constexpr std::size_t pixels_per_stretch = 100'000;

/// A 4K screenshot. A far larger plain picture would take minutes for a few per cent.
constexpr std::size_t most_pixels_searched = 9'000'000;

lzw::ParseSettings scaled(lzw::ParseSettings settings, float worth_factor) {
  settings.pixel_worth *= worth_factor;
  return settings;
}

class LossyCoder {
 public:
  LossyCoder(const FrameJob& job, const LossySettings& settings)
      : job_(job), settings_(settings), symbols_(job.rect.width, job.rect.height) {
    const std::vector<std::size_t> work = row_work();
    const std::size_t total = std::reduce(work.begin(), work.end());
    const std::size_t half = total / 2;
    const bool is_long =
        job.likely_phrases >= least_phrases_to_split && half >= least_phrases_to_split / 2;
    bands_ =
        split_into_bands(work, is_long ? std::min(half, least_work_per_band) : least_work_per_band);
    for (std::size_t& cut : bands_) cut *= job.rect.width;
    // An animation's frames are plain for being mostly skipped, and are too many to search.
    const bool plain = job.plan.still && symbols_.size() <= most_pixels_searched &&
                       is_plain(total, symbols_.size());
    const auto& passes = settings.clear_passes;
    clears_ = {plain ? passes.plain : passes.busy, job.settings.deferred_clear};
    passes_ = 1 + settings.refits + clears_.passes;
  }

  CodedRect draw(FramePalette palette) && {
    const bool still = job_.plan.still;
    float factor = still ? settings_.still_factor : 1;
    for (unsigned refit = 0; palette.adjustable && refit < settings_.refits; ++refit) {
      refit_palette(palette, parse(palette, scaled(settings_.trial, factor), {}));
    }
    if (settings_.shortest && still) {
      factor = lambda_factor_within_allowance(
          sampled_bits(palette, *settings_.shortest),
          [&](float tried) { return sampled_bits(palette, scaled(settings_.trial, tried)); });
    }
    const lzw::ParseSettings& moving = job_.plan.change.colors ? settings_.drawn : settings_.video;
    lzw::ApproximateParse last =
        parse(palette, scaled(still ? settings_.still : moving, factor), clears_);
    // The phrases are chosen, but moving the colours under them is still free.
    if (palette.adjustable) refit_palette(palette, last);
    return {std::move(palette), std::move(symbols_), std::move(last.segments)};
  }

 private:
  /// Phrases, and so time, go with the changed pixels that differ from their neighbours.
  [[nodiscard]] std::vector<std::size_t> row_work() const {
    // What a plain pixel adds: its phrases are this much longer.
    constexpr std::size_t plain_pixels_per_change = 32;
    std::vector<std::size_t> work(job_.rect.height);
    for (std::size_t number = 0; number < work.size(); ++number) {
      const JobRow row = job_.row(number);
      unsigned edges = 1;
      for (std::size_t x = 1, width = job_.rect.width; x < width; ++x) {
        edges += static_cast<unsigned>(row.actions[x] != action::skip) &
                 static_cast<unsigned>(row.source[x] != row.source[x - 1]);
      }
      work[number] = edges + job_.rect.width / plain_pixels_per_change;
    }
    return work;
  }

  lzw::ParseInput parse_input(const PaletteIndex& index, lzw::CodeSpace space,
                              const lzw::ParseSettings& how) {
    const auto open_goals = [this, &index]() -> lzw::GoalSource {
      return [this, writer = GoalWriter(job_, settings_, index)](
                 std::size_t row, std::span<lzw::Goal> goals) mutable {
        report_row();
        writer.write(job_.row(row), goals);
      };
    };
    return {open_goals, job_.rect.width, job_.rect.height, index.alphabet, space, how};
  }

  lzw::ApproximateParse parse(const FramePalette& palette, const lzw::ParseSettings& how,
                              const lzw::ClearEffort& clears) {
    const PaletteIndex index(palette, job_.settings);
    return lzw::search_approximate(parse_input(index, palette.code_space(), how), bands_, clears,
                                   symbols_.values(), job_.pool);
  }

  /// Of a few stretches that are spread over the picture, and cover a small one.
  double sampled_bits(const FramePalette& palette, const lzw::ParseSettings& how) {
    const PaletteIndex index(palette, job_.settings);
    const lzw::CodeSpace space = palette.code_space();
    const lzw::ParseInput input = parse_input(index, space, how);
    std::array<std::uint64_t, stretches_sampled> bits{};
    const std::size_t spacing = symbols_.size() / bits.size();
    const std::size_t length = std::min(spacing, pixels_per_stretch);
    job_.pool.for_each(bits.size(), [&](std::size_t i) {
      const std::size_t start = i * spacing + (spacing - length) / 2;
      const lzw::Stretch stretch{start, space.phrases_to_fill(), space.phrases_to_fill()};
      bits[i] = lzw::packed_bits(
          lzw::parse_approximate(input, stretch, symbols_.values().subspan(start, length)).segments,
          space);
    });
    return static_cast<double>(std::accumulate(bits.begin(), bits.end(), std::uint64_t{1}));
  }

  void report_row() {
    // A row takes so little time that a callback into Python for each would add several per cent.
    constexpr std::size_t reports_per_pass = 16;
    constexpr std::size_t most_unreported_pixels = 32'768;
    const std::size_t period =
        std::min(job_.rect.height / reports_per_pass, most_unreported_pixels / job_.rect.width);
    const std::size_t done = rows_done_++;
    if (period > 1 && done % period != 0) return;
    const std::size_t expected = job_.rect.height * passes_;
    job_.progress(static_cast<double>(std::min(done, expected)) /
                  static_cast<double>(expected + 1));
  }

  /// Moves each colour towards the mean of the targets that it was given.
  void refit_palette(FramePalette& palette, const lzw::ApproximateParse& parsed) const {
    const ToneSpace& space = job_.settings.space;
    for (std::size_t symbol = 0; symbol < palette.colors.size(); ++symbol) {
      const lzw::SymbolFit& fit = parsed.fits[symbol];
      if (fit.pinned || fit.weights[0] == 0) continue;
      Pixel& color = palette.colors[symbol];
      const Pixel moved = space.pixel_near(
          space.tone(color) + fit.pull * refit_step / (fit.weights + Tone{0, 0, 0, 1}), color);
      if (std::find(palette.colors.begin(), palette.colors.end(), moved) == palette.colors.end())
        color = moved;
    }
  }

  const FrameJob& job_;
  const LossySettings& settings_;
  /// In pixels.
  std::vector<std::size_t> bands_;
  lzw::ClearEffort clears_;
  /// About how often each row is parsed.
  unsigned passes_;
  std::atomic<std::size_t> rows_done_ = 0;
  Plane<std::uint8_t> symbols_;
};

}  // namespace

CodedRect code_lossy(const FrameJob& job, const LossySettings& settings, FramePalette palette) {
  return LossyCoder(job, settings).draw(std::move(palette));
}

}  // namespace gifsnug::encoding
