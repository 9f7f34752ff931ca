#include "driver/excerpts.hpp"

#include <algorithm>
#include <numeric>

#include "driver/in_memory.hpp"
#include "filter/filter.hpp"
#include "gif/format.hpp"

namespace gifsnug::encoding {
namespace {

/// A frame's control block and descriptor, and the ends of its pixel data.
constexpr double frame_overhead_bytes = 20;
/// A run starts freshly painted, and its end leaves no future to paint for. So the same frames take
/// about this part more within a long clip.
constexpr double run_shortfall = 0.45;

class Picked final : public filter::Filter {
 public:
  Picked(filter::Source source, const std::vector<std::size_t>& frames)
      : Filter(std::move(source)), frames_(frames) {}

  std::optional<FrameView> next_view() override {
    Rect changed;
    while (given_ < frames_.size()) {
      std::optional<FrameView> frame = source_->next_view();
      if (!frame) break;
      frame->changed = changed = united(changed, frame->changed);
      if (read_++ != frames_[given_]) continue;
      ++given_;
      // Placements lead from one frame to the next, and not across a gap.
      frame->placement.reset();
      return frame;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override { return frames_.size(); }
  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    return frames_.size();
  }

 private:
  const std::vector<std::size_t>& frames_;
  std::size_t read_ = 0;
  std::size_t given_ = 0;
};

std::vector<std::size_t> pick(const std::vector<HeldFrames::Facts>& clip,
                              const Excerpts::Plan& plan) {
  std::vector<std::size_t> frames(clip.size());
  std::iota(frames.begin(), frames.end(), 0);
  if (clip.size() <= plan.runs * plan.frames_per_run + 1) return frames;
  std::vector<double> so_far(clip.size());
  for (std::size_t i = 1; i < clip.size(); ++i) so_far[i] = so_far[i - 1] + clip[i].activity;
  frames = {0};
  for (std::size_t run = 0; run < plan.runs; ++run) {
    const double share = (static_cast<double>(run) + 0.5) / static_cast<double>(plan.runs);
    const std::size_t middle =
        std::lower_bound(so_far.begin(), so_far.end(), share * so_far.back()) - so_far.begin();
    const std::size_t first = std::min(middle - std::min(middle, plan.frames_per_run / 2),
                                       clip.size() - plan.frames_per_run);
    for (std::size_t frame = std::max(first, frames.back() + 1);
         frame < first + plan.frames_per_run; ++frame) {
      frames.push_back(frame);
    }
  }
  return frames;
}

}  // namespace

Excerpts::Excerpts(const HeldFrames& clip, const Plan& plan, const EncodeOptions& options)
    : clip_(clip),
      frames_(pick(clip.facts(), plan)),
      held_([this] { return std::make_unique<Picked>(clip_.open(), frames_); }, options) {}

Duration Excerpts::duration() const {
  Duration sum{};
  for (const HeldFrames::Facts& frame : held_.facts()) sum += frame.duration;
  return sum;
}

std::vector<Excerpts::Coded> Excerpts::frames_of(std::span<const std::uint8_t> gif) const {
  RawDecoder decoder(gif, own_file());
  std::vector<Coded> coded;
  Duration now{};
  std::size_t place = 0;
  std::size_t run = 0;
  Duration place_end = clip_.facts()[frames_[0]].duration;
  while (const FrameInfo* const frame = decoder.next()) {
    // The GIF's times are rounded to ticks.
    while (place + 1 < frames_.size() && place_end <= now + gif::tick / 2) {
      ++place;
      run += frames_[place] == frames_[place - 1] + 1 ? 0 : 1;
      place_end += clip_.facts()[frames_[place]].duration;
    }
    const std::size_t palette = frame->local_palette ? 3 * frame->palette.size() : 0;
    // Each 255 bytes of pixel data have one for their length.
    coded.push_back({frames_[place], run,
                     static_cast<double>(frame->lzw_data.size()) * 256 / 255 +
                         static_cast<double>(palette) + frame_overhead_bytes});
    now += frame->duration;
  }
  return coded;
}

double Excerpts::activity_between(std::size_t after, std::size_t last) const {
  double sum = 0;
  for (std::size_t frame = after + 1; frame <= last; ++frame) sum += clip_.facts()[frame].activity;
  return sum;
}

double Excerpts::whole_size(std::span<const std::uint8_t> gif) const {
  auto size = static_cast<double>(gif.size());
  if (frames_.size() == clip_.facts().size()) return size;
  const std::vector<Coded> coded = frames_of(gif);
  double bytes = 0;
  double activity = 0;
  for (std::size_t i = 1; i < coded.size(); ++i) {
    size -= coded[i].bytes;
    // The first frame of a run pays for the gap before it.
    if (coded[i].run != coded[i - 1].run) continue;
    bytes += coded[i].bytes;
    activity += activity_between(coded[i - 1].frame, coded[i].frame);
  }
  if (activity == 0) return static_cast<double>(gif.size());
  const double left_out =
      1 - static_cast<double>(frames_.size()) / static_cast<double>(clip_.facts().size());
  return size + (1 + run_shortfall * left_out) * bytes / activity *
                    activity_between(0, clip_.facts().size() - 1);
}

}  // namespace gifsnug::encoding
