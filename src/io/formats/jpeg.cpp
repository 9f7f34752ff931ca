// A JPEG, without the further pictures that cameras attach to it.
#include "io/formats/file_kind.hpp"
#include "io/formats/jpeg_pixels.hpp"
#include "io/formats/jpeg_segments.hpp"
#include "io/formats/look_ahead.hpp"
#include "io/formats/picture.hpp"

namespace gifsnug::io {
namespace {

class Jpeg final : public Still {
 public:
  explicit Jpeg(ReadContext& context) : context_(context) {}

  [[nodiscard]] bool is_photo() const override {
    return facts_.orientation || facts_.has_attachments();
  }

 private:
  void read(Image* image) override {
    Bytes file;
    facts_ = read_jpeg_segments(context_, image != nullptr ? &file : nullptr);
    if (image != nullptr) decode(file, *image);
    if (is_photo()) skip_attachments();
  }

  void decode(ByteSpan file, Image& image) const {
    if (facts_.cut_short && context_.options.strict && context_.in.at_end()) {
      context_.in.fail_truncated();
    }
    JpegFindings findings = decode_jpeg_pixels(file, facts_.lossless, image);
    context_.is_deep |= findings.bits > 8;
    if (facts_.cut_short) {
      context_.tolerate("the JPEG is cut short", "what arrived is shown");
    } else if (findings.data_missing) {
      context_.tolerate("some of the JPEG's pixel data is missing or damaged", "the rest is shown");
    }
    if (context_.honors_color_tags()) convert_colors(findings, image);
    make_upright(image, facts_.orientation.value_or(Orientation{}));
  }

  void convert_colors(JpegFindings& findings, Image& image) const {
    if (findings.broken_profile) return context_.tolerate_broken_profile();
    if (findings.icc.empty()) return;
    if (findings.cmyk) {
      return context_.warn(Error(ErrorCode::unsupported,
                                 "the CMYK colour profile is not applied; for colours as in "
                                 "print, convert the picture to sRGB first"));
    }
    if (context_.use_profile({.icc = std::move(findings.icc), .grey_pixels = findings.grey})) {
      context_.converter.convert(image.rgba);
    }
  }

  [[nodiscard]] bool fits_within(const JpegFacts& next) const {
    return next.width <= facts_.width && next.height <= facts_.height;
  }

  [[nodiscard]] bool is_smaller(const JpegFacts& next) const {
    return fits_within(next) && (next.width < facts_.width || next.height < facts_.height);
  }

  /// Editors drop attachments and keep the list of them, so the next JPEG has a say too.
  [[nodiscard]] bool is_listed_attachment(const JpegFacts& next) const {
    return !next.has_attachments() &&
           (next.multi_picture || is_smaller(next) || (fits_within(next) && !next.orientation));
  }

  /// Older cameras attach one small preview without a list.
  [[nodiscard]] bool could_be_preview(const JpegFacts& next) const {
    return next.width != 0 && !next.has_attachments() && !next.orientation && is_smaller(next);
  }

  /// Whether the JPEG that `reader` has passed is followed by a picture that is no photo, and so is
  /// one of a row of frames.
  static bool has_frame_after(ReadContext& reader) {
    skip_padding(reader.in);
    const FileKind kind = identify(reader.in);
    if (kind.format != Format::jpeg) return kind.is_picture();
    return !read_jpeg_header(reader).orientation;
  }

  /// Nothing of an attachment is decoded, so the limits on pixels are not for it.
  [[nodiscard]] ReadContext reader_ahead() const {
    return {look_ahead(context_.in),
            {{.max_metadata_bytes = context_.options.limits.max_metadata_bytes}},
            context_.converter};
  }

  Format next_format() {
    skip_padding(context_.in);
    return identify(context_.in).format;
  }

  bool skip_listed_jpeg() {
    ReadContext header = reader_ahead();
    ReadContext whole = reader_ahead();
    bool looks_attached = false;
    try {
      looks_attached = is_listed_attachment(read_jpeg_header(header));
      read_jpeg_segments(whole, nullptr);
      // An unedited copy looks like a photo of its own, and only its length tells it.
      if (!looks_attached && !facts_.attachment_lengths.contains(whole.in.position())) return false;
    } catch (const Error&) {
      // Damage to an attachment does the photo no harm. Any other is reported as a frame's.
      if (!looks_attached) return false;
    }
    context_.in.skip(whole.in.position());
    return true;
  }

  void skip_png_or_webp(Format format) {
    ReadContext whole = reader_ahead();
    try {
      const auto picture = format == Format::png ? open_png(whole) : open_webp(whole);
      while (picture->skip_frame()) {
      }
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): damage there does the photo no harm.
    }
    context_.in.skip(whole.in.position());
  }

  /// A small frame looks just the same, so this is not done in silence.
  void skip_preview() {
    ReadContext header = reader_ahead();
    ReadContext whole = reader_ahead();
    std::uint64_t length = 0;
    try {
      if (!could_be_preview(read_jpeg_header(header))) return;
      read_jpeg_segments(whole, nullptr);
      length = whole.in.position();
      if (has_frame_after(whole)) return;
    } catch (const Error&) {
      if (whole.in.position() == 0) return;
      if (length == 0) length = whole.in.position();
    }
    context_.warn({ErrorCode::unsupported,
                   "a smaller JPEG after a photo is taken for its preview, and left out; if it is "
                   "a frame, name the pictures as separate files"});
    context_.in.skip(length);
  }

  void skip_attachments() {
    std::uint32_t jpegs_left = facts_.attachments;
    std::multiset<Format> others_left = facts_.other_attachments;
    for (;;) {
      const Format format = next_format();
      if (format == Format::jpeg) {
        if (jpegs_left-- == 0) return skip_preview();
        if (!skip_listed_jpeg()) return;
      } else {
        if (others_left.extract(format).empty()) return;
        skip_png_or_webp(format);
      }
    }
  }

  ReadContext& context_;
  JpegFacts facts_;
};

}  // namespace

std::unique_ptr<Picture> open_jpeg(ReadContext& context) { return std::make_unique<Jpeg>(context); }

}  // namespace gifsnug::io
