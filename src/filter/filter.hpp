// The filters: frame sources that change the time or the shape of another's frames.
#pragma once

#include <gifsnug/error.hpp>
#include <gifsnug/filter.hpp>
#include <string>

#include "base/rgba_canvas.hpp"

namespace gifsnug::filter {

using Source = std::unique_ptr<FrameSource>;

/// A filter overrides next_view(). It passes on the changed rectangle and the placement, moved as
/// the pixels are, so that later stages work on no more than they would have without it.
class Filter : public FrameSource {
 public:
  explicit Filter(Source source) : source_(std::move(source)) {}

  bool next(Frame& frame) final { return copy_frame(next_view(), frame); }
  std::optional<FrameView> next_view() override { return source_->next_view(); }

  [[nodiscard]] std::optional<std::uint32_t> plays() const override { return source_->plays(); }
  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override {
    return source_->frame_count();
  }
  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    return source_->estimated_frame_count();
  }
  [[nodiscard]] std::optional<double> pixel_aspect() const override {
    return source_->pixel_aspect();
  }

 protected:
  Source source_;
};

[[noreturn]] inline void refuse(const std::string& message) {
  throw Error(ErrorCode::bad_option, message);
}

// transform.cpp
/// Throws for a value out of range.
void check(const Transform& changes);

// retime.cpp
Source timed(Source source, const Transform& edits);
/// `speed` is what the source has been sped up by.
Source with_frame_rate(Source source, double fps, double speed);
Source every_nth(Source source, std::uint32_t step);
Source with_held_ends(Source source, Duration first, Duration last);

// crop.cpp
Source cropped(Source source, const Rect& rect);

// turn.cpp
Source turned(Source source, int degrees, Transform::Flip flip);

// pad.cpp
Source padded(Source source, const Transform::Box& box, const Limits& limits);

// reverse.cpp
enum class Direction { back, there_and_back };
Source reversed(Source source, Direction direction, const Limits& limits);

// resize.cpp
Source resized(Source source, const Transform& changes, const Limits& limits);

}  // namespace gifsnug::filter
