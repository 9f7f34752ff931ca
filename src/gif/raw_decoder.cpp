#include <algorithm>
#include <gifsnug/decode.hpp>
#include <utility>

#include "gif/block_reader.hpp"
#include "gif/format.hpp"

namespace gifsnug {

struct RawDecoder::State {
  State(gif::ByteReader input, const DecodeOptions& options) : blocks(std::move(input), options) {}

  gif::BlockReader blocks;
  const FrameInfo* frame = nullptr;
  Bytes interlaced;
};

RawDecoder::RawDecoder(std::span<const std::uint8_t> gif, const DecodeOptions& options)
    : state_(std::make_unique<State>(gif::ByteReader(gif), options)) {}

RawDecoder::RawDecoder(ByteSource source, const DecodeOptions& options)
    : state_(std::make_unique<State>(gif::ByteReader(std::move(source)), options)) {}

RawDecoder::~RawDecoder() = default;

const GifInfo& RawDecoder::info() const { return state_->blocks.info(); }

const FrameInfo* RawDecoder::next() { return state_->frame = state_->blocks.next(); }

std::size_t RawDecoder::read_indices(std::span<std::uint8_t> indices) {
  const FrameInfo* const frame = state_->frame;
  if (frame == nullptr) throw Error(ErrorCode::bad_option, "read_indices() has no frame to read");
  const Rect& rect = frame->placement.rect;
  const std::size_t area = std::size_t{rect.width} * rect.height;
  if (indices.size() < area) {
    throw Error(ErrorCode::bad_option, "the buffer is smaller than the frame");
  }
  if (frame->interlaced) state_->interlaced.resize(area);
  const auto stored = frame->interlaced ? std::span(state_->interlaced) : indices.first(area);
  const std::size_t count = state_->blocks.decompress(stored);
  std::fill(stored.begin() + count, stored.end(), frame->transparent_index.value_or(0));
  if (frame->interlaced) {
    const std::uint8_t* row = stored.data();
    for (const std::size_t y : gif::stored_rows(rect.height, true)) {
      std::copy_n(row, rect.width, indices.data() + y * rect.width);
      row += rect.width;
    }
  }
  return count;
}

}  // namespace gifsnug
