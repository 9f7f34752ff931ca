// The C API's encoder.
#include <new>
#include <utility>

#include "capi/encoding.hpp"
#include "capi/handle.hpp"
#include "capi/options.hpp"

using gifsnug::capi::Handle;
using gifsnug::capi::require;

struct gifsnug_encoder : Handle {
  gifsnug::ConvertOptions options;
  std::optional<gifsnug::capi::Encoding> opened;
  std::optional<gifsnug::Conversion> result;

  void require_unopened() const { require(!opened, "the encoder is already open"); }

  gifsnug::capi::Encoding& running() {
    require(opened.has_value(), "the encoder is not open");
    require(!result, "the encoder has finished");
    return *opened;
  }

  /// Keeps a result that does not fit too, since its size and notes can still be asked for.
  void end_with(gifsnug::Conversion conversion) {
    const gifsnug::Conversion& kept = result.emplace(std::move(conversion));
    if (kept.fits) return;
    std::string message = "nothing fits in " + std::to_string(options.max_bytes.value()) +
                          " bytes; the smallest is " + std::to_string(kept.report.bytes) + " bytes";
    for (const gifsnug::Note& note : kept.notes) {
      if (note.kind == gifsnug::NoteKind::large_metadata) message += "; " + note.message;
    }
    if (!options.shrink) message += "; shrinking would lower the size and frame rate too";
    throw gifsnug::Error(gifsnug::ErrorCode::over_limit, message);
  }
};

namespace {

using gifsnug::NoteKind;
static_assert(static_cast<int>(NoteKind::damage) == GIFSNUG_NOTE_DAMAGE &&
              static_cast<int>(NoteKind::dropped_frames) == GIFSNUG_NOTE_DROPPED_FRAMES &&
              static_cast<int>(NoteKind::lost_colors) == GIFSNUG_NOTE_LOST_COLORS &&
              static_cast<int>(NoteKind::past_bound) == GIFSNUG_NOTE_PAST_BOUND &&
              static_cast<int>(NoteKind::lost_translucency) == GIFSNUG_NOTE_LOST_TRANSLUCENCY &&
              static_cast<int>(NoteKind::large_metadata) == GIFSNUG_NOTE_LARGE_METADATA &&
              static_cast<int>(NoteKind::loss_declined) == GIFSNUG_NOTE_LOSS_DECLINED &&
              static_cast<int>(NoteKind::nearly_exact) == GIFSNUG_NOTE_NEARLY_EXACT);

gifsnug::Palette palette_of(const uint8_t* rgb, size_t colors) {
  require(rgb != nullptr || colors == 0, "the palette is NULL");
  require(colors <= 256, "a palette has at most 256 colours");
  gifsnug::Palette palette(colors);
  for (gifsnug::Color& color : palette) {
    color = {rgb[0], rgb[1], rgb[2]};
    rgb += 3;
  }
  return palette;
}

template <class Number>
double if_known(const std::optional<Number>& value) {
  return value ? static_cast<double>(*value) : -1;
}

/// The width and height that repeat the result. If a side is a scale, both are given in pixels,
/// except with padding, where the report has the size of the box.
auto sides_to_repeat(const gifsnug::Conversion& result) {
  const gifsnug::Transform& used = result.edits;
  auto sides = std::pair(used.width, used.height);
  if ((used.width_scale || used.height_scale) && !used.pad)
    sides = {result.report.width, result.report.height};
  return sides;
}

}  // namespace

gifsnug_encoder* gifsnug_encoder_new() { return new (std::nothrow) gifsnug_encoder; }

void gifsnug_encoder_free(gifsnug_encoder* encoder) { delete encoder; }

gifsnug_status gifsnug_encoder_set(gifsnug_encoder* encoder, int option, double value) {
  return Handle::run(encoder, [&] {
    encoder->require_unopened();
    gifsnug::capi::set_option(encoder->options, option, value);
  });
}

gifsnug_status gifsnug_encoder_set_palette(gifsnug_encoder* encoder, const uint8_t* rgb,
                                           size_t colors) {
  return Handle::run(encoder, [&] {
    encoder->require_unopened();
    encoder->options.encode.palette = palette_of(rgb, colors);
  });
}

gifsnug_status gifsnug_encoder_set_progress(gifsnug_encoder* encoder, gifsnug_progress_fn progress,
                                            void* user) {
  return Handle::run(encoder, [&] {
    encoder->require_unopened();
    encoder->options.encode.on_progress = [progress, user](const gifsnug::Progress& done) {
      return progress == nullptr || progress(user, done.frames, done.bytes) == 0;
    };
  });
}

gifsnug_status gifsnug_encoder_set_pass_progress(gifsnug_encoder* encoder,
                                                 gifsnug_pass_progress_fn progress, void* user) {
  return Handle::run(encoder, [&] {
    encoder->require_unopened();
    encoder->options.encode.on_progress = [progress, user](const gifsnug::Progress& done) {
      return progress == nullptr ||
             progress(user, done.frames, done.total_frames.value_or(0), done.bytes) == 0;
    };
  });
}

gifsnug_status gifsnug_encoder_add_metadata(gifsnug_encoder* encoder, int kind,
                                            const uint8_t* bytes, size_t size) {
  return Handle::run(encoder, [&] {
    encoder->require_unopened();
    require(bytes != nullptr || size == 0, "the metadata is NULL");
    gifsnug::Metadata& metadata = encoder->options.encode.metadata;
    if (kind == GIFSNUG_METADATA_COMMENT) {
      metadata.comments.emplace_back(bytes, bytes + size);
    } else if (kind == GIFSNUG_METADATA_ICC_PROFILE) {
      metadata.icc_profile.assign(bytes, bytes + size);
    } else {
      require(kind == GIFSNUG_METADATA_XMP, "unknown kind of metadata");
      metadata.xmp = std::string(bytes, bytes + size);
    }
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

gifsnug_status gifsnug_encoder_add_indexed(gifsnug_encoder* encoder, const uint8_t* indices,
                                           uint32_t width, uint32_t height, size_t stride,
                                           const uint8_t* rgb, size_t colors, int transparent,
                                           int64_t duration_us) {
  return Handle::run(encoder, [&] {
    require(indices != nullptr, "the pixels are NULL");
    require(transparent >= -1 && transparent <= 255,
            "the transparent index must be from -1 to 255");
    const gifsnug::Palette palette = palette_of(rgb, colors);
    gifsnug::ImageView image{indices, width,  height, gifsnug::PixelFormat::indexed,
                             stride,  palette};
    if (transparent >= 0) image.transparent_index = transparent;
    encoder->running().add(image, gifsnug::Duration(duration_us));
  });
}

gifsnug_status gifsnug_encoder_finish(gifsnug_encoder* encoder) {
  return Handle::run(encoder, [&] { encoder->end_with(encoder->running().finish()); });
}

gifsnug_status gifsnug_encoder_optimize(gifsnug_encoder* encoder, const uint8_t* gif, size_t size) {
  return Handle::run(encoder, [&] {
    require(gif != nullptr || size == 0, "the GIF is NULL");
    encoder->end_with(encoder->running().optimize({gif, size}));
  });
}

double gifsnug_encoder_report(const gifsnug_encoder* encoder, int key) {
  if (encoder != nullptr && key == GIFSNUG_REPORT_ERROR_OFFSET)
    return if_known(encoder->error_offset());
  if (encoder == nullptr || !encoder->result) return -1;
  const gifsnug::Conversion& result = *encoder->result;
  const gifsnug::EncodeReport& report = result.report;
  if (!result.fits)
    return key == GIFSNUG_REPORT_SMALLEST_BYTES ? static_cast<double>(report.bytes) : -1;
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
    case GIFSNUG_REPORT_WIDTH:
      return report.width;
    case GIFSNUG_REPORT_HEIGHT:
      return report.height;
    case GIFSNUG_REPORT_FRAMES_READ:
      return report.frames_read;
    case GIFSNUG_REPORT_DURATION_US:
      return report.duration.count();
    case GIFSNUG_REPORT_QUALITY:
      return if_known(report.quality);
    case GIFSNUG_REPORT_UNCHANGED:
      return result.unchanged ? 1 : 0;
    case GIFSNUG_REPORT_DAMAGED:
      return result.damaged ? 1 : 0;
    case GIFSNUG_EDIT_WIDTH:
      return if_known(sides_to_repeat(result).first);
    case GIFSNUG_EDIT_HEIGHT:
      return if_known(sides_to_repeat(result).second);
    case GIFSNUG_EDIT_FIT_WIDTH:
      return result.edits.fit ? result.edits.fit->width : -1.0;
    case GIFSNUG_EDIT_FIT_HEIGHT:
      return result.edits.fit ? result.edits.fit->height : -1.0;
    case GIFSNUG_EDIT_PAD_WIDTH:
      return result.edits.pad ? result.edits.pad->width : -1.0;
    case GIFSNUG_EDIT_PAD_HEIGHT:
      return result.edits.pad ? result.edits.pad->height : -1.0;
    case GIFSNUG_EDIT_EVERY:
      return result.edits.every;
    case GIFSNUG_EDIT_FPS:
      return if_known(result.edits.fps);
    case GIFSNUG_EDIT_SPEED:
      return result.edits.speed;
    case GIFSNUG_EDIT_RESAMPLE:
      return result.edits.resample ? static_cast<int>(*result.edits.resample) : -1;
    default:
      return -1;
  }
}

const char* gifsnug_encoder_note(const gifsnug_encoder* encoder, size_t index, int* kind) {
  if (encoder == nullptr || !encoder->result || index >= encoder->result->notes.size())
    return nullptr;
  const gifsnug::Note& note = encoder->result->notes[index];
  if (kind != nullptr) *kind = static_cast<int>(note.kind);
  return note.message.c_str();
}

const char* gifsnug_encoder_message(const gifsnug_encoder* encoder) {
  return Handle::message(encoder);
}
