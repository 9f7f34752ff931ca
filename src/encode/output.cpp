#include "encode/output.hpp"

#include <array>
#include <gifsnug/limits.hpp>

#include "base/plane.hpp"
#include "gif/format.hpp"
#include "lzw/exact_parser.hpp"

namespace gifsnug::encoding {
namespace {

/// One that skips every pixel.
gif::CodedFrame blank_frame(const Placement& placement, bool interlaced) {
  const lzw::CodeSpace space{lzw::min_code_size_for(1)};
  const lzw::Segments segments =
      lzw::ExactParser(space).parse_all(Bytes(area(placement.rect)), {}, space.phrases_to_fill());
  return {placement, {}, 0, interlaced, space.min_code_size, lzw::pack(segments, space)};
}

}  // namespace

void Output::write(std::span<const std::uint8_t> bytes) {
  sink_(bytes);
  bytes_ += bytes.size();
}

void Output::start(const gif::Header& header, const Metadata& metadata) {
  canvas_pixels_ = std::uint64_t{header.width} * header.height;
  write(gif::header_blocks(header, metadata));
}

void Output::add(OutputFrame frame) {
  if (held_) write_held(frame.start, false);
  held_ = std::move(frame);
}

void Output::finish(std::optional<std::uint64_t> end) {
  if (end) {
    write_held(*end, true);
  } else {
    write_frame(held_.value().coded, std::nullopt, true);
  }
  write(std::array{gif::trailer});
}

/// A delay too long for one frame is shared with blank ones, of which the last does any clearing.
/// Only a frame that is to be recalled must be drawn again in each.
void Output::write_held(std::uint64_t end, bool last) {
  gif::CodedFrame& frame = held_.value().coded;
  const Placement placement = frame.placement;
  const Rect cleared =
      placement.disposal == Disposal::clear ? placement.rect : held_->cleared_later;
  std::uint64_t left = end - held_->start;
  const std::uint64_t least_parts = area(held_->cleared_later) != 0 ? 2 : 1;
  std::uint64_t parts = std::max((left + gif::max_delay - 1) / gif::max_delay, least_parts);
  if (parts > 1 && placement.disposal == Disposal::clear) frame.placement.disposal = Disposal::keep;
  while (parts > 0) {
    const std::uint64_t delay = left / parts--;
    left -= delay;
    write_frame(frame, static_cast<std::uint16_t>(delay), last && parts == 0);
    if (parts == 0 || placement.disposal == Disposal::previous) continue;
    const bool clears = parts == 1 && area(cleared) != 0;
    frame = blank_frame(clears ? Placement{cleared, Disposal::clear} : Placement{{0, 0, 1, 1}},
                        frame.interlaced);
  }
}

void Output::write_frame(const gif::CodedFrame& frame, std::optional<std::uint16_t> delay,
                         bool last) {
  Bytes blocks = gif::frame_blocks(frame, delay);
  ++frames_;
  // A decoder at the default limits takes the next frame only after this many bytes.
  constexpr Limits limits;
  const std::uint64_t pixels = (frames_ + 1) * canvas_pixels_;
  const std::uint64_t needed =
      (pixels - std::min(pixels, limits.max_frame_pixels)) / limits.max_pixels_per_byte;
  if (!last && needed > bytes_ + blocks.size()) {
    gif::CodedFrame padded = frame;
    lzw::pad(padded.lzw_data, {frame.min_code_size}, needed - bytes_ - blocks.size());
    blocks = gif::frame_blocks(padded, delay);
  }
  write(blocks);
}

}  // namespace gifsnug::encoding
