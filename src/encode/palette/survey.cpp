#include "encode/palette/survey.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "encode/palette/skip_symbol.hpp"
#include "gif/writer.hpp"

namespace gifsnug::encoding {
namespace {

/// Keeps the survey's memory and time small however long the animation is.
constexpr std::size_t most_samples = 512;

}  // namespace

ColorSurvey::ColorSurvey(bool weighs) {
  constexpr std::size_t bins = 12'000;
  if (weighs) histogram_.emplace(bins);
}

void ColorSurvey::add(const SourceFrame& frame) {
  if (histogram_ && area(frame.change.rect) != 0) {
    constexpr std::size_t samples_per_frame = 8'000;
    if (last_.empty()) last_ = Snapshot(frame.pixels.width(), frame.pixels.height());
    sample_colors({last_, frame.pixels, frame.pixels, frame.change, Importance()},
                  samples_per_frame, *histogram_);
    edges_ += frame.change.edges;
    last_ = frame.pixels;
  }
  has_transparency_ |= frame.has_transparency();
  const Colors& colors = frame.change.colors;
  if (!colors) {
    all_fit_ = false;
    ++overflows_;
    return;
  }
  if (colors->empty()) return;
  for (const Pixel color : *colors) all_fit_ = all_fit_ && all_.insert(color);
  if (frames_++ % stride_ == 0) samples_.push_back(*colors);
  if (samples_.size() < most_samples) return;
  for (std::size_t i = 1; i < most_samples / 2; ++i) samples_[i] = std::move(samples_[2 * i]);
  samples_.resize(most_samples / 2);
  stride_ *= 2;
}

bool ColorSurvey::is_hopeless() const {
  // More than a title or a cut to a photograph would give.
  constexpr std::size_t lead = 3;
  return overflows_ >= frames_ + lead;
}

std::vector<Pixel> ColorSurvey::shared_colors(const PaletteSettings& settings) const {
  if (!settings.may_drop_colors || !histogram_) return lossless_colors(settings.max_colors);
  const WeightedColors wanted = histogram_->colors();
  if (wanted.colors.empty()) return {};
  // It can be sparser than a frame's own: a frame that it does not suit gets one of those.
  constexpr std::size_t sparseness = 2;
  return design_for(wanted, all_fit_ ? all_.colors() : wanted.colors, sparseness * edges_, true,
                    places_for_colors(SkipNeed::wanted, false, settings), settings);
}

/// All the colours, or else those that spare the most bytes of local palettes.
std::vector<Pixel> ColorSurvey::lossless_colors(std::size_t max_colors) const {
  std::unordered_map<Pixel, std::uint32_t> uses;
  for (const std::vector<Pixel>& colors : samples_) {
    for (const Pixel color : colors) ++uses[color];
  }
  if (all_fit_ && all_.size() <= max_colors) {
    // A frame that uses only the start of the palette gets shorter codes.
    std::vector<Pixel> colors = all_.colors();
    std::stable_sort(colors.begin(), colors.end(),
                     [&](Pixel a, Pixel b) { return uses[a] > uses[b]; });
    return colors;
  }
  // Frames whose colours many others use too go first.
  std::vector<double> price;
  for (const std::vector<Pixel>& colors : samples_) {
    double places = 0;
    for (const Pixel color : colors) places += 1.0 / uses[color];
    price.push_back(places / static_cast<double>(gif::stored_palette_size(colors.size() + 1)));
  }
  std::vector<std::size_t> order(samples_.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return price[a] < price[b]; });

  ColorSet shared;
  std::size_t places_spared = 0;
  for (const std::size_t sample : order) {
    const std::vector<Pixel>& colors = samples_[sample];
    const std::size_t missing = std::count_if(colors.begin(), colors.end(),
                                              [&](Pixel color) { return !shared.contains(color); });
    if (shared.size() + missing > max_colors) continue;
    for (const Pixel color : colors) shared.insert(color);
    places_spared += stride_ * gif::stored_palette_size(colors.size() + 1);
  }
  // Otherwise the first frame's palette does as well.
  const bool pays = places_spared > 2 * gif::stored_palette_size(shared.size());
  return pays ? shared.colors() : std::vector<Pixel>();
}

}  // namespace gifsnug::encoding
