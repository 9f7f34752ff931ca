// YUV4MPEG2: a line of parameters, then "FRAME" lines that are each followed by raw planes.
#include <algorithm>
#include <charconv>

#include "base/clock.hpp"
#include "filter/geometry.hpp"
#include "io/formats/read_context.hpp"
#include "io/video/yuv.hpp"

namespace gifsnug::io {
namespace {

/// Real header lines have about 80 characters.
constexpr std::size_t max_line_length = 4096;
/// The longest frame of an APNG. Much longer ones would overflow a sum of durations.
constexpr double max_frame_seconds = 65535;
constexpr std::string_view frame_line = "FRAME\n";

class Y4mSource final : public FrameSource {
 public:
  explicit Y4mSource(ReadContext& context) : context_(context) {
    const std::string header = read_line();
    for (std::size_t at = header.find(' '); at != std::string::npos;) {
      const std::size_t start = at + 1;
      at = header.find(' ', start);
      read_parameter(std::string_view(header).substr(start, at - start));
    }
    // ffmpeg writes grey at full range, and does not always say so.
    format_.full_range = full_range_.value_or(!format_.has_chroma);
    format_.matrix = context.options.matrix.value_or(assumed_matrix(format_.width, format_.height));
    context.is_deep = format_.bits > 8;
    context.expect_frames(1, format_.width, format_.height);
    if (context.in.at_end()) {
      throw Error(ErrorCode::truncated, "the Y4M stream has no frames", context.in.position());
    }
    count_frames();
  }

  bool next(Frame& frame) override {
    if (context_.in.at_end()) return false;
    if (!read_line().starts_with("FRAME")) fail("a frame does not start where the header says");
    planes_.clear();
    context_.in.append_to(planes_, format_.frame_bytes());
    context_.count_frame(format_.width, format_.height);
    yuv_to_rgba(format_, planes_, frame.image);
    frame.duration = frame_seconds_ > 0 ? clock_.advance(frame_seconds_) : Duration{};
    frame.placement.reset();
    return true;
  }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override { return frames_; }

  [[nodiscard]] Size shown() const {
    return shown_size({format_.width, format_.height}, pixel_aspect_ > 0 ? pixel_aspect_ : 1);
  }
  [[nodiscard]] bool has_square_pixels() const { return shown().width == format_.width; }

 private:
  [[noreturn]] void fail(const std::string& fault) const {
    context_.fail("the Y4M stream is damaged: " + fault);
  }

  std::string read_line() {
    std::string line;
    for (std::uint8_t c = context_.in.byte(); c != '\n'; c = context_.in.byte()) {
      if (line.size() == max_line_length) fail("a header line does not end");
      line += static_cast<char>(c);
    }
    return line;
  }

  [[nodiscard]] std::uint32_t number(std::string_view text) const {
    std::uint32_t value = 0;
    const auto result = std::from_chars(text.data(), text.data() + text.size(), value);
    if (result.ec != std::errc{} || result.ptr != text.data() + text.size()) {
      fail("its size, frame rate or pixel aspect is not a number");
    }
    return value;
  }

  void read_parameter(std::string_view parameter) {
    if (parameter.empty()) return;
    const std::string_view value = parameter.substr(1);
    if (parameter[0] == 'W') format_.width = number(value);
    if (parameter[0] == 'H') format_.height = number(value);
    if (parameter[0] == 'F') read_rate(value);
    if (parameter[0] == 'A') pixel_aspect_ = ratio(value);
    if (parameter[0] == 'C') read_sampling(value);
    if (parameter.starts_with("XCOLORRANGE=")) full_range_ = parameter.ends_with("=FULL");
  }

  /// "0:0" stands for unknown, and gives 0.
  [[nodiscard]] double ratio(std::string_view text) const {
    const std::size_t colon = text.find(':');
    const double above = number(text.substr(0, colon));
    const double below = colon == text.npos ? 1 : number(text.substr(colon + 1));
    return below > 0 ? above / below : 0;
  }

  void read_rate(std::string_view text) {
    const double rate = ratio(text);
    frame_seconds_ = rate > 0 ? 1 / rate : 0;
    if (frame_seconds_ > max_frame_seconds) fail("its frame rate is impossibly low");
  }

  /// A layout and then its variant, as in "420mpeg2", "422p10", "444alpha" and "mono16".
  void read_sampling(std::string_view name) {
    const std::string_view layout = name.substr(0, name.starts_with("mono") ? 4 : 3);
    const std::string_view variant = name.substr(layout.size());
    format_.has_chroma = layout != "mono";
    format_.has_alpha = name == "444alpha";
    format_.chroma_step = layout == "444" ? 1 : layout == "411" ? 4 : 2;
    format_.half_height_chroma = layout == "420";
    format_.centered_chroma = name == "420jpeg" || name == "420";
    format_.bits = 8;
    for (int bits = 9; bits <= 16; ++bits) {
      if (variant == std::string(format_.has_chroma ? "p" : "").append(std::to_string(bits)))
        format_.bits = bits;
    }
    const bool known_layout =
        layout == "420" || layout == "422" || format_.chroma_step != 2 || !format_.has_chroma;
    const bool known_variant = variant.empty() || format_.bits > 8 || format_.has_alpha ||
                               name == "420jpeg" || name == "420mpeg2" || name == "420paldv";
    if (!known_layout || !known_variant) {
      throw Error(ErrorCode::unsupported, "Y4M in the pixel format " +
                                              std::string(name.substr(0, 16)) +
                                              " cannot be read; write it as 4:2:0, 4:2:2 or 4:4:4");
    }
  }

  /// From the file's size. Frame lines may carry parameters, and then it is not known.
  void count_frames() {
    const auto size = context_.in.file().size;
    if (!size || !has_text(context_.in.peek(frame_line.size()), 0, frame_line)) return;
    const std::uint64_t rest = *size - std::min(*size, context_.in.position());
    const std::uint64_t each = frame_line.size() + format_.frame_bytes();
    context_.expect_frames(rest / each, format_.width, format_.height);
    if (rest % each == 0) frames_ = rest / each;
  }

  ReadContext& context_;
  YuvFormat format_;
  std::optional<bool> full_range_;
  double pixel_aspect_ = 0;
  double frame_seconds_ = 0;
  std::optional<std::uint64_t> frames_;
  Clock clock_;
  Bytes planes_;
};

}  // namespace

std::unique_ptr<FrameSource> open_y4m(ReadContext& context) {
  auto source = std::make_unique<Y4mSource>(context);
  if (source->has_square_pixels()) return source;
  // Browsers ignore a GIF's own pixel aspect.
  const Size shown = source->shown();
  return transform(
      std::move(source),
      {.width = shown.width, .height = shown.height, .resample = Transform::Resample::smooth},
      context.options.limits);
}

}  // namespace gifsnug::io
