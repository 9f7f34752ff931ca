#include "encode/palette_choice.hpp"

#include <algorithm>
#include <numeric>

#include "color/color_set.hpp"
#include "color/palette_cover.hpp"
#include "color/palette_design.hpp"
#include "gif/format.hpp"
#include "gif/writer.hpp"

namespace gifsnug::encoding {

/// What a frame's rectangle asks of a palette.
struct PaletteChooser::Survey {
  Survey(const FrameJob& job, bool needs_keep) : wants_keep(needs_keep), must_keep(false) {
    for (std::uint32_t y = job.rect.y; y < job.rect.y + job.rect.height; ++y) {
      const Pixel* const source = job.source.row(y) + job.rect.x;
      const Pixel* const shown = job.shown.row(y) + job.rect.x;
      const std::uint8_t* const roles = job.roles.row(y) + job.rect.x;
      count_row(source, roles, job.rect.width);
      if (open || whole) collect_row(source, shown, roles, job.rect.width);
    }
  }

  /// The colours of the pixels to be painted, unless they are too many.
  std::optional<ColorSet> open = ColorSet();
  /// The same with those that the settled pixels show, and with those that they stand for.
  ColorSet settled;
  std::optional<ColorSet> whole = ColorSet();
  /// Open pixels that differ from their left neighbour: the rest are cheap to count.
  std::size_t changes = 0;
  /// Whether a transparent index would help, and whether there are transparent pixels.
  bool wants_keep;
  bool must_keep;

 private:
  void count_row(const Pixel* source, const std::uint8_t* roles, std::size_t width) {
    unsigned row_changes = roles[0] != role::settled ? 1 : 0;
    for (std::size_t x = 1; x < width; ++x) {
      row_changes += static_cast<unsigned>(roles[x] != role::settled) &
                     static_cast<unsigned>(source[x] != source[x - 1]);
    }
    changes += row_changes;
    Pixel common = ~Pixel{0};
    for (std::size_t x = 0; x < width; ++x) common &= source[x];
    must_keep |= common >> 31 == 0;
    wants_keep |= std::find(roles, roles + width, role::settled) != roles + width;
  }

  void collect_row(const Pixel* source, const Pixel* shown, const std::uint8_t* roles,
                   std::size_t width) {
    for (std::size_t x = 0; x < width; ++x) {
      if (x > 0 && source[x] == source[x - 1] && roles[x] == roles[x - 1]) continue;
      if (whole && !whole->insert(source[x])) whole.reset();
      if (roles[x] != role::settled) {
        if (open && !open->insert(source[x])) open.reset();
      } else if (shown[x] != transparent_pixel) {
        settled.insert(shown[x]);
      }
    }
  }
};

namespace {

// In multiples of Settings::rate. A colour costs far more than its three bytes, because it also
// thins out the dictionary; the price of a local palette's place is just those bytes.
constexpr double color_price = 70;
constexpr double place_price = 10;
/// A palette that is already on show may be this much worse, since changing it makes colours jump.
constexpr double loyalty = 1.05;

/// A frame that paints nothing still needs a palette.
constexpr Pixel filler = opaque_pixel(0, 0, 0);

FramePalette with_keep_behind(std::vector<Pixel> colors, bool keep) {
  if (colors.empty()) colors.push_back(filler);
  FramePalette palette{std::move(colors), std::nullopt};
  if (keep) palette.keep = static_cast<std::uint8_t>(palette.colors.size());
  return palette;
}

bool has_free_place(std::size_t colors) { return colors < gif::stored_palette_size(colors); }

bool contains_all(const ColorSet& set, const ColorSet& wanted) {
  return std::all_of(wanted.colors().begin(), wanted.colors().end(),
                     [&](Pixel color) { return set.contains(color); });
}

/// Samples the open pixels, by importance.
WeightedColors wanted_colors(const FrameJob& job, std::size_t changes) {
  const tuning::PaletteEffort& effort = job.settings.effort->palette;
  const auto step = static_cast<std::uint32_t>(changes / effort.samples + 1);
  Histogram histogram(std::min(effort.bins, 2 * changes + 1024));
  const Rect& rect = job.rect;
  Pixel run = transparent_pixel;
  float run_weight = 0;
  const auto sample_row = [&](std::uint32_t y, std::uint32_t phase, std::uint32_t stride) {
    const std::uint8_t* const roles = job.roles.row(y);
    const Pixel* const source = job.source.row(y);
    for (std::uint32_t x = rect.x + phase; x < rect.x + rect.width; x += stride) {
      if (roles[x] == role::settled) continue;
      if (source[x] != run) {
        if (run_weight > 0) histogram.add(run, run_weight);
        run = source[x];
        run_weight = 0;
      }
      run_weight += job.importance.at(x, y) * static_cast<float>(stride);
    }
  };
  // Each row starts at a scrambled place, so that no stripe or column is always missed.
  for (std::uint32_t y = rect.y; y < rect.y + rect.height; ++y) {
    sample_row(y, hash_bits(y, 16) % step, step);
  }
  for (std::uint32_t y = rect.y; run_weight == 0 && y < rect.y + rect.height; ++y)
    sample_row(y, 0, 1);
  if (run_weight > 0) histogram.add(run, run_weight);
  return histogram.colors();
}

}  // namespace

std::vector<FramePalette> PaletteChooser::candidates(const FrameJob& job, bool needs_keep) const {
  const Survey survey(job, needs_keep);
  const Settings& settings = job.settings;
  if (!settings.fixed_palette.empty()) return {fixed_palette(job, survey)};
  std::vector<FramePalette> exact = exact_candidates(job, survey);
  if (exact.empty()) return {fitted_palette(job, survey)};
  // A still that may lose a lot is smaller with fewer colours. An animation's frames gain more
  // from sharing theirs.
  if (!animated_ && settings.may_drop_colors) {
    FramePalette fitted = fitted_palette(job, survey);
    if (fitted.code_space().min_code_size < exact[0].code_space().min_code_size) return {fitted};
  }
  return exact;
}

FramePalette PaletteChooser::shared_palette(const Settings& settings) const {
  return with_keep_behind(shared_, shared_.size() < settings.max_colors);
}

std::vector<FramePalette> PaletteChooser::exact_candidates(const FrameJob& job,
                                                           const Survey& survey) const {
  const std::size_t max_colors = job.settings.max_colors;
  if (!survey.open || survey.open->size() > max_colors) return {};
  const ColorSet& open = *survey.open;
  const bool paintable = survey.whole && survey.whole->size() <= max_colors && !survey.must_keep;
  std::vector<FramePalette> found;

  if (global_ || !shared_.empty()) {
    FramePalette palette = global_ ? *global_ : shared_palette(job.settings);
    palette.global = true;
    const ColorSet colors(palette.colors);
    if (survey.wants_keep && !palette.keep) {
      const auto spare = std::find_if(palette.colors.rbegin(), palette.colors.rend(),
                                      [&](Pixel color) { return !open.contains(color); });
      if (spare != palette.colors.rend()) palette.keep = colors.find(*spare);
    }
    const bool serves =
        palette.keep || !survey.wants_keep || (paintable && contains_all(colors, *survey.whole));
    if (serves && contains_all(colors, open)) found.push_back(palette);
  }

  std::optional<FramePalette> local;
  const bool keep = survey.wants_keep || (animated_ && has_free_place(open.size()));
  if (open.size() + (keep ? 1 : 0) <= max_colors) {
    // Settled pixels' colours fill the places that are paid for anyway; they lengthen runs.
    const std::size_t room = std::min(max_colors, gif::stored_palette_size(open.size() + 1)) - 1;
    ColorSet colors = open;
    for (const Pixel color : survey.settled.colors()) {
      if (keep && colors.size() < room) colors.insert(color);
    }
    local = with_keep_behind(colors.colors(), keep);
  } else if (paintable) {
    local = with_keep_behind(survey.whole->colors(), false);
  }
  // Beside the global palette, a local one can pay only by making the codes narrower.
  if (local && (found.empty() || (global_ && local->code_space().min_code_size <
                                                 found[0].code_space().min_code_size))) {
    found.push_back(*local);
  }
  for (FramePalette& palette : found) palette.exact = true;
  return found;
}

FramePalette PaletteChooser::fixed_palette(const FrameJob& job, const Survey& survey) const {
  const Settings& settings = job.settings;
  std::vector<Pixel> colors = settings.fixed_palette;
  const bool keep = survey.must_keep || (animated_ && colors.size() < settings.max_colors);
  const std::size_t room = settings.max_colors - (keep ? 1 : 0);
  if (colors.size() > room) {
    // The colours that this frame would miss least make way.
    const std::vector<float> use =
        palette_use(wanted_colors(job, survey.changes), settings.space, colors);
    std::vector<std::size_t> order(colors.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return use[a] > use[b]; });
    order.resize(room);
    std::sort(order.begin(), order.end());
    colors.clear();
    for (const std::size_t index : order) colors.push_back(settings.fixed_palette[index]);
  }
  FramePalette palette = with_keep_behind(std::move(colors), keep);
  palette.global = !global_ || (global_->colors == palette.colors && global_->keep == palette.keep);
  palette.exact = survey.open && contains_all(ColorSet(palette.colors), *survey.open) &&
                  (keep || !survey.wants_keep);
  return palette;
}

FramePalette PaletteChooser::fitted_palette(const FrameJob& job, const Survey& survey) const {
  const Settings& settings = job.settings;
  const ToneSpace& space = settings.space;
  const WeightedColors wanted = wanted_colors(job, survey.changes);
  const double price_per_color = color_price * settings.rate;
  // A screenshot's common colours are its flat areas and gradients, which must keep their share.
  const bool busy = survey.changes >= area(job.rect) / tuning::pixels_per_change_when_plain;
  const bool spreads = busy && settings.by_looks;
  const PaletteDesigner design = [&](std::size_t max_colors) {
    return design_palette(
        wanted, space,
        {max_colors, price_per_color, settings.effort->palette.refinements, spreads});
  };
  // With only two places, a second colour is worth more than leaving pixels as they are.
  const bool keep = survey.must_keep || (animated_ && settings.max_colors > 2);
  const std::size_t max_colors = settings.max_colors - (keep ? 1 : 0);

  std::optional<DistinctColors> distinct;
  if (settings.limit) {
    distinct.emplace();
    const auto add = [&](std::uint32_t, std::uint32_t, Pixel pixel) { distinct->add(pixel); };
    job.for_each_open(add);
  }
  FramePalette best = with_keep_behind(
      distinct ? covering_palette(distinct->colors(), *settings.limit, max_colors, design)
               : design(max_colors),
      keep);
  best.adjustable = !settings.limit;
  if (!global_) return best;

  const auto uncovered = [&](const FramePalette& palette) {
    return distinct ? count_uncovered(distinct->colors(), palette.colors, *settings.limit) : 0;
  };
  const auto cost = [&](const FramePalette& palette) {
    const std::size_t stored = palette.global ? 0 : gif::stored_palette_size(palette.places());
    return palette_error(wanted, space, palette.colors) +
           place_price * settings.rate * static_cast<double>(stored);
  };
  const std::size_t best_uncovered = uncovered(best);
  double best_cost = cost(best) * loyalty;
  for (const auto& known : {global_, last_local_}) {
    if (!known || (keep && !known->keep)) continue;
    const double known_cost = cost(*known);
    if (known_cost > best_cost || uncovered(*known) > best_uncovered) continue;
    best = *known;
    best_cost = known_cost;
  }
  return best;
}

void PaletteChooser::record(const FramePalette& used) {
  if (global_ && used.global) return;
  // Only a place of its own can serve as the transparent index of any later frame.
  const bool free_place = used.keep == used.colors.size() || has_free_place(used.colors.size());
  FramePalette kept = with_keep_behind(used.colors, free_place);
  kept.global = !global_;
  (global_ ? last_local_ : global_) = std::move(kept);
}

}  // namespace gifsnug::encoding
