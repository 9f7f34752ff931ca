// PNG stills, and APNG frames drawn onto their canvas.
#include "base/clock.hpp"
#include "io/formats/picture.hpp"
#include "io/formats/png_chunks.hpp"

namespace gifsnug::io {
namespace {

class PngSource final : public Picture {
 public:
  explicit PngSource(ReadContext& context)
      : context_(context),
        chunks_(context),
        header_(chunks_.header()),
        canvas_(header_.format.width, header_.format.height) {
    context.is_deep |= header_.format.bit_depth > 8;
  }

  bool next(Frame& frame) override {
    if (!find_frame()) return false;
    if (frames_read_ == 0) converting_ = context_.use_profile(header_.profile);
    if (header_.animation) {
      FrameControl control;
      const ByteSpan data = read_animation_frame(control);
      decode(data, control.placement.rect, patch_);
      frame.image = canvas_.draw(patch_, control);
      frame.duration = clock_.advance(control.seconds);
    } else {
      frame.duration = {};
      decode(chunks_.read_default_image(), whole_canvas(), frame.image);
      chunks_.read_trailer();
    }
    make_upright(frame.image, header_.orientation);
    frame.placement.reset();
    ++frames_read_;
    return true;
  }

  bool skip_frame() override {
    if (!find_frame()) return false;
    header_.animation ? chunks_.skip_frame() : chunks_.read_trailer();
    ++frames_read_;
    return true;
  }

  [[nodiscard]] std::optional<std::uint32_t> plays() const override {
    if (!header_.animation) return std::nullopt;
    return header_.animation->plays;
  }

 private:
  [[nodiscard]] Rect whole_canvas() const {
    return {0, 0, header_.format.width, header_.format.height};
  }

  void decode(ByteSpan compressed, const Rect& rect, Image& image) {
    try {
      decode_png_pixels(header_.format, rect.width, rect.height, compressed,
                        converting_ ? &context_.converter : nullptr, image);
    } catch (const Error&) {
      if (chunks_.cut_short()) context_.in.fail_truncated();
      throw;
    }
  }

  [[nodiscard]] bool at_default_image() const { return frames_read_ == 0 && header_.first_frame; }

  /// An animation's frames are those that are there, whatever its header declares.
  bool find_frame() {
    if (!header_.animation) return frames_read_ == 0;
    if (at_default_image()) return true;
    ended_ = ended_ || !chunks_.find_frame(frames_read_);
    return !ended_;
  }

  ByteSpan read_animation_frame(FrameControl& control) {
    if (!at_default_image()) return chunks_.read_frame(control);
    control = header_.first_frame.value_or(FrameControl{});
    return chunks_.read_default_image();
  }

  ReadContext& context_;
  PngChunks chunks_;
  const PngHeader& header_;
  std::uint64_t frames_read_ = 0;
  bool ended_ = false;
  bool converting_ = false;
  Clock clock_;
  AnimationCanvas canvas_;
  Image patch_;
};

}  // namespace

std::unique_ptr<Picture> open_png(ReadContext& context) {
  return std::make_unique<PngSource>(context);
}

}  // namespace gifsnug::io
