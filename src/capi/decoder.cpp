// The C API's decoder, over gifsnug::Decoder.
#include <gifsnug/decode.hpp>
#include <new>

#include "capi/handle.hpp"

using gifsnug::capi::Handle;
using gifsnug::capi::require;
using gifsnug::capi::whole;

struct gifsnug_decoder : Handle {
  gifsnug::DecodeOptions options;
  std::optional<gifsnug::Decoder> opened;

  void require_unopened() const { require(!opened, "the decoder is already open"); }
};

namespace {

std::uint64_t& limit(gifsnug::Limits& limits, int option) {
  switch (option) {
    case GIFSNUG_DECODE_MAX_FRAME_PIXELS:
      return limits.max_frame_pixels;
    case GIFSNUG_DECODE_MAX_TOTAL_PIXELS:
      return limits.max_total_pixels;
    case GIFSNUG_DECODE_MAX_FRAMES:
      return limits.max_frames;
    case GIFSNUG_DECODE_MAX_METADATA_BYTES:
      return limits.max_metadata_bytes;
    case GIFSNUG_DECODE_MAX_PIXELS_PER_BYTE:
      return limits.max_pixels_per_byte;
    default:
      gifsnug::capi::unknown_option(option);
  }
}

}  // namespace

gifsnug_decoder* gifsnug_decoder_new() { return new (std::nothrow) gifsnug_decoder; }

void gifsnug_decoder_free(gifsnug_decoder* decoder) { delete decoder; }

gifsnug_status gifsnug_decoder_set(gifsnug_decoder* decoder, int option, double value) {
  return Handle::run(decoder, [&] {
    decoder->require_unopened();
    if (option == GIFSNUG_DECODE_STRICT) {
      decoder->options.strict = whole<bool>(option, value);
    } else {
      limit(decoder->options.limits, option) = whole<std::uint64_t>(option, value);
    }
  });
}

gifsnug_status gifsnug_decoder_open_memory(gifsnug_decoder* decoder, const uint8_t* gif,
                                           size_t size) {
  return Handle::run(decoder, [&] {
    decoder->require_unopened();
    require(gif != nullptr || size == 0, "the input is NULL");
    decoder->opened.emplace(std::span(gif, size), decoder->options);
  });
}

gifsnug_status gifsnug_decoder_open(gifsnug_decoder* decoder, gifsnug_read_fn read, void* user) {
  const auto source = [read, user](std::span<std::uint8_t> buffer) -> std::size_t {
    const std::ptrdiff_t count = read(user, buffer.data(), buffer.size());
    if (count < 0 || count > std::ssize(buffer)) {
      throw gifsnug::Error(gifsnug::ErrorCode::io, "the read callback failed");
    }
    return count;
  };
  return Handle::run(decoder, [&] {
    decoder->require_unopened();
    require(read != nullptr, "the read callback is NULL");
    decoder->opened.emplace(gifsnug::ByteSource(source), decoder->options);
  });
}

gifsnug_status gifsnug_decoder_next(gifsnug_decoder* decoder, const uint8_t** rgba,
                                    int64_t* duration_us) {
  const gifsnug::Frame* frame = nullptr;
  const gifsnug_status status = Handle::run(decoder, [&] {
    require(decoder->opened.has_value(), "the decoder is not open");
    frame = decoder->opened->next();
  });
  if (rgba != nullptr) *rgba = frame != nullptr ? frame->image.rgba.data() : nullptr;
  if (duration_us != nullptr) *duration_us = frame != nullptr ? frame->duration.count() : 0;
  return status == GIFSNUG_OK && frame == nullptr ? GIFSNUG_END : status;
}

int64_t gifsnug_decoder_info(const gifsnug_decoder* decoder, int key) {
  if (decoder == nullptr) return -1;
  if (key == GIFSNUG_INFO_ERROR_OFFSET) return decoder->error_offset().value_or(-1);
  if (!decoder->opened || decoder->failed()) return -1;
  const gifsnug::GifInfo& info = decoder->opened->info();
  switch (key) {
    case GIFSNUG_INFO_WIDTH:
      return info.width;
    case GIFSNUG_INFO_HEIGHT:
      return info.height;
    case GIFSNUG_INFO_PLAYS:
      return info.plays.value_or(1);
    case GIFSNUG_INFO_DAMAGED:
      return info.damaged ? 1 : 0;
    default:
      return -1;
  }
}

const char* gifsnug_decoder_message(const gifsnug_decoder* decoder) {
  return Handle::message(decoder);
}
