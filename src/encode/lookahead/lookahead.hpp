// The queue of frames between the source and the frame that is being coded.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "base/thread_pool.hpp"
#include "encode/lookahead/forecast.hpp"
#include "encode/lookahead/source_frame.hpp"
#include "gif/timeline.hpp"

namespace gifsnug::encoding {

/// The frame to be coded, and those after it.
using Window = std::deque<SourceFrame>;

/// Gives frames their times, drops those that come too fast, merges equal ones, and has the
/// forecasts of several made side by side. What it does depends on the frames alone.
class Lookahead {
 public:
  Lookahead(const ForecastSettings& settings, const PaletteSettings& palette, ThreadPool& pool)
      : settings_(settings), palette_(palette), pool_(pool) {}

  void push(SourceFrame frame);
  /// No more frames will come.
  void close();
  /// Whether the first frame has all the frames after it that it will get.
  [[nodiscard]] bool is_ready() const;
  void pop();

  [[nodiscard]] const Window& window() const { return window_; }
  /// For the first frame, made as if the canvas were `ideal` and the frame had to make `change`.
  /// It was made ahead if that canvas is the frame before.
  Forecast forecast(const Snapshot& ideal, const Change& change);

  [[nodiscard]] std::uint64_t frames_read() const { return frames_read_; }
  [[nodiscard]] std::uint64_t frames_dropped() const { return frames_dropped_; }
  /// In ticks, or nothing for a still without timing.
  [[nodiscard]] std::optional<std::uint64_t> end() const;

 private:
  struct Ahead {
    Snapshot before;
    std::unique_ptr<Task<Forecast>> forecast;
  };

  [[nodiscard]] std::size_t capacity() const;
  const Masking* masking_for(const Change& change);
  ForecastInput input_for(std::size_t place, const Snapshot& before, const Change& change);
  void start_forecasts();

  const ForecastSettings& settings_;
  const PaletteSettings& palette_;
  ThreadPool& pool_;
  /// Each is made when a frame first needs it, which lossless frames never do.
  ByContent<std::optional<Masking>> masking_;
  gif::Timeline timeline_;
  Window window_;
  /// For the first frames of the window.
  std::deque<Ahead> ahead_;
  /// The frame before the window.
  Snapshot popped_;
  /// Where frames changed that were dropped since the last one in the window.
  Rect dropped_changes_;
  std::uint64_t frames_read_ = 0;
  std::uint64_t frames_dropped_ = 0;
  bool timed_ = false;
  bool closed_ = false;
};

}  // namespace gifsnug::encoding
