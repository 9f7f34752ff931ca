#include "driver/look.hpp"

#include <algorithm>
#include <cmath>
#include <gifsnug/measure.hpp>

#include "driver/fit.hpp"
#include "driver/in_memory.hpp"
#include "driver/quality_search.hpp"
#include "filter/resample.hpp"
#include "filter/timing.hpp"
#include "gif/format.hpp"

namespace gifsnug::encoding {
namespace {

/// Runs are long enough to keep two frames when three in four are dropped.
constexpr Excerpts::Plan plan{3, 8};
/// A try this close to the limit will do, and its score is corrected by so many points for a
/// factor of e in size, as is usual for video.
constexpr double tolerance = 0.25;
constexpr double points_per_log_size = 22;
constexpr int most_look_tries = 3;
/// Size falls with these powers of the scale and of the frame rate. They only steer the first try.
constexpr double scale_power = 1.7;
constexpr double rate_power = 0.7;
/// Scores take time in proportion to their pixels, so large frames are judged by fewer.
constexpr std::size_t most_scored_frames = 3;
constexpr std::size_t most_scored_pixels = 1'000'000;

/// SSIMULACRA 2 judges each frame alone. Showing each for a second longer would cost this many
/// points in full motion: 5 from 30 frames a second to 15, and 15 from 10 to 5.
constexpr double judder_points_per_second = 150;
/// Neighbouring frames that score this many points under 100 are in full motion. Even a cursor
/// shows judder, so there is a least amount.
constexpr double full_motion_points = 60;
constexpr double least_motion = 0.4;

/// The rate that half of the activity comes at, or faster.
double usual_rate_of(std::vector<HeldFrames::Facts> frames) {
  if (frames.size() > 1) frames.erase(frames.begin());
  std::stable_sort(frames.begin(), frames.end(),
                   [](const auto& a, const auto& b) { return a.duration < b.duration; });
  double left = 0;
  for (const auto& frame : frames) left += frame.activity / 2;
  auto middle = frames.begin();
  while (middle + 1 != frames.end() && (left -= middle->activity) > 0) ++middle;
  // Times in whole ticks make a steady rate waver, as in 30, 30, 40 ms.
  double seconds = 0;
  double count = 0;
  for (const auto& frame : frames) {
    if (std::chrono::abs(frame.duration - middle->duration) > gif::tick) continue;
    seconds += to_seconds(frame.duration);
    ++count;
  }
  return count / seconds;
}

/// Goes forward through a source by time.
class Player {
 public:
  explicit Player(FrameSource& source) : source_(source) { source_.next(frame_); }

  ImageView at(Duration time) {
    for (Duration end = start_ + frame_.duration; end <= time && source_.next(frame_);
         end += frame_.duration)
      start_ = end;
    return frame_.image;
  }
  [[nodiscard]] Duration start() const { return start_; }

 private:
  FrameSource& source_;
  Frame frame_;
  Duration start_{};
};

}  // namespace

LookJudge::LookJudge(const ShrinkJob& job)
    : job_(job),
      excerpts_(job.clip, plan, job.options),
      usual_rate_(usual_rate_of(job.clip.facts())),
      scored_alpha_{job.options.alpha.threshold, job.options.alpha.matte} {}

double LookJudge::growth(double from_quality, double to_quality) {
  return std::pow(lambda_for(from_quality) / lambda_for(to_quality), QualitySearch::usual_slope);
}

double LookJudge::scale_for(double growth) { return std::pow(growth, 1 / scale_power); }

double LookJudge::rate_for(int frame_step) const {
  // Rounded down, since a period that falls short would show the frame before. The slack keeps a
  // rate that has two decimals as it is.
  constexpr double slack = 1e-3;
  return std::floor(usual_rate_ / frame_step * 100 + slack) / 100;
}

std::unique_ptr<FrameSource> LookJudge::open(const Reduction& reduction) const {
  // A cut from 0 gives pictures without timing the durations that they play with.
  std::unique_ptr<FrameSource> timed = transform(excerpts_.open(), {.start = Duration::zero()});
  Transform edits{.resample = job_.edits.resample};
  if (reduction.scale < 1)
    edits.width = std::max(1.0, std::round(job_.clip.size().width * reduction.scale));
  if (reduction.frame_step > 1) edits.fps = rate_for(reduction.frame_step);
  return transform(std::move(timed), edits);
}

Bytes LookJudge::coded(const Reduction& reduction, double quality,
                       const AlphaOptions& alpha) const {
  EncodeOptions options = job_.options;
  options.alpha = alpha;
  options.quality = quality;
  if (reduction.scale < 1 && !options.dither) options.dither = job_.dither_when_smaller;
  return encode_in_memory([&] { return open(reduction); }, options).bytes;
}

void LookJudge::calibrate(const Reduction& reduction, const EncodeReport& whole) {
  correction_ = static_cast<double>(whole.bytes) /
                excerpts_.whole_size(
                    coded(reduction, whole.quality.value_or(top_quality), job_.options.alpha));
}

double LookJudge::score_of(const Bytes& gif, int frame_step) const {
  const auto [width, height] = job_.clip.size();
  const Rect whole{0, 0, width, height};
  const auto count = static_cast<int>(
      std::clamp<std::size_t>(most_scored_pixels / area(whole), 1, most_scored_frames));
  Decoder decoder(gif, own_file());
  const std::unique_ptr<FrameSource> originals = open({1, frame_step});
  Player shown(decoder);
  Player original(*originals);
  RgbaCanvas enlarged(width, height, whole);
  double sum = 0;
  for (int scored = 0; scored < count; ++scored) {
    ImageView image = shown.at(excerpts_.duration() * (2 * scored + 1) / (2 * count));
    if (bounds(image) != whole) {
      filter::resample(image, bounds(image), enlarged);
      image = enlarged.view();
    }
    // The GIF's times are rounded to ticks.
    sum += ssimulacra2(original.at(shown.start() + gif::tick / 2), image, {.alpha = scored_alpha_})
               .value_or(0);
  }
  return sum / count;
}

double LookJudge::motion() {
  if (motion_) return *motion_;
  const std::unique_ptr<FrameSource> source = excerpts_.open();
  Frame before;
  Frame after;
  // In the middle of the middle run.
  const std::uint64_t middle = source->frame_count().value_or(0) / 2;
  for (std::uint64_t place = 1; place < middle; ++place) source->next_view();
  source->next(before);
  const double alike =
      source->next(after) ? ssimulacra2(before.image, after.image).value_or(0) : 100;
  return *(motion_ = std::clamp((100 - alike) / full_motion_points, least_motion, 1.0));
}

Look LookJudge::judge(const Reduction& reduction, const std::optional<Look>& near) {
  const auto limit = static_cast<double>(job_.max_bytes);
  const double highest = job_.options.quality.value_or(top_quality);
  QualitySearch search(middling_quality, highest);
  if (near) {
    search.add(near->quality,
               limit * near->fullness *
                   std::pow(reduction.scale / near->reduction.scale, scale_power) *
                   std::pow(double(near->reduction.frame_step) / reduction.frame_step, rate_power));
    search = search.continued(limit);
  }
  Look look{reduction};
  Bytes gif;
  for (int tries = 0; tries < most_look_tries && !search.has_tried(search.next(limit)); ++tries) {
    const double quality = search.next(limit);
    gif = coded(reduction, quality, job_.options.alpha);
    look.fullness = correction_ * excerpts_.whole_size(gif) / limit;
    search.add(quality, look.fullness * limit);
    if (std::abs(std::log(look.fullness)) <= tolerance) break;
  }
  look.quality = search.next(limit);
  if (job_.options.alpha.dither) gif = coded(reduction, look.quality, scored_alpha_);
  look.score = score_of(gif, reduction.frame_step);
  if (look.quality > 1 && look.quality < highest) {
    look.score -= points_per_log_size * std::log(std::exchange(look.fullness, 1));
  }
  if (reduction.frame_step > 1) {
    look.score -= judder_points_per_second * motion() * (reduction.frame_step - 1) / usual_rate_;
  }
  return look;
}

}  // namespace gifsnug::encoding
