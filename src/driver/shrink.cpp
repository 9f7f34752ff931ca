#include "driver/shrink.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "driver/look.hpp"
#include "driver/pixel_art.hpp"

namespace gifsnug::encoding {
namespace {

/// Scales are powers of this. The score is flat near its best, so finer steps would gain nothing.
constexpr double scale_step = 0.8;
/// At this quality the errors are less than any scaling loses.
constexpr double good_quality = 60;
/// The best scale tends to leave about this quality, so the search jumps there.
constexpr double likely_best_quality = 30;
/// Below this quality, phrases show as streaks, which SSIMULACRA 2 minds less than people do. Each
/// step further down costs points.
constexpr double streaky_quality = 20;
constexpr double points_per_streaky_step = 0.7;
/// From 0 down to this, scores stop telling a small picture from a tiny one, so size itself counts.
constexpr double meaningless_score = -20;
constexpr double points_per_doubtful_rung = 5;
/// Text loses so much by any scaling that the full size is tried even if it seems this far over.
constexpr double doubtful_fullness = 1.3;
/// Excerpts are too short to judge fewer frames, and below this rate a clip is a slide show.
constexpr int largest_frame_step = 4;
constexpr double least_rate = 5;

/// What a frame takes at any size. Frames are dropped until that is at most this part of the limit.
constexpr double least_frame_bytes = 24;
constexpr double most_overhead = 0.5;

/// A result under this part of the limit is made again, larger, and aims at the second.
constexpr double least_fullness = 0.9;
constexpr double aimed_fullness = 0.96;
constexpr int most_fits = 8;

class Shrink {
 public:
  explicit Shrink(const ShrinkJob& job)
      : job_(job),
        judge_(job),
        longest_side_(std::max(job.clip.size().width, job.clip.size().height)),
        resample_(job.edits.resample) {}

  ShrunkGif run() {
    if (std::optional<ShrunkGif> gif = with_smaller_blocks()) return std::move(*gif);
    Look look = best_look();
    ShrunkGif gif = fitted(side_of(look), look.reduction.frame_step, look);
    if (gif.bytes.size() > job_.max_bytes) {
      // The excerpts were wrong by much, and may have led to the wrong kind of reduction.
      judge_.calibrate(look.reduction, gif.report);
      looks_.clear();
      last_.reset();
      is_calibrated_ = true;
      const Look second = best_look();
      if (second.reduction != look.reduction) {
        look = second;
        gif = fitted(side_of(look), look.reduction.frame_step, look);
      }
    }
    return landed(std::move(gif), side_of(look), look.reduction.frame_step);
  }

 private:
  /// Pixel art loses nothing until its blocks are single pixels, so long as they are not blended.
  std::optional<ShrunkGif> with_smaller_blocks() {
    if (job_.edits.resample == Transform::Resample::smooth) return std::nullopt;
    const std::uint32_t least_side = longest_side_ / block_side(*job_.clip.open());
    if (least_side == longest_side_ || is_good(look_at(0, 1))) return std::nullopt;
    resample_ = Transform::Resample::nearest;
    ShrunkGif gif = fitted(least_side, 1);
    if (gif.bytes.size() <= job_.max_bytes &&
        gif.report.quality.value_or(good_quality) >= streaky_quality)
      return landed(std::move(gif), least_side, 1);
    resample_ = job_.edits.resample;
    return std::nullopt;
  }

  [[nodiscard]] bool is_good(const Look& look) const {
    return look.fullness <= 1 &&
           look.quality >= std::min(good_quality, job_.options.quality.value_or(good_quality));
  }

  /// Any look that fits is above all that do not, and those rank by how far they are from it.
  [[nodiscard]] double worth(const Look& look) const {
    constexpr double misfit = -1e6;
    const bool is_worth_a_try = look.reduction.scale == 1 && !is_calibrated_;
    if (look.fullness > (is_worth_a_try ? doubtful_fullness : 1)) return misfit * look.fullness;
    const double rungs = std::log(look.reduction.scale) / std::log(scale_step);
    const double doubt = std::clamp(look.score / meaningless_score, 0.0, 1.0);
    return look.score - doubt * points_per_doubtful_rung * rungs -
           points_per_streaky_step * std::max(0.0, streaky_quality - look.quality);
  }

  Look look_at(int rung, int frame_step) {
    const auto [entry, is_new] = looks_.try_emplace({rung, frame_step});
    if (is_new)
      last_ = entry->second = judge_.judge({std::pow(scale_step, rung), frame_step}, last_);
    return entry->second;
  }

  /// Moves `rung` up or down the scales for as long as that looks better.
  Look climb(int& rung, int frame_step, std::initializer_list<int> directions) {
    Look best = look_at(rung, frame_step);
    for (const int direction : directions) {
      const int first = rung;
      while (rung + direction >= 0 && std::pow(scale_step, rung + direction) * longest_side_ >= 1) {
        const Look look = look_at(rung + direction, frame_step);
        // A drawing grows at first, when its edges are blended.
        if (worth(look) <= worth(best) && (best.fullness <= 1 || direction < 0)) break;
        best = look;
        rung += direction;
      }
      if (rung != first) break;
    }
    return best;
  }

  /// Frames without timing lose some only by a lower rate and a higher speed, which would move a
  /// cut.
  [[nodiscard]] bool may_keep_one_in(int frame_step) const {
    const Transform& edits = job_.edits;
    return frame_step <= largest_frame_step &&
           job_.clip.facts().size() >= 2 * static_cast<std::size_t>(frame_step) &&
           judge_.rate_for(frame_step) >= least_rate && edits.delays.empty() &&
           (job_.is_timed || !(edits.start || edits.end || edits.speed != 1));
  }

  [[nodiscard]] int least_frame_step() const {
    const auto& frames = job_.clip.facts();
    const auto moving = std::count_if(frames.begin(), frames.end(),
                                      [](const auto& frame) { return frame.activity != 0; });
    const double overhead =
        least_frame_bytes * static_cast<double>(moving) / static_cast<double>(job_.max_bytes);
    int frame_step = 1;
    while (overhead > most_overhead * frame_step && may_keep_one_in(frame_step + 1)) ++frame_step;
    return frame_step;
  }

  Look best_look() {
    const Look full = look_at(0, 1);
    if (is_good(full)) return full;
    int rung = std::clamp(rungs_to_quality(full, likely_best_quality), 0,
                          static_cast<int>(std::log(1.0 / longest_side_) / std::log(scale_step)));
    const int first_step = least_frame_step();
    Look best = climb(rung, first_step, {-1, 1});
    for (int frame_step = first_step + 1; may_keep_one_in(frame_step); ++frame_step) {
      const Look look = climb(rung, frame_step, {-1});
      if (worth(look) <= worth(best)) break;
      best = look;
    }
    // Scaling blurs a drawing and saves little, so fewer frames alone may be better by far. That
    // shows in the full size scoring higher, fit or not.
    for (int frame_step = 1;
         best.reduction.scale < 1 && full.score > best.score && frame_step <= largest_frame_step;
         ++frame_step) {
      if (frame_step > 1 && (!may_keep_one_in(frame_step) || full.fullness > frame_step)) continue;
      const Look look = look_at(0, frame_step);
      if (worth(look) > worth(best)) best = look;
    }
    return best;
  }

  static int rungs_to_quality(const Look& full, double quality) {
    const double excess = full.fullness * LookJudge::growth(full.quality, quality);
    return static_cast<int>(
        std::round(std::log(LookJudge::scale_for(1 / excess)) / std::log(scale_step)));
  }

  /// With the longest side at `side`.
  [[nodiscard]] Transform edits_for(std::uint32_t side, int frame_step) const {
    Transform edits = job_.edits;
    const auto [width, height] = job_.clip.size();
    if (side != longest_side_) {
      // Both sides are named only where the aspect ratio was changed.
      const bool both = edits.width && edits.height;
      edits.fit.reset();
      edits.resample = resample_;
      edits.width = both || width >= height ? std::optional(scaled_side(width, side, longest_side_))
                                            : std::nullopt;
      edits.height = both || width < height
                         ? std::optional(scaled_side(height, side, longest_side_))
                         : std::nullopt;
    }
    if (frame_step > 1) {
      edits.fps = judge_.rate_for(frame_step);
      if (!job_.is_timed) edits.speed = frame_step;
    }
    return edits;
  }

  [[nodiscard]] std::uint32_t side_of(const Look& look) const {
    return static_cast<std::uint32_t>(
        std::max(1.0, std::round(longest_side_ * look.reduction.scale)));
  }

  [[nodiscard]] ShrunkGif fitted(std::uint32_t side, int frame_step,
                                 const std::optional<Look>& look = {}) const {
    const Transform edits = edits_for(side, frame_step);
    const bool is_reduced = side != longest_side_ || frame_step > 1;
    return job_.fit(is_reduced ? std::optional(edits) : std::nullopt,
                    look ? std::optional(look->quality) : std::nullopt);
  }

  /// The dial has ends, so the size is corrected until the file fits and is full.
  [[nodiscard]] ShrunkGif landed(ShrunkGif best, std::uint32_t side, int frame_step) const {
    const auto fullness_of = [&](const ShrunkGif& gif) {
      return static_cast<double>(gif.bytes.size()) / static_cast<double>(job_.max_bytes);
    };
    std::uint32_t largest_fit = 0;
    std::uint32_t least_misfit = longest_side_ + 1;
    double fullness = fullness_of(best);
    for (int fits = 1; fits < most_fits && (fullness > 1 || fullness < least_fullness); ++fits) {
      if (fullness <= 1 && side == longest_side_) {
        if (--frame_step == 0) break;
        largest_fit = 0;
      } else {
        (fullness <= 1 ? largest_fit : least_misfit) = side;
        if (largest_fit + 1 >= least_misfit) break;
        // What only just fits at the lowest quality is streaky, so a first misfit goes a step
        // further.
        const double scale =
            LookJudge::scale_for(aimed_fullness / fullness) * (largest_fit == 0 ? scale_step : 1);
        side = static_cast<std::uint32_t>(
            std::clamp<double>(std::round(side * scale), largest_fit + 1, least_misfit - 1));
      }
      ShrunkGif gif = fitted(side, frame_step);
      fullness = fullness_of(gif);
      const double so_far = fullness_of(best);
      if (so_far <= 1 ? fullness <= 1 && fullness > so_far : fullness < so_far)
        best = std::move(gif);
    }
    return best;
  }

  const ShrinkJob& job_;
  LookJudge judge_;
  std::uint32_t longest_side_;
  std::optional<Transform::Resample> resample_;
  /// By rung of the scale, and frame step.
  std::map<std::pair<int, int>, Look> looks_;
  std::optional<Look> last_;
  bool is_calibrated_ = false;
};

}  // namespace

ShrunkGif shrink(ShrinkJob job) {
  // Sizes are reckoned as multiples of the limit.
  job.max_bytes = std::max<std::uint64_t>(job.max_bytes, 1);
  return Shrink(job).run();
}

}  // namespace gifsnug::encoding
