#include "driver/preview.hpp"

#include <algorithm>
#include <cmath>
#include <gifsnug/measure.hpp>

#include "base/byte_sink.hpp"
#include "driver/quality_search.hpp"
#include "filter/resample.hpp"
#include "filter/timing.hpp"
#include "gif/format.hpp"

namespace gifsnug::driver {
namespace {

/// A try this close to the limit will do, and its score is corrected by so many points for a
/// factor of e in size, as is usual for video.
constexpr double tolerance = 0.25;
constexpr double points_per_log_size = 22;
constexpr int most_preview_tries = 3;
/// As `scale_power`, for the frame rate.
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
double usual_rate_of(std::vector<ShownFrame> frames) {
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
class TimeCursor {
 public:
  explicit TimeCursor(FrameSource& source) : source_(source) { source_.next(frame_); }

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

double typable_rate(double rate) {
  // Keeps a rate that has two decimals as it is.
  constexpr double slack = 1e-3;
  return std::floor(rate * 100 + slack) / 100;
}

Previewer::Previewer(Job& job)
    : job_(job),
      size_(job.held().size()),
      excerpts_(job.held(), job.options()),
      usual_rate_(usual_rate_of(job.held().shown())),
      scored_alpha_{job.options().encode.alpha.threshold, job.options().encode.alpha.matte} {}

double Previewer::rate_for(int frame_step) const { return typable_rate(usual_rate_ / frame_step); }

std::unique_ptr<FrameSource> Previewer::open(const Reduction& reduction) const {
  Transform edits{.resample = job_.options().edits.resample};
  if (reduction.scale < 1) edits.width_scale = reduction.scale;
  if (reduction.frame_step > 1) edits.fps = rate_for(reduction.frame_step);
  return transform(excerpts_.open(), edits);
}

Bytes Previewer::coded(const Reduction& reduction, double quality,
                       const AlphaOptions& alpha) const {
  EncodeOptions coding = job_.coding(quality);
  coding.alpha = alpha;
  // As Job::coding() will have it for the resized GIF.
  if (reduction.scale < 1 && job_.gif() && !coding.dither) coding.dither = Dither::none;
  Bytes gif;
  encode(*open(reduction), append_to(gif), coding);
  return gif;
}

void Previewer::calibrate(const Reduction& reduction, const EncodeReport& whole) {
  last_.reset();
  correction_ = static_cast<double>(whole.bytes) /
                excerpts_.whole_size(coded(reduction, whole.quality.value_or(top_quality),
                                           job_.options().encode.alpha));
}

double Previewer::score_of(const Bytes& gif, int frame_step) const {
  const auto [width, height] = size_;
  const Rect whole{0, 0, width, height};
  const auto count = static_cast<int>(
      std::clamp<std::size_t>(most_scored_pixels / area(whole), 1, most_scored_frames));
  Decoder decoder(gif, {no_limits});
  const std::unique_ptr<FrameSource> originals = open({1, frame_step});
  TimeCursor shown(decoder);
  TimeCursor original(*originals);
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

double Previewer::motion() {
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

Preview Previewer::preview(const Reduction& reduction) {
  const double limit = job_.limit();
  const double highest = job_.options().encode.quality.value_or(top_quality);
  QualitySearch search(QualitySearch::middling_quality, highest);
  if (last_) {
    search.add(
        last_->quality,
        limit * last_->fullness * std::pow(reduction.scale / last_->reduction.scale, scale_power) *
            std::pow(double(last_->reduction.frame_step) / reduction.frame_step, rate_power));
    search = search.continued(limit);
  }
  Preview preview{reduction};
  Bytes gif;
  for (int tries = 0; tries < most_preview_tries && !search.has_tried(search.next(limit));
       ++tries) {
    const double quality = search.next(limit);
    gif = coded(reduction, quality, job_.options().encode.alpha);
    preview.fullness = correction_ * excerpts_.whole_size(gif) / limit;
    search.add(quality, preview.fullness * limit);
    if (std::abs(std::log(preview.fullness)) <= tolerance) break;
  }
  preview.quality = search.next(limit);
  if (job_.options().encode.alpha.dither) gif = coded(reduction, preview.quality, scored_alpha_);
  preview.score = score_of(gif, reduction.frame_step);
  if (preview.quality > 1 && preview.quality < highest) {
    preview.score -= points_per_log_size * std::log(std::exchange(preview.fullness, 1));
  }
  if (reduction.frame_step > 1) {
    preview.score -= judder_points_per_second * motion() * (reduction.frame_step - 1) / usual_rate_;
  }
  return *(last_ = preview);
}

}  // namespace gifsnug::driver
