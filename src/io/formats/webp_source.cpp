// WebP stills and animations, decoded by libwebp.
#include <webp/decode.h>

#include <algorithm>
#include <new>

#include "base/clock.hpp"
#include "io/formats/picture.hpp"
#include "io/formats/webp_chunks.hpp"

namespace gifsnug::io {
namespace {

void decode(const WebpFrame& frame, Image& image) {
  const auto check = [](VP8StatusCode status) {
    if (status == VP8_STATUS_OUT_OF_MEMORY) throw std::bad_alloc();
    if (status != VP8_STATUS_OK) {
      throw Error(ErrorCode::malformed, "the WebP's pixel data is damaged");
    }
  };
  WebPDecoderConfig config;
  if (WebPInitDecoderConfig(&config) == 0) {
    throw Error(ErrorCode::unsupported, "this libwebp is not the one that gifsnug was built for");
  }
  check(WebPGetFeatures(frame.chunks.data(), frame.chunks.size(), &config.input));
  const Rect& rect = frame.control.placement.rect;
  if (std::cmp_not_equal(config.input.width, rect.width) ||
      std::cmp_not_equal(config.input.height, rect.height)) {
    throw Error(ErrorCode::malformed,
                "the WebP is damaged: its pixels do not have the size that its header gives");
  }
  set_size(image, rect.width, rect.height);
  config.output.colorspace = MODE_RGBA;
  config.output.is_external_memory = 1;
  config.output.u.RGBA = {image.rgba.data(), config.input.width * 4, image.rgba.size()};
  check(WebPDecode(frame.chunks.data(), frame.chunks.size(), &config));
}

/// WebP has no grey format, so converters store a grey picture as colour and keep its grey profile.
bool looks_grey(const Image& image) {
  // Lossy coding leaves a little colour in grey.
  constexpr int most_tint = 8;
  for (std::size_t at = 0; at < image.rgba.size(); at += 4) {
    const auto [low, high] = std::minmax({image.rgba[at], image.rgba[at + 1], image.rgba[at + 2]});
    if (high - low > most_tint && image.rgba[at + 3] != 0) return false;
  }
  return true;
}

class WebpSource final : public Picture {
 public:
  explicit WebpSource(ReadContext& context)
      : context_(context), file_(read_webp_chunks(context)), canvas_(file_.width, file_.height) {}

  bool next(Frame& frame) override {
    if (frames_read_ == file_.frames.size()) return false;
    const WebpFrame stored = std::move(file_.frames[frames_read_++]);
    Image& pixels = file_.plays ? patch_ : frame.image;
    decode(stored, pixels);
    if (frames_read_ == 1 && !file_.icc.empty()) {
      converting_ =
          context_.use_profile({.icc = std::move(file_.icc), .grey_pixels = looks_grey(pixels)});
    }
    if (converting_) context_.converter.convert(pixels.rgba);
    frame.duration = {};
    if (file_.plays) {
      frame.image = canvas_.draw(patch_, stored.control);
      frame.duration = clock_.advance(stored.control.seconds);
    }
    make_upright(frame.image, file_.orientation);
    frame.placement.reset();
    return true;
  }

  bool skip_frame() override {
    if (frames_read_ == file_.frames.size()) return false;
    ++frames_read_;
    return true;
  }

  [[nodiscard]] std::optional<std::uint32_t> plays() const override { return file_.plays; }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override {
    return context_.in.at_end() ? std::optional(file_.frames.size()) : std::nullopt;
  }

 private:
  ReadContext& context_;
  WebpFile file_;
  AnimationCanvas canvas_;
  std::size_t frames_read_ = 0;
  bool converting_ = false;
  Clock clock_;
  Image patch_;
};

}  // namespace

std::unique_ptr<Picture> open_webp(ReadContext& context) {
  return std::make_unique<WebpSource>(context);
}

}  // namespace gifsnug::io
