// The one encoder. Each frame goes through intake, lookahead, plan, palette, coding and output.
#pragma once

#include <atomic>
#include <deque>
#include <gifsnug/encode.hpp>
#include <memory>
#include <optional>
#include <thread>

#include "encode/lookahead/lookahead.hpp"
#include "encode/output.hpp"
#include "encode/palette/choice.hpp"
#include "encode/palette/survey.hpp"
#include "encode/plan/frame_plan.hpp"
#include "encode/settings.hpp"

namespace gifsnug::encoding {

/// What a caller inside the library knows beyond the options. No promise depends on it.
struct SourceHints {
  /// Of all the frames. Without it, the first window is surveyed.
  const ColorSurvey* survey = nullptr;
  /// For a source that does not say.
  std::optional<double> pixel_aspect{};
  /// The source is a GIF without a delay, so a frame that lasts the default needs none either.
  bool is_still = false;
};

class Pipeline {
 public:
  Pipeline(ByteSink sink, const EncodeOptions& options, const SourceHints& hints = {});
  ~Pipeline();

  void add(const FrameView& frame);
  /// Reads each frame while earlier ones are being coded.
  void add_all(FrameSource& source);
  EncodeReport finish();

 private:
  void enter();
  void set_up();
  void advance(std::size_t most_in_flight);
  void code_first();
  Snapshot code_now(const FramePlan& plan, const Forecast& forecast, const FramePalette& palette,
                    std::uint64_t start);
  void code_later(FramePlan plan, FramePalette palette, std::uint64_t start);
  void flush(std::size_t most_in_flight);
  void emit(OutputFrame frame);
  void report_progress(double part_of_frame);
  void stop_if_cancelled() const;

  EncodeOptions options_;
  StageSettings settings_;
  SourceHints hints_;
  gif::Header header_;
  std::atomic<bool> stopping_ = false;
  /// Tasks use all of the above, and the members that hold them come after it.
  ThreadPool pool_;

  FrameIntake intake_;
  Lookahead lookahead_;
  std::optional<Planner> planner_;
  std::optional<PaletteChooser> palettes_;
  /// Frames that are being coded while later ones are planned, oldest first.
  std::deque<std::unique_ptr<Task<OutputFrame>>> in_flight_;
  Output output_;

  std::size_t last_phrases_ = 0;
  ErrorSum errors_;
  int most_colors_ = 0;
  std::uint64_t frames_done_ = 0;
  std::optional<std::uint64_t> total_frames_;
  double progress_told_ = -1;
  std::thread::id caller_;
  bool finished_ = false;
};

}  // namespace gifsnug::encoding
