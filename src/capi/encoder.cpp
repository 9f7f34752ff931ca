// The C API's encoder, over gifsnug::Encoder.
#include <array>
#include <gifsnug/encode.hpp>
#include <new>

#include "capi/handle.hpp"

using gifsnug::capi::Handle;
using gifsnug::capi::require;
using gifsnug::capi::whole;

struct gifsnug_encoder : Handle {
  gifsnug::EncodeOptions options;
  std::optional<gifsnug::Encoder> opened;
  std::optional<gifsnug::EncodeReport> report;

  void require_unopened() const { require(!opened, "the encoder is already open"); }

  gifsnug::Encoder& running() {
    require(opened.has_value(), "the encoder is not open");
    require(!report, "the encoder has finished");
    return *opened;
  }
};

namespace {

void set_option(gifsnug::EncodeOptions& options, int option, double value) {
  using gifsnug::Dither;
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
    default:
      gifsnug::capi::unknown_option(option);
  }
}

}  // namespace

gifsnug_encoder* gifsnug_encoder_new() { return new (std::nothrow) gifsnug_encoder; }

void gifsnug_encoder_free(gifsnug_encoder* encoder) { delete encoder; }

gifsnug_status gifsnug_encoder_set(gifsnug_encoder* encoder, int option, double value) {
  return Handle::run(encoder, [&] {
    encoder->require_unopened();
    set_option(encoder->options, option, value);
  });
}

gifsnug_status gifsnug_encoder_set_palette(gifsnug_encoder* encoder, const uint8_t* rgb,
                                           size_t colors) {
  return Handle::run(encoder, [&] {
    encoder->require_unopened();
    require(rgb != nullptr || colors == 0, "the palette is NULL");
    require(colors <= 256, "a palette has at most 256 colours");
    encoder->options.palette.resize(colors);
    for (gifsnug::Color& color : encoder->options.palette) {
      color = {rgb[0], rgb[1], rgb[2]};
      rgb += 3;
    }
  });
}

gifsnug_status gifsnug_encoder_set_progress(gifsnug_encoder* encoder, gifsnug_progress_fn progress,
                                            void* user) {
  return Handle::run(encoder, [&] {
    encoder->require_unopened();
    encoder->options.on_progress = [progress, user](const gifsnug::Progress& done) {
      return progress == nullptr || progress(user, done.frames, done.bytes) == 0;
    };
  });
}

gifsnug_status gifsnug_encoder_open(gifsnug_encoder* encoder, gifsnug_write_fn write, void* user) {
  const auto sink = [write, user](std::span<const std::uint8_t> bytes) {
    if (write(user, bytes.data(), bytes.size()) != 0) {
      throw gifsnug::Error(gifsnug::ErrorCode::io, "the write callback failed");
    }
  };
  return Handle::run(encoder, [&] {
    encoder->require_unopened();
    require(write != nullptr, "the write callback is NULL");
    encoder->opened.emplace(sink, encoder->options);
  });
}

gifsnug_status gifsnug_encoder_add(gifsnug_encoder* encoder, const uint8_t* pixels, uint32_t width,
                                   uint32_t height, int format, size_t stride,
                                   int64_t duration_us) {
  using gifsnug::PixelFormat;
  return Handle::run(encoder, [&] {
    require(pixels != nullptr, "the pixels are NULL");
    require(format == GIFSNUG_RGBA || format == GIFSNUG_RGB, "unknown pixel format");
    encoder->running().add({pixels, width, height,
                            format == GIFSNUG_RGB ? PixelFormat::rgb : PixelFormat::rgba, stride},
                           gifsnug::Duration(duration_us));
  });
}

gifsnug_status gifsnug_encoder_finish(gifsnug_encoder* encoder) {
  return Handle::run(encoder, [&] { encoder->report = encoder->running().finish(); });
}

double gifsnug_encoder_report(const gifsnug_encoder* encoder, int key) {
  if (encoder == nullptr || !encoder->report) return -1;
  const gifsnug::EncodeReport& report = *encoder->report;
  switch (key) {
    case GIFSNUG_REPORT_BYTES:
      return report.bytes;
    case GIFSNUG_REPORT_FRAMES_WRITTEN:
      return report.frames_written;
    case GIFSNUG_REPORT_FRAMES_DROPPED:
      return report.frames_dropped;
    case GIFSNUG_REPORT_COLORS:
      return report.colors;
    case GIFSNUG_REPORT_WORST_DISTANCE:
      return report.worst_distance;
    case GIFSNUG_REPORT_PSNR:
      return report.psnr;
    case GIFSNUG_REPORT_UNCOVERED_PIXELS:
      return report.uncovered_pixels;
    default:
      return -1;
  }
}

const char* gifsnug_encoder_message(const gifsnug_encoder* encoder) {
  return Handle::message(encoder);
}
