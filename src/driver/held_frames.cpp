#include "driver/held_frames.hpp"

#include "driver/activity.hpp"
#include "gif/timeline.hpp"

namespace gifsnug::encoding {
namespace {

/// Twenty seconds of 720p. Nobody asked for this file, so it must not fill a disk.
constexpr std::uint64_t most_held_bytes = 2'000'000'000;

bool could_keep(filter::Recording& recording, const FrameView& frame) {
  try {
    return recording.add(frame, most_held_bytes);
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

HeldFrames::HeldFrames(FrameSourceFactory source, const EncodeOptions& options)
    : source_(std::move(source)) {
  const std::unique_ptr<FrameSource> frames = source_();
  ActivityMeter meter;
  while (const std::optional<FrameView> frame = frames->next_view()) {
    if (facts_.empty()) {
      size_ = size_of(frame->image);
      recording_ = std::make_unique<filter::Recording>(*frames);
    }
    if (const Size size = size_of(frame->image); size != size_) {
      throw Error(ErrorCode::bad_option, size_mismatch(facts_.size() + 1, size, size_));
    }
    facts_.push_back({gif::played(frame->duration), meter.measure(*frame)});
    if (recording_ && !could_keep(*recording_, *frame)) recording_.reset();
    if (options.on_progress && !options.on_progress({static_cast<double>(facts_.size()), 0,
                                                     frames->estimated_frame_count()})) {
      throw Error(ErrorCode::cancelled, "encoding was cancelled");
    }
  }
  if (facts_.empty()) throw Error(ErrorCode::bad_option, "there are no frames to encode");
  if (size_.width == 0 || size_.height == 0)
    throw Error(ErrorCode::bad_option, "the picture has no pixels");
}

std::unique_ptr<FrameSource> HeldFrames::open() const {
  return recording_ ? recording_->replay() : source_();
}

}  // namespace gifsnug::encoding
