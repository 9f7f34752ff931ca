#include "driver/held_frames.hpp"

#include <utility>

#include "driver/activity.hpp"
#include "gif/timeline.hpp"

namespace gifsnug::driver {
namespace {

/// Twenty seconds of 720p. Nobody asked for this file, so it must not fill a disk.
constexpr std::uint64_t most_held_bytes = 2'000'000'000;

bool could_keep(filter::Recording& recording, const FrameView& frame, const Limits& limits) {
  try {
    return recording.add(frame, std::min(most_held_bytes, limits.max_held_bytes));
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

HeldFrames::HeldFrames(FrameSourceFactory source, const ConvertOptions& options)
    : source_(std::move(source)) {
  const std::unique_ptr<FrameSource> frames = source_();
  const auto& on_progress = options.encode.on_progress;
  gif::Timeline timeline;
  ActivityMeter meter;
  Rect unmeasured;
  for (std::size_t number = 0; const std::optional<FrameView> frame = frames->next_view();
       ++number) {
    if (number == 0) {
      size_ = size_of(frame->image);
      recording_ = std::make_unique<filter::Recording>(*frames);
    }
    if (const Size size = size_of(frame->image); size != size_)
      throw Error(ErrorCode::bad_option, size_mismatch(number + 1, size, size_));
    unmeasured = united(unmeasured, frame->changed);
    if (timeline.add(frame->duration))
      shown_.push_back({{}, meter.measure({frame->image, std::exchange(unmeasured, {})})});
    shown_.back().duration += gif::played(frame->duration);
    if (recording_ && !could_keep(*recording_, *frame, options.decode.limits)) recording_.reset();
    if (on_progress &&
        !on_progress({static_cast<double>(number + 1), 0, frames->estimated_frame_count()})) {
      throw Error(ErrorCode::cancelled, "encoding was cancelled");
    }
  }
  if (shown_.empty()) throw Error(ErrorCode::bad_option, "there are no frames to encode");
  if (size_.width == 0 || size_.height == 0)
    throw Error(ErrorCode::bad_option, "the picture has no pixels");
}

}  // namespace gifsnug::driver
