// Changes how long frames show, and drops those that come too fast.
#include <algorithm>
#include <utility>

#include "base/clock.hpp"
#include "filter/filter.hpp"
#include "filter/read_ahead.hpp"
#include "filter/timing.hpp"
#include "gif/timeline.hpp"

namespace gifsnug::filter {
namespace {

/// Gives frames without timing their durations, cuts, and then applies the delays to those that
/// had their own, and the speed to all. So a cut always counts in the time at which the source is
/// seen to play.
class Timing final : public Filter {
 public:
  Timing(Source source, Transform edits) : Filter(std::move(source)), edits_(std::move(edits)) {}

  std::optional<FrameView> next_view() override {
    const Duration start = edits_.start.value_or(Duration::zero());
    const Duration end = edits_.end.value_or(Duration::max());
    Rect changed;
    // An empty cut reads on to the end, to tell the source's length.
    while (now_ < end || frames_given_ == 0) {
      std::optional<FrameView> frame = source_->next_view();
      if (!frame) break;
      const bool timed = frame->duration > Duration::zero();
      const Duration from = now_;
      now_ += timed ? frame->duration : untimed_duration();
      ++frames_read_;
      frame->changed = changed = overlap(united(changed, frame->changed), bounds(frame->image));
      frame->duration = std::min(now_, end) - std::max(from, start);
      if (frame->duration <= Duration::zero()) continue;
      if (timed && !edits_.delays.empty()) frame->duration = delay(frames_given_);
      if (edits_.speed != 1)
        frame->duration = sped_clock_.advance(to_seconds(frame->duration) / edits_.speed);
      if (!timed && is_plain_still()) frame->duration = {};
      if (frames_given_++ == 0 && frames_read_ > 1) restart(*frame);
      return frame;
    }
    if (frames_given_ == 0 && frames_read_ != 0) throw empty_cut(start, edits_.end, now_);
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override {
    const auto count = source_->frame_count();
    return count == 1 || !(edits_.start || edits_.end) ? count : std::nullopt;
  }

  /// A source that only estimates its length has taken the start, and reckons with the end.
  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    return edits_.start || source_->frame_count() ? frame_count()
                                                  : source_->estimated_frame_count();
  }

 private:
  [[nodiscard]] Duration delay(std::size_t frame) const {
    return edits_.delays[std::min(frame, edits_.delays.size() - 1)];
  }

  Duration untimed_duration() {
    if (!edits_.delays.empty()) return delay(frames_read_);
    return edits_.fps ? clock_.advance(1 / *edits_.fps) : gif::tick * gif::default_delay;
  }

  [[nodiscard]] bool is_plain_still() const {
    return !edits_.fps && edits_.delays.empty() && source_->frame_count() == 1;
  }

  /// A first frame paints all that the frames before it left. Only keeping that carries over.
  static void restart(FrameView& frame) {
    if (frame.placement && frame.placement->disposal == Disposal::keep) {
      frame.placement->rect = united(frame.placement->rect, frame.changed);
    } else {
      frame.placement.reset();
    }
  }

  Transform edits_;
  Clock clock_;
  Clock sped_clock_;
  /// In the source's time.
  Duration now_{};
  std::size_t frames_read_ = 0;
  std::size_t frames_given_ = 0;
};

/// Holds each frame for at least one period, and goes on with the frame that the source shows at
/// that moment. Frames that are slow enough keep their own times.
class FrameRate final : public ReadAhead {
 public:
  FrameRate(Source source, double fps, double speed)
      : ReadAhead(std::move(source)), period_(1 / fps), speed_(speed) {}

  std::optional<FrameView> next_view() override {
    if (waiting() == nullptr && !read_timed()) return std::nullopt;
    const bool is_short = ahead_ < period_ - rounding;
    FrameView frame = is_short ? take_copy() : take();
    double seconds = ahead_;
    if (is_short) {
      for (double step = newest_seconds_; read_timed() && is_over(step); step += newest_seconds_) {
        // The disposal led to a frame that is now dropped.
        frame.placement.reset();
      }
      seconds = waiting() != nullptr ? period_ : ahead_;
    }
    ahead_ -= seconds;
    frame.duration = clock_.advance(seconds);
    return frame;
  }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override {
    const auto count = source_->frame_count();
    return count == 1 || (started_ && !timed_) ? count : std::nullopt;
  }
  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    const auto count = source_->estimated_frame_count();
    const double share = timed_ ? std::min(1.0, newest_seconds_ / period_) : 1;
    return count ? std::optional<std::uint64_t>(std::ceil(static_cast<double>(*count) * share))
                 : count;
  }

 private:
  /// In seconds. Durations are whole microseconds, so a frame of one period may seem this short.
  static constexpr double rounding = 1.5e-6;

  /// Whether the newest frame is over at the end of the period. It starts `step` seconds after the
  /// last that was kept. A step of one period is the even one, and is kept for as long as its frame
  /// shows at all: so a rate that drifts against the source's slips once, and not back and forth.
  [[nodiscard]] bool is_over(double step) const {
    const double slack = sliver(newest_seconds_, speed_);
    return ahead_ - period_ <= rounding + (step < period_ - slack - rounding ? slack : 0);
  }

  bool read_timed() {
    const FrameView* const frame = read();
    if (frame == nullptr) return false;
    started_ = true;
    const bool timed = frame->duration > Duration::zero();
    timed_ |= timed;
    newest_seconds_ = timed ? to_seconds(frame->duration) : period_;
    ahead_ += newest_seconds_;
    return true;
  }

  double period_;
  double speed_;
  /// Seconds from the end of the frames given to the end of the frames read.
  double ahead_ = 0;
  double newest_seconds_ = 0;
  Clock clock_;
  bool started_ = false;
  bool timed_ = false;
};

class EveryNth final : public ReadAhead {
 public:
  EveryNth(Source source, std::uint32_t step) : ReadAhead(std::move(source)), step_(step) {}

  std::optional<FrameView> next_view() override {
    if (read() == nullptr) return std::nullopt;
    FrameView frame = take_copy();
    for (std::uint32_t dropped = 0; dropped < step_ - 1 && read() != nullptr; ++dropped) {
      frame.duration = gif::played(frame.duration) + gif::played(waiting()->duration);
      // The disposal led to a frame that is now dropped.
      frame.placement.reset();
    }
    return frame;
  }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override {
    return kept_of(source_->frame_count());
  }
  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    return kept_of(source_->estimated_frame_count());
  }

 private:
  [[nodiscard]] std::optional<std::uint64_t> kept_of(std::optional<std::uint64_t> count) const {
    return count ? std::optional((*count + step_ - 1) / step_) : count;
  }

  std::uint32_t step_;
};

/// Reads one frame ahead, since few sources know which frame is their last.
class HeldEnds final : public ReadAhead {
 public:
  HeldEnds(Source source, Duration first, Duration last)
      : ReadAhead(std::move(source)), first_(first), last_(last) {}

  std::optional<FrameView> next_view() override {
    const bool is_first = waiting() == nullptr;
    if (is_first && read() == nullptr) return std::nullopt;
    FrameView frame = take_copy();
    const bool is_last = read() == nullptr;
    const bool is_still = is_first && is_last && frame.duration == Duration::zero();
    const Duration added = (is_first ? first_ : Duration()) + (is_last ? last_ : Duration());
    if (added > Duration::zero() && !is_still) frame.duration = gif::played(frame.duration) + added;
    return frame;
  }

 private:
  Duration first_;
  Duration last_;
};

}  // namespace

Source timed(Source source, const Transform& edits) {
  return std::make_unique<Timing>(std::move(source), edits);
}

Source with_frame_rate(Source source, double fps, double speed) {
  return std::make_unique<FrameRate>(std::move(source), fps, speed);
}

Source every_nth(Source source, std::uint32_t step) {
  return std::make_unique<EveryNth>(std::move(source), step);
}

Source with_held_ends(Source source, Duration first, Duration last) {
  return std::make_unique<HeldEnds>(std::move(source), first, last);
}

}  // namespace gifsnug::filter
