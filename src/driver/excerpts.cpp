#include "driver/excerpts.hpp"

#include <algorithm>
#include <numeric>

#include "filter/filter.hpp"
#include "gif/format.hpp"

namespace gifsnug::driver {
namespace {

/// Runs are long enough to keep two frames when three in four are dropped.
constexpr std::size_t runs = 3;
constexpr std::size_t frames_per_run = 8;
/// A frame's control block and descriptor, and the ends of its pixel data.
constexpr double frame_overhead_bytes = 20;
/// A run starts freshly painted, and its end leaves no future to paint for. So the same frames take
/// about this part more within a long clip.
constexpr double run_shortfall = 0.45;

class Picked final : public filter::Filter {
 public:
  Picked(const HeldFrames& clip, const std::vector<std::size_t>& picks)
      : Filter(clip.open()), clip_(clip.shown()), picks_(picks) {}

  std::optional<FrameView> next_view() override {
    Rect changed;
    while (given_ < picks_.size()) {
      const std::optional<FrameView> frame = source_->next_view();
      if (!frame) break;
      changed = united(changed, frame->changed);
      // Placements lead from one frame to the next, and not across a gap.
      if (read_++ == clip_[picks_[given_]].number)
        return FrameView{frame->image, changed, clip_[picks_[given_++]].duration};
    }
    return std::nullopt;
  }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override { return picks_.size(); }
  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    return picks_.size();
  }

 private:
  const std::vector<ShownFrame>& clip_;
  const std::vector<std::size_t>& picks_;
  std::size_t read_ = 0;
  std::size_t given_ = 0;
};

std::vector<std::size_t> pick(const std::vector<ShownFrame>& clip) {
  std::vector<std::size_t> picks(clip.size());
  std::iota(picks.begin(), picks.end(), 0);
  if (clip.size() <= runs * frames_per_run + 1) return picks;
  std::vector<double> so_far(clip.size());
  for (std::size_t i = 1; i < clip.size(); ++i) so_far[i] = so_far[i - 1] + clip[i].activity;
  picks = {0};
  for (std::size_t run = 0; run < runs; ++run) {
    const double share = (static_cast<double>(run) + 0.5) / runs;
    const std::size_t middle =
        std::lower_bound(so_far.begin(), so_far.end(), share * so_far.back()) - so_far.begin();
    const std::size_t first =
        std::min(middle - std::min(middle, frames_per_run / 2), clip.size() - frames_per_run);
    for (std::size_t i = std::max(first, picks.back() + 1); i < first + frames_per_run; ++i)
      picks.push_back(i);
  }
  return picks;
}

}  // namespace

Excerpts::Excerpts(const HeldFrames& clip, const OptimizeOptions& options)
    : clip_(clip.shown()),
      picks_(pick(clip_)),
      held_([this, &clip] { return std::make_unique<Picked>(clip, picks_); }, options) {}

Duration Excerpts::duration() const {
  Duration sum{};
  for (const std::size_t pick : picks_) sum += clip_[pick].duration;
  return sum;
}

double Excerpts::activity_between(std::size_t after, std::size_t last) const {
  double sum = 0;
  for (std::size_t i = after + 1; i <= last; ++i) sum += clip_[i].activity;
  return sum;
}

double Excerpts::whole_size(std::span<const std::uint8_t> gif) const {
  auto once = static_cast<double>(gif.size());
  if (picks_.size() == clip_.size()) return once;
  RawDecoder decoder(gif, {no_limits});
  // The first frame counts once, like the header.
  Duration now = decoder.next()->duration;
  Duration pick_end = clip_[0].duration;
  double bytes = 0;
  double activity = 0;
  for (std::size_t at = 0; const FrameInfo* const frame = decoder.next(); now += frame->duration) {
    const std::size_t before = at;
    // The GIF's times are rounded to ticks.
    while (at + 1 < picks_.size() && pick_end <= now + gif::tick / 2)
      pick_end += clip_[picks_[++at]].duration;
    const std::size_t palette = frame->local_palette ? 3 * frame->palette.size() : 0;
    // Each 255 bytes of pixel data have one for their length.
    const double size = static_cast<double>(frame->lzw_data.size()) * 256 / 255 +
                        static_cast<double>(palette) + frame_overhead_bytes;
    once -= size;
    // The first frame of a run pays for the gap before it.
    if (picks_[at] - picks_[before] != at - before) continue;
    bytes += size;
    activity += activity_between(picks_[before], picks_[at]);
  }
  if (activity == 0) return static_cast<double>(gif.size());
  const double left_out =
      1 - static_cast<double>(picks_.size()) / static_cast<double>(clip_.size());
  return once +
         (1 + run_shortfall * left_out) * bytes / activity * activity_between(0, clip_.size() - 1);
}

}  // namespace gifsnug::driver
