#include "encode/frame/goals.hpp"

#include <algorithm>

#include "base/find_byte.hpp"

namespace gifsnug::encoding {
namespace {

/// For brightness, red-green and blue-yellow; and what is added for a close look.
constexpr Tone usual_channel_weights{1, 0.7F, 1.05F, 0};
constexpr Tone close_channel_weights{0, 0.3F, 0.2F, 0};
/// Diffusion moves targets off the source, so their nearest colours are further than its own.
constexpr float baseline_factor = 1.6F;

/// Shimmer is a change in the error. So a still pixel's target moves this far to what is on show,
constexpr float hold = 0.15F;
/// and every target keeps this much of the error that its pixel had in the frame before.
constexpr float kept_error = 0.12F;
/// Skipping leaves the dictionary and the canvas calmer than its error says, so it is judged as if
/// it came this much of the way to the target. Still pixels have `hold` for that.
constexpr float skip_favour = 0.06F;

/// In multiples of LossySettings::small_error: the error up to which skipping a pixel is a real
/// choice,
constexpr float calm_error = 1;
/// and how much worse painting may be where it is preferred.
constexpr float paint_slack = 0.3F;
/// A run of calm pixels is cheaper to skip than to paint from this many changes of colour on.
constexpr unsigned edges_worth_skipping = 2;

}  // namespace

PaletteIndex::PaletteIndex(const FramePalette& palette, const CodingSettings& settings)
    : alphabet(palette.colors, palette.skip, settings.space),
      rgb(palette.colors, palette.skip, ToneSpace::rgb()),
      exact(palette.colors) {
  if (settings.dither == Dither::ordered) ordered.emplace(tones_of(settings.space, palette.colors));
}

GoalWriter::GoalWriter(const FrameJob& job, const LossySettings& settings,
                       const PaletteIndex& palette)
    : job_(job),
      settings_(settings),
      palette_(palette),
      columns_(job.rect.width),
      wanted_(job.rect.width),
      shown_(job.rect.width),
      before_(job.rect.width),
      calm_(job.rect.width),
      tones_(job.rect.width),
      shown_tones_(job.rect.width),
      before_tones_(job.rect.width),
      nearest_(job.rect.width) {}

void GoalWriter::write(const JobRow& row, std::span<lzw::Goal> goals) {
  write_skipped(row, goals);
  write_painted(row, goals);
  write_rules(row, goals);
  if (palette_.alphabet.skip) allow_skips(row, goals);
}

/// Also lists the pixels that are left. Without a skip symbol, those include the unchanged ones
/// whose colour the palette lacks.
void GoalWriter::write_skipped(const JobRow& row, std::span<lzw::Goal> goals) {
  const std::optional<std::uint8_t> skip = palette_.alphabet.skip;
  std::uint32_t* const columns = columns_.data();
  std::uint8_t* const calm = calm_.data();
  std::size_t count = 0;
  for (std::uint32_t x = 0, width = goals.size(); x < width; ++x) {
    if (row.actions[x] == action::skip) {
      const int symbol = palette_.symbol_of(row.shown[x]);
      if (symbol >= 0 || skip) {
        goals[x].fix(static_cast<std::uint8_t>(symbol >= 0 ? symbol : skip.value_or(0)), true,
                     symbol >= 0);
        calm[x] = 1;
        continue;
      }
    }
    columns[count++] = x;
  }
  count_ = count;
}

void GoalWriter::write_painted(const JobRow& row, std::span<lzw::Goal> goals) {
  const ToneSpace& space = job_.settings.space;
  const Importance& importance = job_.importance;
  const std::size_t count = count_;
  const std::uint32_t left = job_.rect.x;
  const Pixel* const before = job_.plan.before.row(row.y) + left;
  const Pixel* const aims = job_.aims.row(row.y) + left;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t x = columns_[i];
    wanted_[i] = aims[x];
    shown_[i] = row.shown[x];
    before_[i] = before[x];
  }
  to_tones(space, std::span(wanted_).first(count), tones_);
  if (!job_.plan.still) {
    to_tones(space, std::span(shown_).first(count), shown_tones_);
    to_tones(space, std::span(before_).first(count), before_tones_);
  }
  nearest_.find(palette_.alphabet.table, tones_, count);

  const bool can_skip = palette_.alphabet.skip.has_value();
  const bool ordered = palette_.ordered.has_value();
  const Tone channel_weights = usual_channel_weights + close_channel_weights * settings_.closeness;
  const float steadiness = settings_.steadiness;
  const float slack = paint_slack * settings_.small_error;
  const float calm_limit = calm_error * settings_.small_error;
  // Copies, which the compiler knows that no goal overwrites.
  const Importance::Row cells = importance.row(row.y);
  const ToneArray::View tones = tones_.view();
  const ToneArray::View shown_tones = shown_tones_.view();
  const ToneArray::View before_tones = before_tones_.view();
  const std::uint32_t* const columns = columns_.data();
  const float* const nearest_errors = nearest_.errors.data();
  std::uint8_t* const calm = calm_.data();
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint32_t x = columns[i];
    const Importance::Cell cell = cells.at(left + x);
    Tone target = tones[i];
    Tone shown = lzw::Goal::unskippable;
    if (ordered) target = palette_.ordered->target(target, nearest_.indices[i], left + x, row.y);
    if (row.shown[x] != transparent_pixel) {
      const Tone on_show = shown_tones[i];
      target += ((on_show - target) * (hold * cell.stillness) +
                 (on_show - before_tones[i]) * kept_error) *
                steadiness;
      if (can_skip) shown = on_show + (target - on_show) * (skip_favour * (1 - cell.stillness));
    }
    const float painted = cell.weight * nearest_errors[i];
    const float skipped = cell.weight * squared_length(target - shown);
    const float baseline = std::min(painted, skipped) * baseline_factor;
    calm[x] = skipped - baseline < calm_limit ? 1 : 0;
    goals[x] = {.target = target,
                .shown = shown,
                .weights = channel_weights * cell.weight,
                .baseline = baseline,
                .bound = lzw::Goal::no_bound,
                .reference = 0,
                .anchor = 0,
                .fixed = false,
                .may_skip = false,
                .starts_painted = painted - skipped <= slack};
  }
}

/// A pixel under a bound is always allowed its nearest colour, or to stay if that is nearer.
void GoalWriter::apply_rule(const JobRow& row, std::uint32_t x, int nearest, lzw::Goal& goal) {
  const auto anchor = static_cast<std::uint8_t>(nearest);
  const int painted = squared_distance(palette_.rgb.pixels[anchor], row.source[x]);
  const std::optional<std::uint8_t> skip = palette_.rgb.skip;
  const int skipped = skip ? squared_mismatch(row.shown[x], row.source[x]) : lzw::Goal::no_bound;
  // Any other colour would draw a band across a slow gradient, which diffusion does better.
  if (is_cleaning(row.actions[x]) && std::min(painted, skipped) == 0) {
    goal.fix(painted != 0 ? skip.value_or(0) : anchor, skipped == 0, painted == 0);
    calm_[x] = goal.may_skip ? 1 : 0;
    return;
  }
  if (!settings_.bound) return;
  goal.reference = row.source[x];
  goal.bound = std::max(std::min(painted, skipped), *settings_.bound);
  goal.anchor = anchor;
  if (painted > goal.bound) goal.starts_painted = false;
  if (skipped <= goal.bound) return;
  goal.shown = lzw::Goal::unskippable;
  calm_[x] = 0;
}

/// Fixes the pixel at the colour that it showed when its source was the same, if the palette has
/// that or one that is hard to tell from it.
bool GoalWriter::recall(const JobRow& row, std::uint32_t x, lzw::Goal& goal) {
  constexpr int unnoticed = 5 * 5;
  const Pixel remembered = job_.plan.memory.shown_for(row.source[x], job_.rect.x + x, row.y);
  int symbol = palette_.symbol_of(remembered);
  if (symbol < 0) symbol = nearest_color(palette_.rgb.table, ToneSpace::rgb().tone(remembered));
  const Pixel color = palette_.rgb.pixels[symbol];
  if (squared_distance(color, remembered) > unnoticed ||
      squared_distance(color, row.source[x]) > settings_.bound.value_or(max_squared_distance)) {
    return false;
  }
  goal.fix(static_cast<std::uint8_t>(symbol), color == row.shown[x], false);
  calm_[x] = goal.may_skip ? 1 : 0;
  return true;
}

void GoalWriter::write_rules(const JobRow& row, std::span<lzw::Goal> goals) {
  const bool bounded = settings_.bound.has_value();
  const std::uint8_t highest = std::ranges::max(std::span(row.actions, goals.size()));
  if (!bounded && highest <= action::paint) return;
  std::size_t inexact = 0;
  for (std::size_t i = 0; i < count_; ++i) {
    const std::uint32_t x = columns_[i];
    if (row.actions[x] == action::recall && recall(row, x, goals[x])) continue;
    if (!bounded && !is_cleaning(row.actions[x])) continue;
    if (const int symbol = palette_.symbol_of(row.source[x]); symbol >= 0) {
      apply_rule(row, x, symbol, goals[x]);
    } else if (bounded) {
      wanted_[inexact] = row.source[x];
      columns_[inexact++] = x;
    } else if (palette_.rgb.skip && row.shown[x] == row.source[x]) {
      goals[x].fix(*palette_.rgb.skip, true, false);
      calm_[x] = 1;
    }
  }
  to_tones(ToneSpace::rgb(), std::span(wanted_).first(inexact), tones_);
  nearest_.find(palette_.rgb.table, tones_, inexact);
  for (std::size_t i = 0; i < inexact; ++i)
    apply_rule(row, columns_[i], nearest_.indices[i], goals[columns_[i]]);
}

/// A dictionary string with a skip in it is of use only where the canvas happens to suit it. So
/// phrases start painted, except in runs of calm pixels that have detail or reach the row's end.
void GoalWriter::allow_skips(const JobRow& row, std::span<lzw::Goal> goals) const {
  const std::size_t width = goals.size();
  for (std::size_t start = 0, end = 0; (start = find_byte(calm_, 1, end)) != width;) {
    end = find_byte(calm_, 0, start);
    unsigned edges = start == 0 || end == width ? edges_worth_skipping : 0;
    for (std::size_t x = start + 1; x < end && edges < edges_worth_skipping; ++x)
      edges += row.source[x] != row.source[x - 1] ? 1 : 0;
    for (std::size_t x = start; edges >= edges_worth_skipping && x < end; ++x)
      goals[x].starts_painted = false;
  }
}

}  // namespace gifsnug::encoding
