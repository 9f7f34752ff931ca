#include "encode/lookahead/lookahead.hpp"

#include <algorithm>

namespace gifsnug::encoding {
namespace {

/// Enough to tell a background from what moves.
constexpr std::size_t frames_foreseen = 8;
/// How many more are held, so that their forecasts can be made while earlier frames are coded.
constexpr std::size_t frames_in_hand = 3;
/// Huge frames get a shorter window, to bound memory.
constexpr std::size_t window_pixels = 25'000'000;

}  // namespace

std::size_t Lookahead::capacity() const {
  // With fewer than three behind it, a frame could not be told to be worth restoring.
  constexpr std::size_t least = 3;
  std::size_t pixels = 0;
  for (std::size_t place = 1; place < window_.size(); ++place) {
    pixels += std::size_t{window_[place].change.rect.height} * window_[place].pixels.width();
    if (pixels > window_pixels) return std::max(place, least);
  }
  return frames_foreseen + frames_in_hand;
}

bool Lookahead::is_ready() const { return window_.size() > (closed_ ? 0 : capacity()); }

void Lookahead::push(SourceFrame frame) {
  timed_ = frames_read_++ > 0 || frame.duration != Duration::zero();
  const std::optional<std::uint64_t> start = timeline_.add(frame.duration);
  if (window_.empty()) {
    popped_ = Snapshot(frame.pixels.width(), frame.pixels.height());
    window_.push_back(std::move(frame));
    return;
  }
  SourceFrame& last = window_.back();
  if (area(dropped_changes_) != 0) {
    frame.change =
        find_change(last.pixels, frame.pixels, united(dropped_changes_, frame.change.rect));
  }
  dropped_changes_ = start ? Rect() : frame.change.rect;
  const bool repeats = area(frame.change.rect) == 0;
  if (repeats && (!start || (!last.leaves_a_remainder && !frame.leaves_a_remainder))) {
    if (start) last.placement = frame.placement;
    ++last.repeats;
  } else if (start) {
    frame.start = *start;
    window_.push_back(std::move(frame));
    start_forecasts();
  } else {
    ++frames_dropped_;
  }
}

void Lookahead::close() {
  closed_ = true;
  start_forecasts();
}

void Lookahead::pop() {
  popped_ = std::move(window_.front().pixels);
  window_.pop_front();
  if (!ahead_.empty()) ahead_.pop_front();
}

std::optional<std::uint64_t> Lookahead::end() const {
  return timed_ ? std::optional(timeline_.end()) : std::nullopt;
}

const Masking* Lookahead::masking_for(const Change& change) {
  if (!settings_.masking) return nullptr;
  const bool plain = is_plain(change.painted_edges, area(change.rect));
  std::optional<Masking>& masking = plain ? masking_.plain : masking_.busy;
  if (!masking) masking.emplace(plain ? settings_.masking->plain : settings_.masking->busy);
  return &*masking;
}

ForecastInput Lookahead::input_for(std::size_t place, const Snapshot& before,
                                   const Change& change) {
  ForecastInput input{before,
                      window_[place].pixels,
                      change,
                      {},
                      window_[place].start == 0 && window_.size() == 1,
                      masking_for(change)};
  for (std::size_t i = place + 1; i < window_.size() && i <= place + settings_.frames_followed;
       ++i) {
    input.later.push_back(window_[i].pixels);
  }
  return input;
}

void Lookahead::start_forecasts() {
  while (ahead_.size() + (closed_ ? 0 : frames_foreseen) < window_.size()) {
    const std::size_t place = ahead_.size();
    const Change& change = window_[place].change;
    Ahead& ahead = ahead_.emplace_back(Ahead{place == 0 ? popped_ : window_[place - 1].pixels, {}});
    // Where something is erased, the canvas will not be the frame before.
    if (!needs_forecast(change, palette_) || area(change.erased) != 0) continue;
    ahead.forecast = std::make_unique<Task<Forecast>>(
        pool_, area(change.rect), [this, input = input_for(place, ahead.before, change)] {
          return make_forecast(input, settings_, palette_, pool_);
        });
  }
}

Forecast Lookahead::forecast(const Snapshot& ideal, const Change& change) {
  if (!needs_forecast(change, palette_)) return {};
  if (!ahead_.empty() && ahead_.front().forecast && change.rect == window_.front().change.rect &&
      (ideal.is(ahead_.front().before) || window_.front().start == 0)) {
    return ahead_.front().forecast->take();
  }
  return make_forecast(input_for(0, ideal, change), settings_, palette_, pool_);
}

}  // namespace gifsnug::encoding
