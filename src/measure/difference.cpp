#include <gifsnug/measure.hpp>
#include <string>

#include "color/flatten.hpp"
#include "gif/format.hpp"
#include "measure/error_sum.hpp"

namespace gifsnug {
namespace {

class Comparison {
 public:
  explicit Comparison(const DifferenceOptions& options) {
    if (!(options.threshold >= 0)) {
      throw Error(ErrorCode::bad_option, "the threshold must not be negative");
    }
    limit_ = squared_limit(options.threshold);
  }

  void add(const Plane<Pixel>& a, const Plane<Pixel>& b, Duration time) {
    if (a.bounds() != b.bounds()) {
      throw Error(ErrorCode::bad_option, "the sizes differ: " + size_of(a) + " and " + size_of(b));
    }
    for (std::uint32_t y = 0; y < a.height(); ++y) {
      const double worst_before = sum_.worst_distance();
      sum_.add(a.row(y), b.row(y), a.width(), limit_);
      if (sum_.worst_distance() == worst_before) continue;
      result_.worst_x = find_worst(a.row(y), b.row(y));
      result_.worst_y = y;
      result_.worst_time = time;
    }
    ++result_.frames_compared;
  }

  Difference finish() {
    result_.worst_distance = sum_.worst_distance();
    result_.psnr = sum_.psnr();
    result_.pixels_past = sum_.past_limit + sum_.mismatched;
    result_.transparency_mismatches = sum_.mismatched;
    return result_;
  }

 private:
  static std::string size_of(const Plane<Pixel>& plane) {
    return std::to_string(plane.width()) + " x " + std::to_string(plane.height());
  }

  /// These rows must hold the worst pixel so far.
  std::uint32_t find_worst(const Pixel* a, const Pixel* b) const {
    for (std::uint32_t x = 0;; ++x) {
      ErrorSum one;
      one.add(a + x, b + x, 1, limit_);
      if (one.worst_distance() == sum_.worst_distance()) return x;
    }
  }

  int limit_ = 0;
  ErrorSum sum_;
  Difference result_;
};

/// One side's frame on show, and when it starts and ends.
class Playback {
 public:
  Playback(FrameSource& source, const AlphaOptions& alpha) : source_(source), alpha_(alpha) {
    advance();
    if (ended) throw Error(ErrorCode::bad_option, "there are no frames to compare");
  }

  void advance() {
    ended = !source_.next(frame_);
    if (ended) return;
    shown = flatten(checked_view(frame_), alpha_);
    start = end;
    end += frame_.duration > Duration::zero() ? frame_.duration : gif::tick * gif::default_delay;
  }

  Plane<Pixel> shown;
  Duration start{};
  Duration end{};
  bool ended = false;

 private:
  FrameSource& source_;
  AlphaOptions alpha_;
  Frame frame_;
};

}  // namespace

Difference difference(FrameSource& a, FrameSource& b, const DifferenceOptions& options) {
  Comparison comparison(options);
  Playback left(a, options.alpha);
  Playback right(b, options.alpha);
  while (!left.ended || !right.ended) {
    comparison.add(left.shown, right.shown, std::max(left.start, right.start));
    // Frames that end within the rounding of a delay end together.
    const Duration lead = left.end - right.end;
    const bool left_ends = !left.ended && (right.ended || lead <= gif::tick / 2);
    const bool right_ends = !right.ended && (left.ended || -lead <= gif::tick / 2);
    if (left_ends) left.advance();
    if (right_ends) right.advance();
    // A side that has just run out shows nothing new; the other moves on before the next pair.
    if (left_ends && left.ended && !right_ends && !right.ended) right.advance();
    if (right_ends && right.ended && !left_ends && !left.ended) left.advance();
  }
  Difference result = comparison.finish();
  result.duration_a = left.end;
  result.duration_b = right.end;
  return result;
}

Difference difference(const ImageView& a, const ImageView& b, const DifferenceOptions& options) {
  Comparison comparison(options);
  comparison.add(flatten(a, options.alpha), flatten(b, options.alpha), {});
  return comparison.finish();
}

}  // namespace gifsnug
