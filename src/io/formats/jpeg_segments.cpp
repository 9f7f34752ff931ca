#include "io/formats/jpeg_segments.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

#include "io/formats/jpeg_pixels.hpp"

namespace gifsnug::io {
namespace {

using namespace std::string_view_literals;

enum Marker : std::uint8_t {
  first_frame_kind = 0xC0,
  lossless_frame = 0xC3,
  huffman_tables = 0xC4,
  first_arithmetic_frame = 0xC9,
  lossless_arithmetic_frame = 0xCB,
  arithmetic_tables = 0xCC,
  last_frame_kind = 0xCF,
  first_restart = 0xD0,
  start_of_image = 0xD8,
  end_of_image = 0xD9,
  start_of_scan = 0xDA,
  hierarchy_header = 0xDE,
  first_metadata = 0xE0,
  exif_or_xmp = 0xE1,
  multi_picture = 0xE2,
  jpeg_ls_frame = 0xF7,
  prefix = 0xFF,
};

/// Each scan is a pass over the whole picture, however short it is. Encoders write about ten.
constexpr std::uint64_t scans_at_any_size = 100;
/// More are read while their passes together cover no more pixels than this: about a second.
constexpr std::uint64_t max_scanned_pixels = 1'000'000'000;
/// With Huffman codes, a block of 8 × 8 samples takes at least a bit, and some component has a
/// sample for every four pixels or fewer.
constexpr std::uint64_t max_pixels_per_byte = 8 * 64 * 4;
/// NumberOfImages, which only the first picture of a Multi-Picture file has.
constexpr std::uint32_t picture_count_tag = 0xB001;

/// The text from the start of each value of `property`, which may be an attribute or an element.
std::vector<std::string_view> xmp_values(std::string_view xmp, std::string_view property) {
  std::vector<std::string_view> values;
  for (auto at = xmp.find(property); at != xmp.npos; at = xmp.find(property, at + 1)) {
    const std::size_t start = xmp.find_first_not_of(" \t\r\n=\"'>", at + property.size());
    if (start != xmp.npos) values.push_back(xmp.substr(start));
  }
  return values;
}

class JpegWalker {
 public:
  JpegWalker(ReadContext& context, Bytes* file)
      : context_(context), in_(context.in), file_(file), start_(in_.position()) {
    pass(2);
  }

  JpegFacts read_header() {
    while (scans_ == 0 && read_segment()) {
    }
    return facts_;
  }

  JpegFacts read_all() {
    while (read_segment()) {
    }
    const bool hollow = !arithmetic_ && pixels() / max_pixels_per_byte > in_.position() - start_;
    if (!has_pixel_data_ || hollow) {
      if (facts_.cut_short && in_.at_end()) in_.fail_truncated();
      fail(hollow ? "it has far too little pixel data for its size" : "it has no pixel data");
    }
    if (facts_.cut_short && file_ != nullptr) file_->insert(file_->end(), {prefix, end_of_image});
    return facts_;
  }

 private:
  [[noreturn]] void fail(const std::string& fault) const {
    context_.fail("the JPEG is damaged: " + fault);
  }

  [[nodiscard]] std::uint64_t pixels() const { return std::uint64_t{facts_.width} * facts_.height; }

  ByteSpan pass(std::size_t count) {
    const ByteSpan bytes = in_.take(count);
    if (file_ != nullptr) append(*file_, bytes);
    return bytes;
  }

  /// Passes coded data and stray bytes, and stops before a marker that starts a segment or ends
  /// the picture. Nothing if the picture breaks off.
  std::optional<std::uint8_t> find_marker() {
    for (;;) {
      const ByteSpan ahead = in_.peek_some();
      const std::size_t plain = std::min(as_text(ahead).find('\xFF'), ahead.size());
      has_pixel_data_ |= scans_ > 0 && plain > 0;
      pass(plain);
      const ByteSpan pair = in_.peek(2);
      if (pair.size() < 2) return std::nullopt;
      if (pair[0] != prefix) continue;
      const std::uint8_t marker = pair[1];
      if (marker == start_of_image && has_text(in_.peek(3), 2, "\xFF")) return std::nullopt;
      const bool stands_alone =
          marker < first_frame_kind || (marker >= first_restart && marker <= start_of_image);
      if (marker != prefix && !stands_alone) return marker;
      pass(1);
    }
  }

  /// False at the end.
  bool read_segment() {
    const std::optional<std::uint8_t> marker = find_marker();
    if (marker == end_of_image) {
      pass(2);
      return false;
    }
    constexpr std::size_t lead = 4;
    const ByteSpan start = in_.peek(lead);
    const std::size_t size =
        start.size() < lead ? lead : std::max<std::size_t>(2 + be16(start, 2), lead);
    if (!marker || in_.peek(size).size() < size) {
      facts_.cut_short = true;
      if (marker || in_.peek(2).size() < 2) in_.skip(in_.peek(size).size());
      return false;
    }
    const ByteSpan data = pass(size).subspan(lead);
    if (*marker == start_of_scan) {
      count_scan();
    } else if (facts_.width == 0 && *marker == hierarchy_header) {
      throw unreadable_jpeg("it is hierarchical");
    } else if (facts_.width == 0 && *marker == jpeg_ls_frame) {
      throw unreadable_jpeg("it is JPEG-LS");
    } else if (*marker >= first_metadata) {
      read_metadata(*marker, data);
    } else if (*marker <= last_frame_kind && *marker != huffman_tables &&
               *marker != arithmetic_tables) {
      read_frame_header(*marker, data);
    }
    return true;
  }

  void read_frame_header(std::uint8_t marker, ByteSpan data) {
    if (facts_.width != 0) return;  // libjpeg judges a second one.
    if (data.size() < 6) fail("its frame header is too short");
    facts_.width = be16(data, 3);
    facts_.height = be16(data, 1);
    if (facts_.height == 0 && facts_.width != 0)
      throw unreadable_jpeg("its header leaves the height open");
    if (marker == lossless_arithmetic_frame)
      throw unreadable_jpeg("it is lossless with arithmetic coding");
    facts_.lossless = marker == lossless_frame;
    context_.expect_frames(1, facts_.width, facts_.height);
    arithmetic_ = marker >= first_arithmetic_frame;
  }

  void count_scan() {
    if (++scans_ <= scans_at_any_size || scans_ * pixels() <= max_scanned_pixels) return;
    throw Error(ErrorCode::unsupported, {ErrorReason::needs_conversion},
                "a JPEG of this size with more than " + std::to_string(scans_ - 1) +
                    " scans cannot be read; convert it to PNG first");
  }

  void read_metadata(std::uint8_t marker, ByteSpan data) {
    context_.budget.add_metadata(data.size(), in_.position());
    std::uint32_t pictures = 0;
    if (marker == exif_or_xmp && has_text(data, 0, "Exif\0"sv)) {
      if (!facts_.orientation) facts_.orientation = exif_orientation(data);
    } else if (marker == exif_or_xmp) {
      pictures = read_item_list(as_text(data));
    } else if (marker == multi_picture && has_text(data, 0, "MPF\0"sv)) {
      facts_.multi_picture = true;
      pictures = tiff_number(data.subspan(4), picture_count_tag).value_or(0);
    }
    if (pictures > 1) facts_.attachments = std::max(facts_.attachments, pictures - 1);
  }

  /// Android lists the parts of a file in XMP. Returns how many are JPEGs, the main one among them.
  std::uint32_t read_item_list(std::string_view xmp) {
    std::uint32_t jpegs = 0;
    for (const std::string_view type : xmp_values(xmp, "Item:Mime")) {
      if (type.starts_with("image/jpeg")) ++jpegs;
      if (type.starts_with("image/png")) facts_.other_attachments.insert(Format::png);
      if (type.starts_with("image/webp")) facts_.other_attachments.insert(Format::webp);
    }
    for (const std::string_view digits : xmp_values(xmp, "Item:Length")) {
      std::uint64_t length = 0;
      std::from_chars(digits.data(), digits.data() + digits.size(), length);
      facts_.attachment_lengths.insert(length);
    }
    return jpegs;
  }

  ReadContext& context_;
  ByteReader& in_;
  Bytes* file_;
  std::uint64_t start_;
  JpegFacts facts_;
  std::uint64_t scans_ = 0;
  bool arithmetic_ = false;
  bool has_pixel_data_ = false;
};

}  // namespace

JpegFacts read_jpeg_segments(ReadContext& context, Bytes* file) {
  return JpegWalker(context, file).read_all();
}

JpegFacts read_jpeg_header(ReadContext& context) {
  return JpegWalker(context, nullptr).read_header();
}

}  // namespace gifsnug::io
