#include "driver/preview.hpp"

#include <algorithm>
#include <cmath>
#include <gifsnug/measure.hpp>

#include "base/byte_sink.hpp"
#include "driver/quality_search.hpp"
#include "filter/timing.hpp"
#include "gif/format.hpp"
#include "gif/writer.hpp"

namespace gifsnug::driver {
namespace {

/// Several frames are left when three in four are dropped. Large ones are slow to code, and each
/// tells more, so fewer of them are taken.
constexpr std::size_t least_excerpt_frames = 12;
constexpr std::size_t most_excerpt_frames = 20;
constexpr std::size_t excerpt_pixels = 6'000'000;
/// An excerpt starts freshly painted, and its end leaves no future to paint for. So the same frames
/// take about this part more within a long clip.
constexpr double excerpt_shortfall = 0.2;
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

template <class Value>
Value sum_of(std::span<const ShownFrame> frames, Value ShownFrame::*member) {
  Value sum{};
  for (const ShownFrame& frame : frames) sum += frame.*member;
  return sum;
}

/// The place of the frame by which half of the activity has passed.
std::size_t median_place(std::span<const ShownFrame> frames) {
  double left = sum_of(frames, &ShownFrame::activity) / 2;
  std::size_t place = 0;
  while (place + 1 < frames.size() && (left -= frames[place].activity) > 0) ++place;
  return place;
}

/// The frames around the middle of the activity.
FrameSourceFactory excerpt_of(const HeldFrames& clip) {
  const std::span<const ShownFrame> frames = clip.shown();
  const std::size_t count =
      std::min(frames.size(), std::clamp(excerpt_pixels / clip.size().width / clip.size().height,
                                         least_excerpt_frames, most_excerpt_frames));
  const std::size_t middle = median_place(frames.subspan(1)) + 1;
  const std::size_t first = std::min(middle - std::min(middle, count / 2), frames.size() - count);
  const Transform cut{.start = sum_of(frames.first(first), &ShownFrame::duration),
                      .end = sum_of(frames.first(first + count), &ShownFrame::duration)};
  return [&clip, cut] { return transform(clip.open(), cut); };
}

/// The rate that half of the activity comes at, or faster.
double usual_rate_of(std::vector<ShownFrame> frames) {
  if (frames.size() > 1) frames.erase(frames.begin());
  std::stable_sort(frames.begin(), frames.end(),
                   [](const auto& a, const auto& b) { return a.duration < b.duration; });
  const Duration usual = frames[median_place(frames)].duration;
  // Times in whole ticks make a steady rate waver, as in 30, 30, 40 ms.
  double seconds = 0;
  double count = 0;
  for (const auto& frame : frames) {
    if (std::chrono::abs(frame.duration - usual) > gif::tick) continue;
    seconds += to_seconds(frame.duration);
    ++count;
  }
  return count / seconds;
}

}  // namespace

double typable_rate(double rate) {
  // Keeps a rate that has two decimals as it is.
  constexpr double slack = 1e-3;
  return std::floor(rate * 100 + slack) / 100;
}

Previewer::Previewer(Job& job)
    : job_(job),
      metadata_bytes_(gif::metadata_blocks(job.coding({}).metadata).size()),
      excerpt_(excerpt_of(job.held()), job.options()),
      usual_rate_(usual_rate_of(job.held().shown())),
      scored_alpha_{job.options().encode.alpha.threshold, job.options().encode.alpha.matte} {
  const std::vector<ShownFrame>& clip = job.held().shown();
  const double left_out = 1 - 1.0 * excerpt_.shown().size() / clip.size();
  // A clip that is all transparent has no activity, and still takes bytes.
  const auto activity = [](std::span<const ShownFrame> frames) {
    return std::max(1.0, sum_of(frames, &ShownFrame::activity));
  };
  size_factor_ = (1 + excerpt_shortfall * left_out) * activity(clip) / activity(excerpt_.shown());
}

double Previewer::rate_for(int frame_step) const { return typable_rate(usual_rate_ / frame_step); }

std::unique_ptr<FrameSource> Previewer::open(const Reduction& reduction) const {
  Transform edits{.resample = job_.options().edits.resample};
  if (reduction.scale < 1) edits.width_scale = reduction.scale;
  if (reduction.frame_step > 1) edits.fps = rate_for(reduction.frame_step);
  return transform(excerpt_.open(), edits, no_limits);
}

Bytes Previewer::coded(const HeldFrames& frames, double quality, const AlphaOptions& alpha) const {
  EncodeOptions coding = job_.coding(quality);
  coding.alpha = alpha;
  coding.metadata = {};
  // As Job::coding() will have it for the resized GIF.
  if (frames.size() != excerpt_.size() && job_.gif() && !coding.dither)
    coding.dither = Dither::none;
  Bytes gif;
  encode(*frames.open(), append_to(gif), coding);
  return gif;
}

double Previewer::calibrate(const Reduction& reduction, const EncodeReport& whole) {
  if (size_factor_ == 1) return 1;  // The excerpt is the whole clip.
  last_.reset();
  const Bytes gif = coded({[&] { return open(reduction); }, job_.options()},
                          whole.quality.value_or(top_quality), job_.options().encode.alpha);
  const double before = size_factor_;
  size_factor_ =
      static_cast<double>(whole.bytes - metadata_bytes_) / static_cast<double>(gif.size());
  return size_factor_ / before;
}

double Previewer::score_of(const Bytes& gif, int frame_step) const {
  const Size size = excerpt_.size();
  const auto count = static_cast<int>(std::clamp<std::size_t>(
      most_scored_pixels / size.width / size.height, 1, most_scored_frames));
  double sum = 0;
  for (int scored = 0; scored < count; ++scored) {
    const Duration time =
        sum_of(excerpt_.shown(), &ShownFrame::duration) * (2 * scored + 1) / (2 * count);
    const auto originals = transform(open({1, frame_step}), {.start = time});
    const FrameView original = originals->next_view().value();
    // A tick before that frame's end, the GIF shows it too, however its times were rounded.
    const auto shown =
        transform(std::make_unique<Decoder>(gif, DecodeOptions{no_limits}),
                  {.width = size.width,
                   .height = size.height,
                   .start = std::max(time + original.duration - gif::tick, Duration()),
                   .resample = Transform::Resample::smooth},
                  no_limits);
    sum += ssimulacra2(original.image, shown->next_view().value().image, {.alpha = scored_alpha_})
               .value_or(0);
  }
  return sum / count;
}

double Previewer::motion() {
  if (motion_) return *motion_;
  // Frames that are as far apart as at the usual rate, from the middle of the excerpt.
  const auto frames =
      transform(excerpt_.open(),
                {.fps = rate_for(1), .start = sum_of(excerpt_.shown(), &ShownFrame::duration) / 2});
  Frame before;
  Frame after;
  const double alike = frames->next(before) && frames->next(after)
                           ? ssimulacra2(before.image, after.image).value_or(0)
                           : 100;
  return *(motion_ = std::clamp((100 - alike) / full_motion_points, least_motion, 1.0));
}

Preview Previewer::preview(const Reduction& reduction) {
  const double highest = job_.options().encode.quality.value_or(top_quality);
  QualitySearch search{highest};
  if (last_) {
    const auto [scale, frame_step] = last_->reduction;
    search.sizes[last_->quality] = last_->fullness *
                                   std::pow(reduction.scale / scale, scale_power) *
                                   std::pow(1.0 * frame_step / reduction.frame_step, rate_power);
    search.restart(1);
  }
  // Resizing may take as long as coding, so it is done once for all tries.
  const HeldFrames frames([&] { return open(reduction); }, job_.options());
  Bytes gif;
  const double last_try = search.approach(1, tolerance, most_preview_tries, [&](double quality) {
    gif = coded(frames, quality, job_.options().encode.alpha);
    return size_factor_ * static_cast<double>(gif.size()) /
           std::max(1.0, job_.limit() - static_cast<double>(metadata_bytes_));
  });
  Preview preview{reduction, search.next(1), search.sizes.at(last_try)};
  if (job_.options().encode.alpha.dither) gif = coded(frames, preview.quality, scored_alpha_);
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
