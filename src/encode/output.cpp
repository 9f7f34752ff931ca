#include "encode/output.hpp"

#include <array>

#include "gif/format.hpp"

namespace gifsnug::encoding {

void Output::write(std::span<const std::uint8_t> bytes) {
  sink_(bytes);
  bytes_ += bytes.size();
}

void Output::add(gif::CodedFrame frame, std::uint64_t start) {
  write_held(start);
  held_ = std::move(frame);
  held_start_ = start;
}

void Output::finish(std::optional<std::uint64_t> end) {
  write_held(end);
  write(std::array{gif::trailer});
}

void Output::write_held(std::optional<std::uint64_t> end) {
  if (!held_) return;
  if (!end) {
    write(gif::frame_blocks(*held_, std::nullopt));
    ++frames_;
    return;
  }
  // A delay too long for one frame is shared between copies. Clearing would take what lies under
  // a copy's transparent pixels, so only the last one does that.
  const Disposal disposal = held_->placement.disposal;
  std::uint64_t left = *end - held_start_;
  for (std::uint64_t copies = (left + gif::max_delay - 1) / gif::max_delay; copies > 0; --copies) {
    const std::uint64_t delay = left / copies;
    held_->placement.disposal =
        copies > 1 && disposal == Disposal::clear ? Disposal::keep : disposal;
    write(gif::frame_blocks(*held_, static_cast<std::uint16_t>(delay)));
    ++frames_;
    left -= delay;
  }
}

}  // namespace gifsnug::encoding
