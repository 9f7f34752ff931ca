// Stage 3: other resampling, a smaller size or a lower frame rate, where that looks better within
// the limit than low quality does.
#include <algorithm>
#include <cmath>
#include <map>

#include "driver/preview.hpp"
#include "driver/quality_search.hpp"
#include "driver/resizing.hpp"
#include "driver/stages.hpp"
#include "encode/settings.hpp"
#include "filter/color_sample.hpp"
#include "filter/pixel_art.hpp"
#include "filter/timing.hpp"
#include "gif/timeline.hpp"

namespace gifsnug::driver {
namespace {

/// With a shorter side than this, nobody could tell what the picture shows.
constexpr std::uint32_t least_short_side = 16;
/// An excerpt is too short to judge fewer frames, and below this rate a clip is a slide show.
constexpr int largest_frame_step = 4;
constexpr double least_rate = 5;

/// Scales are powers of this. The score is flat near its best, so finer steps would gain nothing.
constexpr double scale_step = 0.8;
/// At this quality the errors are less than any scaling loses.
constexpr double good_quality = 60;
/// The best scale tends to leave about this quality, so the search jumps there.
constexpr double likely_best_quality = 30;
/// Where less than this quality is expected, the exact file is not tried first.
constexpr double least_quality_near_exact = 80;
/// Below this quality, phrases show as streaks, which SSIMULACRA 2 minds less than people do. Each
/// step further down costs points.
constexpr double streaky_quality = 20;
constexpr double points_per_streaky_step = 0.7;
/// From 0 down to this, scores stop telling a small picture from a tiny one, so size itself counts.
constexpr double meaningless_score = -20;
constexpr double points_per_doubtful_scale_step = 5;
/// Text loses so much by any scaling that the full size is tried even if it seems this far over.
constexpr double doubtful_fullness = 1.3;

/// A result under this part of the limit is made again, larger, and aims at the second.
constexpr double least_fullness = 0.9;
constexpr double aimed_fullness = 0.96;
constexpr int most_sides_tried = 8;

double scale_steps_in(double scale) { return std::log(scale) / std::log(scale_step); }

/// The least that holds each of the job's frames, without their padding.
Size picture_size(Job& job) {
  const Transform& edits = job.options().edits;
  const Size padded = job.held().size();
  if (!edits.pad) return padded;
  if (!job.gif()) return job.traits().unpadded_size;
  const GifInfo& info = job.gif()->info();
  const Size size = resized_size(size_before_resizing({info.width, info.height}, edits), edits);
  return {std::min(size.width, padded.width), std::min(size.height, padded.height)};
}

/// A "side" here is the picture's longer one.
class Shrinker {
 public:
  explicit Shrinker(Job& job)
      : job_(job),
        asked_(job.options().edits),
        previewer_(job),
        size_(picture_size(job)),
        full_side_(std::max(size_.width, size_.height)),
        least_side_(std::min<double>(full_side_, std::ceil(1.0 * full_side_ * least_short_side /
                                                           std::min(size_.width, size_.height)))),
        most_scale_steps_(std::ceil(scale_steps_in(1.0 * least_side_ / full_side_))),
        resample_(asked_.resample) {
    while (may_keep_one_in(most_frame_step_ + 1)) ++most_frame_step_;
  }

  Candidate run() {
    if (std::optional<Candidate> sharp = with_smaller_blocks()) return std::move(*sharp);
    Preview best = best_preview();
    Candidate found = fitted(side_of(best), best.reduction.frame_step, best.quality);
    if (!job_.fits(found) ||
        found.report.quality.value_or(top_quality) < std::min(streaky_quality, best.quality / 2)) {
      // The excerpt was wrong by much, and may have led to the wrong kind of reduction.
      const double shortfall = previewer_.calibrate(best.reduction, found.report);
      // What did not fit still does not, and need not be previewed again.
      for (auto& [place, preview] : previews_) preview.fullness *= shortfall;
      std::erase_if(previews_, [&](const auto& entry) {
        return shortfall != 1 && (shortfall < 1 || entry.second.quality > 1);
      });
      is_calibrated_ = true;
      const Reduction first = std::exchange(best, best_preview()).reduction;
      if (best.reduction != first)
        found = fitted(side_of(best), best.reduction.frame_step, best.quality);
    }
    found = filled(std::move(found), side_of(best), best.reduction.frame_step);
    if (job_.fits(found)) return found;
    // Every search that fails ends the same way, so the size that it names can be asked for.
    Job least = job_.with(edits_for(least_side_, most_frame_step_));
    found = or_smallest(least, best_quality(least));
    return job_.fits(found) ? filled(std::move(found), least_side_, most_frame_step_) : found;
  }

 private:
  /// Pixel art loses nothing until its blocks are single pixels, so long as they are not blended.
  std::optional<Candidate> with_smaller_blocks() {
    if (asked_.resample == Transform::Resample::smooth) return std::nullopt;
    const std::uint32_t side = std::max(least_side_, full_side_ / filter::block_side(*job_.open()));
    if (side == full_side_ || is_good(preview_at(0, 1))) return std::nullopt;
    resample_ = Transform::Resample::nearest;
    Candidate found = fitted(side, 1);
    if (job_.fits(found) && found.report.quality.value_or(top_quality) >= streaky_quality)
      return filled(std::move(found), side, 1);
    resample_ = asked_.resample;
    return std::nullopt;
  }

  [[nodiscard]] bool is_good(const Preview& preview) const {
    return preview.fullness <= 1 &&
           preview.quality >=
               std::min(good_quality, job_.options().encode.quality.value_or(good_quality));
  }

  /// Any preview that fits is above all that do not, and those rank by how far they are from it.
  [[nodiscard]] double merit(const Preview& preview) const {
    constexpr double misfit = -1e6;
    const double scale = preview.reduction.scale;
    if (preview.fullness > (scale == 1 && !is_calibrated_ ? doubtful_fullness : 1))
      return misfit * preview.fullness;
    const double doubt = std::clamp(preview.score / meaningless_score, 0.0, 1.0);
    return preview.score - doubt * points_per_doubtful_scale_step * scale_steps_in(scale) -
           points_per_streaky_step * std::max(0.0, streaky_quality - preview.quality);
  }

  Preview preview_at(int scale_steps, int frame_step) {
    const auto [entry, is_new] = previews_.try_emplace({scale_steps, frame_step});
    const double scale =
        std::max(std::pow(scale_step, scale_steps), 1.0 * least_side_ / full_side_);
    if (is_new) entry->second = previewer_.preview({scale, frame_step});
    return entry->second;
  }

  /// Jumps to the likely scale, and then goes from neighbour to neighbour while that looks better.
  Preview best_preview() {
    const Preview full = preview_at(0, 1);
    if (is_good(full)) return full;
    const double lambdas =
        encoding::lambda_for(full.quality) / encoding::lambda_for(likely_best_quality);
    const double excess = full.fullness * std::pow(lambdas, QualitySearch{}.slope);
    auto steps = static_cast<int>(std::clamp<double>(
        std::round(scale_steps_in(1 / excess) / scale_power), 0, most_scale_steps_));
    Preview best = preview_at(steps, 1);
    const auto improves = [&](int scale_steps, int frame_step) {
      if (scale_steps < 0 || scale_steps > most_scale_steps_ || frame_step > most_frame_step_)
        return false;
      const Preview other = preview_at(scale_steps, frame_step);
      // A drawing grows at first, when its edges are blended, so what does not fit goes on down.
      const bool must_go_on = best.fullness > doubtful_fullness && scale_steps > steps;
      if (merit(other) <= merit(best) && !must_go_on) return false;
      best = other;
      steps = scale_steps;
      return true;
    };
    for (bool has_moved = true; has_moved;) {
      const int frame_step = best.reduction.frame_step;
      has_moved = (best.fullness <= 1 && improves(steps - 1, frame_step)) ||
                  improves(steps, frame_step + 1) || improves(steps + 1, frame_step);
    }
    // Scaling blurs a drawing and saves little, so fewer frames alone may be better by far. That
    // shows in the full size scoring higher, fit or not.
    for (int step = 1; step <= most_frame_step_ && steps != 0 && full.score > best.score; ++step) {
      if (step == 1 || full.fullness <= step) improves(0, step);
    }
    return best;
  }

  /// A new rate would retime those frames of a mixed source that have no timing, and would thin a
  /// second time what `every` has thinned.
  [[nodiscard]] bool thins_by_count() const {
    return asked_.every != 1 ||
           (job_.traits().has_untimed_frames && job_.traits().has_timed_frames);
  }

  /// A rate does not go with delays. Frames without timing lose some by a lower rate and a higher
  /// speed, which would move a cut. A bounce shows its end frames once, so longer ones would
  /// shorten it.
  [[nodiscard]] bool may_keep_one_in(int frame_step) const {
    const bool takes_a_rate =
        asked_.delays.empty() &&
        !(job_.traits().has_untimed_frames && (asked_.start || asked_.end || asked_.speed != 1));
    return frame_step <= largest_frame_step && !asked_.bounce &&
           (takes_a_rate || thins_by_count()) &&
           job_.held().shown().size() >= 2 * static_cast<std::size_t>(frame_step) &&
           previewer_.rate_for(frame_step) >= least_rate;
  }

  [[nodiscard]] Transform edits_for(std::uint32_t side, int frame_step) const {
    Transform edits = asked_;
    const auto scaled = [&](std::uint32_t length) { return scaled_side(length, side, full_side_); };
    if (side != full_side_) edits.resample = resample_;
    if (side != full_side_ && edits.pad) {
      // Padded pictures may differ in shape, and a box stretches none.
      edits.pad = {scaled(asked_.pad->width), scaled(asked_.pad->height)};
      edits.fit = {scaled(size_.width), scaled(size_.height)};
    } else if (side != full_side_) {
      // Earlier resizing may have changed the aspect ratio, or brought several sizes to one.
      const bool both = resizes(edits);
      clear_resizing(edits);
      if (both || size_.width >= size_.height) edits.width = scaled(size_.width);
      if (both || size_.width < size_.height) edits.height = scaled(size_.height);
    }
    if (frame_step == 1) return edits;
    if (thins_by_count()) {
      edits.every *= frame_step;
    } else if (job_.traits().has_untimed_frames) {
      const double rate = edits.fps.value_or(1 / to_seconds(gif::played({})));
      edits.speed = std::round(rate / previewer_.rate_for(frame_step));
      edits.fps = typable_rate(rate / edits.speed);
    } else {
      edits.fps = previewer_.rate_for(frame_step);
    }
    return edits;
  }

  [[nodiscard]] std::uint32_t side_of(const Preview& preview) const {
    return static_cast<std::uint32_t>(std::round(full_side_ * preview.reduction.scale));
  }

  [[nodiscard]] Candidate fitted(std::uint32_t side, int frame_step,
                                 std::optional<double> likely_quality = {}) const {
    if (side == full_side_ && frame_step == 1) return best_quality(job_, likely_quality);
    Job reduced = job_.with(edits_for(side, frame_step));
    std::optional<Candidate> exact;
    if (likely_quality.value_or(top_quality) >= least_quality_near_exact)
      exact = exact_if_it_fits(reduced);
    return exact ? std::move(*exact) : best_quality(reduced, likely_quality);
  }

  /// The dial has ends, so the side is corrected until the file fits and nearly fills the limit.
  [[nodiscard]] Candidate filled(Candidate best, std::uint32_t side, int frame_step) const {
    std::uint32_t largest_fit = least_side_ - 1;
    std::uint32_t least_misfit = full_side_ + 1;
    double fullness = static_cast<double>(best.bytes.size()) / job_.limit();
    for (int tries = 1; tries < most_sides_tried && (fullness > 1 || fullness < least_fullness);
         ++tries) {
      (fullness <= 1 ? largest_fit : least_misfit) = side;
      if (largest_fit == full_side_) {
        // Only more frames can fill it now. If they do not fit, a smaller picture is no gain.
        if (fullness > 1 || --frame_step == 0) break;
      } else {
        if (largest_fit + 1 >= least_misfit) break;
        // What only just fits at the lowest quality is streaky, so a first misfit goes a step
        // further.
        const double scale = std::pow(aimed_fullness / fullness, 1 / scale_power) *
                             (largest_fit < least_side_ ? scale_step : 1);
        side = static_cast<std::uint32_t>(
            std::clamp<double>(std::round(side * scale), largest_fit + 1, least_misfit - 1));
      }
      Candidate tried = fitted(side, frame_step);
      fullness = static_cast<double>(tried.bytes.size()) / job_.limit();
      if (job_.fits(tried) && (!job_.fits(best) || tried.bytes.size() > best.bytes.size()))
        best = std::move(tried);
    }
    return best;
  }

  Job& job_;
  const Transform& asked_;
  Previewer previewer_;
  Size size_;
  std::uint32_t full_side_;
  std::uint32_t least_side_;
  int most_scale_steps_;
  int most_frame_step_ = 1;
  std::optional<Transform::Resample> resample_;
  /// By scale steps and frame step.
  std::map<std::pair<int, int>, Preview> previews_;
  bool is_calibrated_ = false;
};

}  // namespace

std::optional<Candidate> with_hard_edges(Job& job) {
  Transform edits = job.options().edits;
  // A bound is on the distance from the picture that the edits ask for.
  if (!resizes(edits) || edits.resample || job.options().encode.lossy) return std::nullopt;
  // With more colours a picture is antialiased or shaded, and copying pixels would make it jagged.
  constexpr std::size_t most_colors = 32;
  const std::unique_ptr<FrameSource> frames = job.held().open();
  while (const std::optional<FrameView> frame = frames->next_view()) {
    if (filter::sample_colors(frame->image).color_count > most_colors) return std::nullopt;
  }
  edits.resample = Transform::Resample::nearest;
  Job hard = job.with(edits);
  std::optional<Candidate> exact = exact_file(hard, job.limit());
  // Copying pixels can break thin strokes, so a loss that leaves flat areas flat is better.
  if (exact) return job.fits(job.encode(gentle_quality)) ? std::nullopt : exact;
  if (job.options().shrink) return std::nullopt;
  Candidate inked = or_smallest(job, best_quality(job));
  if (job.fits(inked)) return inked;
  // The dial has nothing to trade among a few far colours. Blends give it something.
  edits.resample = Transform::Resample::smooth;
  Job smooth = job.with(edits);
  Candidate blended = best_quality(smooth);
  Candidate& smaller = blended.bytes.size() < inked.bytes.size() ? blended : inked;
  if (job.fits(smaller)) return smaller;
  return exact_file(hard, static_cast<double>(smaller.bytes.size())).value_or(smaller);
}

Candidate shrunk(Job& job) { return Shrinker(job).run(); }

}  // namespace gifsnug::driver
