#include "io/formats/jpeg_pixels.hpp"

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <gifsnug/error.hpp>
#include <memory>
#include <new>
#include <string>
#include <vector>

#include "base/image_size.hpp"

// jpeglib.h needs <cstdio> before it, and jerror.h needs its version number.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#ifndef JCS_ALPHA_EXTENSIONS
#error "gifsnug needs libjpeg-turbo, and this is another libjpeg"
#endif

namespace gifsnug::io {
namespace {

/// libjpeg reports errors by longjmp. This turns them into exceptions.
class Libjpeg {
 public:
  explicit Libjpeg(JpegFindings& findings) : findings_(findings) {
    info_.err = jpeg_std_error(&errors_);
    info_.client_data = this;
    errors_.error_exit = on_error;
    errors_.emit_message = on_message;
  }
  Libjpeg(const Libjpeg&) = delete;
  Libjpeg& operator=(const Libjpeg&) = delete;
  ~Libjpeg() { jpeg_destroy_decompress(&info_); }

  /// Calls `steps(info)`, which an error jumps out of: it may hold nothing with a destructor.
  template <class Steps>
  void run(const Steps& steps) {
    if (setjmp(escape_) != 0) throw_error();
    steps(info_);
  }

 private:
  [[noreturn]] static void on_error(j_common_ptr info) {
    std::longjmp(static_cast<Libjpeg*>(info->client_data)->escape_, 1);
  }

  static void on_message(j_common_ptr info, int level) {
    if (level >= 0) return;  // Tracing.
    JpegFindings& findings = static_cast<Libjpeg*>(info->client_data)->findings_;
    switch (info->err->msg_code) {
      // Oddities that cost no pixel.
      case JWRN_ADOBE_XFORM:
      case JWRN_EXTRANEOUS_DATA:
      case JWRN_JFIF_MAJOR:
      case JWRN_NOT_SEQUENTIAL:
        break;
      case JWRN_BOGUS_ICC:
        findings.broken_profile = true;
        break;
      default:
        findings.data_missing = true;
    }
  }

  [[noreturn]] void throw_error() {
    std::array<char, JMSG_LENGTH_MAX> text{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&info_), text.data());
    const std::string reason = text.data();
    switch (errors_.msg_code) {
      case JERR_OUT_OF_MEMORY:
        throw std::bad_alloc();
      case JERR_BAD_PRECISION:
      case JERR_CONVERSION_NOTIMPL:
      case JERR_FRACT_SAMPLE_NOTIMPL:
      case JERR_IMAGE_TOO_BIG:
      case JERR_NOT_COMPILED:
      case JERR_SOF_UNSUPPORTED:
        throw unreadable_jpeg(reason);
      default:
        throw Error(ErrorCode::malformed, "the JPEG is damaged (" + reason + ")");
    }
  }

  JpegFindings& findings_;
  jpeg_decompress_struct info_{};
  jpeg_error_mgr errors_{};
  std::jmp_buf escape_{};
};

/// As Adobe's programs store it, and browsers read it, 255 is no ink.
void cmyk_to_rgba(Bytes& pixels) {
  for (std::size_t at = 0; at < pixels.size(); at += 4) {
    for (int c = 0; c < 3; ++c) pixels[at + c] = (pixels[at + c] * pixels[at + 3] + 127) / 255;
    pixels[at + 3] = 255;
  }
}

/// libjpeg converts no colours in a lossless JPEG, and takes components without a label for RGB or
/// CMYK. In ffmpeg's files, for one, they are neither.
bool needs_no_conversion(const jpeg_decompress_struct& info) {
  const int first = info.comp_info[0].component_id;
  const bool labelled = info.saw_Adobe_marker != 0 || first == 'R' || first == 'C';
  return info.jpeg_color_space == info.out_color_space && (labelled || info.num_components == 1);
}

/// For 8-bit lossy pictures, which libjpeg can write straight into `image`.
void read_rows(Libjpeg& libjpeg, Image& image) {
  libjpeg.run([&](jpeg_decompress_struct& info) {
    while (info.output_scanline < info.output_height) {
      JSAMPROW row = &image.rgba[std::size_t{info.output_scanline} * image.width * 4];
      jpeg_read_scanlines(&info, &row, 1);
    }
  });
}

/// For rows of 1, 3 or 4 components, with any number of bits that a Sample holds.
template <class Sample>
void read_and_scale_rows(Libjpeg& libjpeg,
                         JDIMENSION (*read)(j_decompress_ptr, Sample**, JDIMENSION), Image& image) {
  std::vector<Sample> samples(std::size_t{image.width} * 4);
  libjpeg.run([&](jpeg_decompress_struct& info) {
    const int white = (1 << info.data_precision) - 1;
    const std::size_t components = info.output_components;
    const auto scaled = [&](int sample) {
      return (std::clamp(sample, 0, white) * 255 + white / 2) / white;
    };
    for (std::uint8_t* out = image.rgba.data(); info.output_scanline < info.output_height;) {
      Sample* in = samples.data();
      read(&info, &in, 1);
      for (std::uint32_t x = 0; x < image.width; ++x, in += components) {
        for (std::size_t c = 0; c < 3; ++c) *out++ = scaled(in[components == 1 ? 0 : c]);
        *out++ = components == 4 ? scaled(in[3]) : 255;
      }
    }
  });
}

/// Before version 3, libjpeg-turbo refuses the header of all that comes here.
void read_unusual_rows(Libjpeg& libjpeg, [[maybe_unused]] int bits, Image& image) {
#if LIBJPEG_TURBO_VERSION_NUMBER >= 3000000
  if (bits > 12) return read_and_scale_rows(libjpeg, jpeg16_read_scanlines, image);
  if (bits > 8) return read_and_scale_rows(libjpeg, jpeg12_read_scanlines, image);
#endif
  read_and_scale_rows(libjpeg, jpeg_read_scanlines, image);
}

}  // namespace

Error unreadable_jpeg(const std::string& reason) {
  return {ErrorCode::unsupported,
          {ErrorReason::needs_conversion},
          "this kind of JPEG cannot be read (" + reason + "); convert it to PNG first"};
}

JpegFindings decode_jpeg_pixels(ByteSpan file, bool lossless, Image& image) {
  JpegFindings findings;
  Libjpeg libjpeg(findings);
  JOCTET* icc = nullptr;
  unsigned icc_size = 0;
  libjpeg.run([&](jpeg_decompress_struct& info) {
    jpeg_create_decompress(&info);
    jpeg_mem_src(&info, file.data(), file.size());
    jpeg_save_markers(&info, JPEG_APP0 + 2, 0xFFFF);
    jpeg_read_header(&info, TRUE);
    jpeg_read_icc_profile(&info, &icc, &icc_size);
  });
  const std::unique_ptr<JOCTET, void (*)(void*)> icc_owner(icc, std::free);
  findings.icc.assign(icc, icc + icc_size);

  libjpeg.run([&](jpeg_decompress_struct& info) {
    findings.bits = info.data_precision;
    findings.grey = info.num_components == 1;
    findings.cmyk = info.out_color_space == JCS_CMYK;
    if (info.out_color_space == JCS_UNKNOWN)
      throw unreadable_jpeg("it has " + std::to_string(info.num_components) + " components");
    if (lossless && !needs_no_conversion(info))
      throw unreadable_jpeg("it is lossless, and its colours are not labelled as RGB or CMYK");
    if (!findings.cmyk && !lossless && findings.bits == 8) info.out_color_space = JCS_EXT_RGBA;
    // The one method that gives the same values on every processor.
    info.dct_method = JDCT_ISLOW;
    jpeg_start_decompress(&info);
    set_size(image, info.output_width, info.output_height);
    // A lossy component gets its table with its first scan. All scans have been seen by now.
    for (int c = 0; !lossless && c < info.num_components; ++c) {
      findings.data_missing |= info.comp_info[c].quant_table == nullptr;
    }
  });
  lossless || findings.bits != 8 ? read_unusual_rows(libjpeg, findings.bits, image)
                                 : read_rows(libjpeg, image);
  if (findings.cmyk) cmyk_to_rgba(image.rgba);
  return findings;
}

}  // namespace gifsnug::io
