#include "io/formats/webp_chunks.hpp"

#include <webp/decode.h>

#include <algorithm>
#include <array>

#include "io/formats/look_ahead.hpp"

namespace gifsnug::io {
namespace {

constexpr std::size_t chunk_header_size = 8;
constexpr std::size_t file_header_size = 12;
/// A chunk's header, and enough of either kind of pixel data to hold its size.
constexpr std::size_t size_prefix = 32;
/// In a VP8X chunk.
constexpr std::uint8_t animation_flag = 0x02;
constexpr std::uint8_t exif_flag = 0x08;
constexpr std::uint8_t alpha_flag = 0x10;
constexpr std::uint8_t profile_flag = 0x20;
/// In an ANMF chunk.
constexpr std::uint8_t dispose_flag = 1;
constexpr std::uint8_t replace_flag = 2;

std::uint32_t le24(ByteSpan bytes, std::size_t at) { return bytes[at + 2] << 16 | le16(bytes, at); }

bool starts_with_chunk(ByteSpan bytes) {
  constexpr std::array names{"VP8X", "VP8 ", "VP8L", "ALPH", "ANIM",
                             "ANMF", "ICCP", "EXIF", "XMP "};
  return std::any_of(names.begin(), names.end(),
                     [&](const char* name) { return has_text(bytes, 0, name); });
}

class WebpWalker {
 public:
  explicit WebpWalker(ReadContext& context)
      : context_(context), in_(context.in), start_(in_.position()) {}

  WebpFile read() {
    const std::uint64_t declared = le32(in_.take(file_header_size), 4);
    // Frames past the declared end are still frames.
    while (size() < declared || has_text(in_.peek(4), 0, "ANMF") ||
           (declared == 0 && starts_with_chunk(in_.peek(4)))) {
      if (declared != 0 && lacks_only_metadata()) break;
      read_chunk();
    }
    if (file_.frames.empty()) fail("it has no pixel data");
    if (declared == 0) {
      read_late_size();
    } else if (size() > declared + 1) {
      context_.tolerate("the WebP is longer than its header says", "all of it is read");
    }
    return std::move(file_);
  }

 private:
  [[noreturn]] void fail(const std::string& fault) const {
    context_.fail("the WebP is damaged: " + fault);
  }

  /// As the header counts it.
  [[nodiscard]] std::uint64_t size() const { return in_.position() - start_ - chunk_header_size; }

  bool lacks_only_metadata() {
    if (file_.plays || file_.frames.empty() || !in_.at_end()) return false;
    if (context_.options.strict) in_.fail_truncated();
    context_.tolerate("the WebP's end is missing", "all of its pixels are there");
    return true;
  }

  /// On a pipe, ffmpeg cannot go back to fill in the size. Older versions write it after the last
  /// chunk, and newer ones leave it out.
  void read_late_size() {
    const ByteSpan rest = in_.peek(4);
    if (rest.size() == 4 && le32(rest, 0) == size()) return in_.skip(4);
    if (in_.at_end() || at_picture(in_)) return;
    context_.tolerate("the WebP does not say how long it is", "frames may be missing at its end");
  }

  void read_chunk() {
    const std::string name(as_text(in_.peek(4)));
    if (name == "VP8 " || name == "VP8L" || name == "ALPH") return read_still_data(name);
    const std::uint32_t length = le32(in_.take(chunk_header_size), 4);
    if (name == "ANMF") {
      read_frame(length);
    } else {
      context_.budget.add_metadata(length, in_.position());
      Bytes data;
      in_.append_to(data, length);
      use(name, std::move(data));
    }
    skip_pad_byte(length);
  }

  /// Some writers leave out the last one.
  void skip_pad_byte(std::uint32_t length) {
    if (length % 2 != 0 && !in_.at_end()) in_.skip(1);
  }

  void use(const std::string& name, Bytes data) {
    if (name == "VP8X") {
      if (data.size() < 10 || file_.width != 0) fail("its header (VP8X chunk) is wrong");
      set_canvas(le24(data, 4) + 1, le24(data, 7) + 1);
      announced_ = data[0];
    } else if (name == "ANIM" && !file_.plays && file_.frames.empty()) {
      if (data.size() < 6) fail("its ANIM chunk is wrong");
      file_.plays = le16(data, 4);
    } else if (name == "ICCP" && file_.icc.empty() && is_announced(name, profile_flag)) {
      file_.icc = std::move(data);
    } else if (name == "EXIF" && !std::exchange(has_exif_, true) && is_announced(name, exif_flag)) {
      file_.orientation = exif_orientation(data);
    }
  }

  /// libwebp's own reader, which browsers use, ignores a chunk whose flag is not set.
  [[nodiscard]] bool is_announced(const std::string& name, std::uint8_t flag) const {
    if ((announced_ & flag) != 0) return true;
    context_.warn({ErrorCode::malformed, "the WebP's header does not announce its " + name +
                                             " chunk; it is ignored, as in browsers"});
    return false;
  }

  void set_canvas(std::uint32_t width, std::uint32_t height) {
    context_.expect_frames(1, width, height);
    file_.width = width;
    file_.height = height;
  }

  void read_still_data(const std::string& name) {
    if ((announced_ & animation_flag) == 0) file_.plays.reset();
    if (file_.plays || !file_.frames.empty()) fail("it has pixel data outside its frames");
    const ByteSpan start = in_.peek(size_prefix);
    int width = 0;
    int height = 0;
    if (file_.width == 0 && WebPGetInfo(start.data(), start.size(), &width, &height) != 0) {
      set_canvas(width, height);
    }
    const ByteSpan header = in_.take(chunk_header_size);
    const std::uint32_t length = le32(header, 4);
    // Lossless pixels have their own alpha.
    if (name != "VP8 ") still_.clear();
    append(still_, header);
    in_.append_to(still_, length);
    still_.resize(still_.size() + length % 2);
    skip_pad_byte(length);
    if (file_.width == 0) fail("its size cannot be read");
    if (name != "ALPH") {
      file_.frames.push_back({{{{0, 0, file_.width, file_.height}}}, std::exchange(still_, {})});
    } else if (!is_announced(name, alpha_flag)) {
      still_.clear();
    }
  }

  void read_frame(std::uint32_t length) {
    constexpr std::size_t control_size = 16;
    if (!file_.plays || file_.width == 0) fail("a frame comes before the animation's header");
    if (length < control_size) fail("a frame's header is too short");
    context_.expect_frames(file_.frames.size() + 1, file_.width, file_.height);
    const ByteSpan data = in_.take(control_size);
    const Rect rect{2 * le24(data, 0), 2 * le24(data, 3), le24(data, 6) + 1, le24(data, 9) + 1};
    if (rect.x + rect.width > file_.width || rect.y + rect.height > file_.height) {
      fail("a frame reaches outside the canvas");
    }
    // Browsers clear to transparent, and not to the file's background colour.
    const Disposal disposal = (data[15] & dispose_flag) != 0 ? Disposal::clear : Disposal::keep;
    file_.frames.push_back({{{rect, disposal},
                             seconds_on_show(le24(data, 12), 1000),
                             (data[15] & replace_flag) == 0}});
    in_.append_to(file_.frames.back().chunks, length - control_size);
  }

  ReadContext& context_;
  ByteReader& in_;
  std::uint64_t start_;
  WebpFile file_;
  /// The flags of the VP8X chunk.
  std::uint8_t announced_ = 0;
  bool has_exif_ = false;
  Bytes still_;
};

}  // namespace

WebpFile read_webp_chunks(ReadContext& context) { return WebpWalker(context).read(); }

}  // namespace gifsnug::io
