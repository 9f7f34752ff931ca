// Plays frames backwards. It keeps what each frame covers, and undoes the frames one by one.
#include "filter/filter.hpp"
#include "filter/patch_store.hpp"

namespace gifsnug::filter {
namespace {

class Reverse final : public Filter {
 public:
  Reverse(Source source, Direction direction, const Limits& limits)
      : Filter(std::move(source)),
        bounces_(direction == Direction::there_and_back),
        limits_(limits) {}

  std::optional<FrameView> next_view() override {
    while (!source_ended_) {
      std::optional<FrameView> frame = source_->next_view();
      source_ended_ = !frame;
      if (frame) hold(*frame);
      if (frame && bounces_) return frame;
      if (!frame && !bounces_ && !durations_.empty())
        return FrameView{canvas_.view(), drawn_, durations_.back()};
    }
    // A bounce leaves out the first frame, with which its next play begins.
    if (durations_.size() <= (bounces_ ? 2U : 1U)) return std::nullopt;
    durations_.pop_back();
    const Rect changed = covered_.draw(durations_.size() - 1, canvas_);
    return FrameView{canvas_.view(), changed, durations_.back()};
  }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override {
    return count_from(source_->frame_count());
  }
  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    return count_from(source_->estimated_frame_count());
  }

 private:
  [[nodiscard]] std::optional<std::uint64_t> count_from(std::optional<std::uint64_t> count) const {
    return count && *count > 1 && bounces_ ? std::optional(2 * *count - 2) : count;
  }

  void hold(const FrameView& frame) {
    const Rect changed = overlap(frame.changed, bounds(frame.image));
    if (durations_.empty()) {
      canvas_ = {frame.image.width, frame.image.height, changed};
    } else if (bounds(frame.image) != bounds(canvas_.view())) {
      refuse("frames of several sizes cannot be reversed");
    } else if (covered_.bytes() + rgba_bytes * area(changed) > limits_.max_held_bytes) {
      throw Error(ErrorCode::over_limit, {ErrorReason::max_held_bytes},
                  "the frames to reverse are past the limit of " +
                      std::to_string(limits_.max_held_bytes) + " held bytes");
    } else {
      covered_.add(canvas_.view(), changed);
    }
    canvas_.copy(frame.image, changed);
    drawn_ = united(drawn_, changed);
    durations_.push_back(frame.duration);
  }

  bool bounces_;
  Limits limits_;
  /// Shows the last frame of `durations_`.
  RgbaCanvas canvas_;
  Rect drawn_;
  std::vector<Duration> durations_;
  /// Patch N turns frame N + 1 back into frame N.
  PatchStore covered_;
  bool source_ended_ = false;
};

}  // namespace

Source reversed(Source source, Direction direction, const Limits& limits) {
  return std::make_unique<Reverse>(std::move(source), direction, limits);
}

}  // namespace gifsnug::filter
