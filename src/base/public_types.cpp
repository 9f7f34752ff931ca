// The out-of-line members of the small public types.
#include <gifsnug/gifsnug.hpp>

#include "base/rgba_canvas.hpp"

namespace gifsnug {

Error::Error(ErrorCode code, const std::string& message, std::optional<std::uint64_t> offset)
    : Error(code, {.offset = offset}, message) {}

Error::Error(ErrorCode code, const ErrorDetails& details, const std::string& message)
    : std::runtime_error(message), code_(code), details_(std::make_shared<ErrorDetails>(details)) {}

FrameSource::~FrameSource() = default;
std::optional<std::uint32_t> FrameSource::plays() const { return std::nullopt; }
std::optional<std::uint64_t> FrameSource::frame_count() const { return std::nullopt; }
std::optional<double> FrameSource::pixel_aspect() const { return std::nullopt; }

std::optional<std::uint64_t> FrameSource::estimated_frame_count() const { return frame_count(); }
void FrameSource::take_edits(Transform& /*edits*/) {}

std::optional<FrameView> FrameSource::next_view() {
  if (!next(viewed_)) return std::nullopt;
  return view_of(viewed_);
}

const char* version() noexcept { return GIFSNUG_VERSION_STRING; }

}  // namespace gifsnug
