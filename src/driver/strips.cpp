#include "driver/strips.hpp"

#include "filter/filter.hpp"

namespace gifsnug::driver {
namespace {

class Stripped final : public filter::Filter {
 public:
  Stripped(filter::Source source, std::uint32_t period)
      : Filter(std::move(source)), period_(period) {}

  std::optional<FrameView> next_view() override {
    const std::optional<FrameView> frame = source_->next_view();
    if (!frame) return frame;
    const ImageView& image = frame->image;
    if (result_.empty()) result_ = {image.width, kept_above(image.height), {}};
    Rect changed = overlap(frame->changed, bounds(image));
    for (std::uint32_t y = changed.y; y < changed.y + changed.height; ++y) {
      if (kept_above(y + 1) == kept_above(y)) continue;
      std::memcpy(result_.at(changed.x, kept_above(y)), pixel_at(image, changed.x, y),
                  rgba_bytes * changed.width);
    }
    changed.height = kept_above(changed.y + changed.height) - kept_above(changed.y);
    changed.y = kept_above(changed.y);
    return FrameView{result_.view(), area(changed) == 0 ? Rect{} : changed, frame->duration};
  }

 private:
  /// The middle strip of each period is kept.
  [[nodiscard]] std::uint32_t kept_above(std::uint32_t y) const {
    const std::uint32_t cycle = period_ * strip_rows;
    const std::uint32_t first = period_ / 2 * strip_rows;
    return y / cycle * strip_rows + std::clamp(y % cycle, first, first + strip_rows) - first;
  }

  std::uint32_t period_;
  RgbaCanvas result_;
};

}  // namespace

FrameSourceFactory strips_of(const HeldFrames& clip, std::uint32_t period) {
  return [&clip, period] { return std::make_unique<Stripped>(clip.open(), period); };
}

}  // namespace gifsnug::driver
