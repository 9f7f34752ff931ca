#include "capi/options.hpp"

#include <array>

#include "base/ranges.hpp"
#include "capi/handle.hpp"

namespace gifsnug::capi {
namespace {

std::uint64_t& limit(Limits& limits, int option) {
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
    case GIFSNUG_DECODE_MAX_HELD_BYTES:
      return limits.max_held_bytes;
    default:
      unknown_option(option);
  }
}

void set_encoding(EncodeOptions& options, int option, double value) {
  constexpr std::array dithers{Dither::none, Dither::diffusion, Dither::ordered};
  switch (option) {
    case GIFSNUG_ENCODE_LOSSY:
      options.lossy = value;
      break;
    case GIFSNUG_ENCODE_QUALITY:
      options.quality = value;
      break;
    case GIFSNUG_ENCODE_EFFORT:
      options.effort = whole<int>(option, value);
      break;
    case GIFSNUG_ENCODE_DEFERRED_CLEAR:
      options.deferred_clear = whole<bool>(option, value);
      break;
    case GIFSNUG_ENCODE_COLORS:
      options.colors = whole<int>(option, value);
      break;
    case GIFSNUG_ENCODE_DITHER:
      options.dither = dithers[whole<int>(option, value, GIFSNUG_DITHER_ORDERED)];
      break;
    case GIFSNUG_ENCODE_ALPHA_THRESHOLD:
      options.alpha.threshold = whole<std::uint8_t>(option, value);
      break;
    case GIFSNUG_ENCODE_MATTE: {
      const int rgb = whole<int>(option, value, 0xFFFFFF);
      options.alpha.matte = {static_cast<std::uint8_t>(rgb >> 16),
                             static_cast<std::uint8_t>(rgb >> 8), static_cast<std::uint8_t>(rgb)};
      break;
    }
    case GIFSNUG_ENCODE_INTERLACE:
      options.interlace = whole<bool>(option, value);
      break;
    case GIFSNUG_ENCODE_PLAYS:
      options.plays = whole<std::uint32_t>(option, value);
      break;
    case GIFSNUG_ENCODE_THREADS:
      options.threads = whole<int>(option, value);
      break;
    case GIFSNUG_ENCODE_ALPHA_DITHER:
      options.alpha.dither = whole<bool>(option, value);
      break;
    default:
      unknown_option(option);
  }
}

/// The value that is there, or else a new empty one.
template <class Value>
Value& present(std::optional<Value>& value) {
  if (!value) value = Value{};
  return *value;
}

void set_edit(Transform& edits, int option, double value) {
  constexpr auto longest = static_cast<Duration::rep>(allowed::time.most) * Duration::period::den;
  const auto time = [&] {
    return Duration(whole<Duration::rep>(option, value, longest, " microseconds"));
  };
  const auto pixels = [&] { return whole<std::uint32_t>(option, value); };
  switch (option) {
    case GIFSNUG_EDIT_START_US:
      edits.start = time();
      break;
    case GIFSNUG_EDIT_END_US:
      edits.end = time();
      break;
    case GIFSNUG_EDIT_NEXT_DELAY_US:
      edits.delays.push_back(time());
      break;
    case GIFSNUG_EDIT_SPEED:
      edits.speed = value;
      break;
    case GIFSNUG_EDIT_FPS:
      edits.fps = value;
      break;
    case GIFSNUG_EDIT_CROP_X:
      present(edits.crop).x = pixels();
      break;
    case GIFSNUG_EDIT_CROP_Y:
      present(edits.crop).y = pixels();
      break;
    case GIFSNUG_EDIT_CROP_WIDTH:
      present(edits.crop).width = pixels();
      break;
    case GIFSNUG_EDIT_CROP_HEIGHT:
      present(edits.crop).height = pixels();
      break;
    case GIFSNUG_EDIT_ROTATE:
      edits.rotate = whole<int>(option, value);
      break;
    case GIFSNUG_EDIT_FLIP:
      edits.flip = static_cast<Transform::Flip>(whole<int>(option, value, GIFSNUG_FLIP_VERTICAL));
      break;
    case GIFSNUG_EDIT_WIDTH:
      edits.width = pixels();
      break;
    case GIFSNUG_EDIT_HEIGHT:
      edits.height = pixels();
      break;
    case GIFSNUG_EDIT_FIT_WIDTH:
      present(edits.fit).width = pixels();
      break;
    case GIFSNUG_EDIT_FIT_HEIGHT:
      present(edits.fit).height = pixels();
      break;
    case GIFSNUG_EDIT_RESAMPLE:
      edits.resample =
          static_cast<Transform::Resample>(whole<int>(option, value, GIFSNUG_RESAMPLE_NEAREST));
      break;
    case GIFSNUG_EDIT_REVERSE:
      edits.reverse = whole<bool>(option, value);
      break;
    case GIFSNUG_EDIT_BOUNCE:
      edits.bounce = whole<bool>(option, value);
      break;
    case GIFSNUG_EDIT_PAD_WIDTH:
      present(edits.pad).width = pixels();
      break;
    case GIFSNUG_EDIT_PAD_HEIGHT:
      present(edits.pad).height = pixels();
      break;
    case GIFSNUG_EDIT_EVERY:
      edits.every = whole<std::uint32_t>(option, value);
      break;
    case GIFSNUG_EDIT_HOLD_FIRST_US:
      edits.hold_first = time();
      break;
    case GIFSNUG_EDIT_HOLD_LAST_US:
      edits.hold_last = time();
      break;
    case GIFSNUG_EDIT_WIDTH_SCALE:
      edits.width_scale = value;
      break;
    case GIFSNUG_EDIT_HEIGHT_SCALE:
      edits.height_scale = value;
      break;
    default:
      unknown_option(option);
  }
}

static_assert(static_cast<int>(Transform::Flip::horizontal) == GIFSNUG_FLIP_HORIZONTAL &&
              static_cast<int>(Transform::Flip::vertical) == GIFSNUG_FLIP_VERTICAL &&
              static_cast<int>(Transform::Resample::nearest) == GIFSNUG_RESAMPLE_NEAREST);

}  // namespace

void set_option(DecodeOptions& options, int option, double value) {
  if (option == GIFSNUG_DECODE_STRICT) {
    options.strict = whole<bool>(option, value);
  } else {
    std::uint64_t& chosen = limit(options.limits, option);
    chosen = whole<std::uint64_t>(option, value);
  }
}

void set_option(OptimizeOptions& options, int option, double value) {
  if (option == GIFSNUG_ENCODE_MAX_BYTES) {
    options.max_bytes = whole<std::uint64_t>(option, value);
  } else if (option == GIFSNUG_ENCODE_SHRINK) {
    options.shrink = whole<bool>(option, value);
  } else if (option == GIFSNUG_ENCODE_STRIP) {
    options.strip = whole<bool>(option, value);
  } else if (option >= GIFSNUG_EDIT_START_US) {
    set_edit(options.edits, option, value);
  } else if (option >= GIFSNUG_ENCODE_LOSSY) {
    set_encoding(options.encode, option, value);
  } else {
    set_option(options.decode, option, value);
  }
}

}  // namespace gifsnug::capi
