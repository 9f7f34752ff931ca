#include "encode/pipeline.hpp"

#include <algorithm>

#include "encode/frame/best_coding.hpp"
#include "gif/format.hpp"

namespace gifsnug::encoding {
namespace {

/// Frames differ widely in their work, so each thread needs several to stay busy.
constexpr std::size_t frames_in_flight_per_thread = 4;
/// Bounds the memory of frames in flight, whose snapshots may each be a whole canvas.
constexpr std::size_t pixels_in_flight = 40'000'000;

OutputFrame to_output(const CodedRect& coded, const FrameJob& job, std::uint64_t start) {
  return {coded.packed(job), start, job.plan.cleared_later, coded.colors_used()};
}

}  // namespace

Pipeline::Pipeline(ByteSink sink, const EncodeOptions& options, const SourceHints& hints)
    : options_(options),
      settings_(stage_settings(options)),
      hints_(hints),
      header_{.pixel_aspect = hints.pixel_aspect},
      pool_(options.threads),
      intake_(options.alpha),
      lookahead_(settings_.forecast, settings_.palette, pool_),
      output_(std::move(sink)) {}

Pipeline::~Pipeline() { stopping_ = true; }

void Pipeline::enter() {
  if (finished_) throw Error(ErrorCode::bad_option, "the encoder is already finished");
  caller_ = std::this_thread::get_id();
}

void Pipeline::add(const FrameView& frame) {
  enter();
  lookahead_.push(intake_.take(frame));
  advance(pool_.threads());
}

void Pipeline::add_all(FrameSource& source) {
  enter();
  const auto read = [&]() -> std::optional<SourceFrame> {
    const std::optional<FrameView> view = source.next_view();
    return view ? std::optional(intake_.take(*view)) : std::nullopt;
  };
  std::optional<SourceFrame> frame = read();
  if (!options_.plays) options_.plays = source.plays();
  if (source.pixel_aspect()) header_.pixel_aspect = source.pixel_aspect();
  if (options_.on_progress) total_frames_ = source.estimated_frame_count();
  while (frame) {
    const std::size_t canvas = area(frame->pixels.bounds());
    // The source is asked on this thread while nothing else goes on, and for trifling frames.
    const std::size_t work = frame->placement ? area(frame->placement->rect) : canvas;
    lookahead_.push(std::move(*frame));
    Task<std::optional<SourceFrame>> next(pool_, lookahead_.is_ready() ? work : 0, read);
    report_progress(0);
    advance(std::min(frames_in_flight_per_thread * pool_.threads(), pixels_in_flight / canvas + 1));
    frame = next.take();
  }
}

EncodeReport Pipeline::finish() {
  enter();
  if (lookahead_.frames_read() == 0)
    throw Error(ErrorCode::bad_option, "there are no frames to encode");
  finished_ = true;
  lookahead_.close();
  advance(frames_in_flight_per_thread * pool_.threads());
  flush(0);
  std::optional<std::uint64_t> end = lookahead_.end();
  if (hints_.is_still && output_.frames() == 0 && end == gif::default_delay) end.reset();
  output_.finish(end);
  report_progress(0);
  return {.bytes = output_.bytes(),
          .width = header_.width,
          .height = header_.height,
          .frames_read = lookahead_.frames_read(),
          .frames_written = output_.frames(),
          .frames_dropped = lookahead_.frames_dropped(),
          .duration = gif::tick * end.value_or(0),
          .colors = most_colors_,
          .worst_distance = errors_.worst_distance(),
          .psnr = errors_.psnr(),
          .uncovered_pixels = options_.lossy ? errors_.past_bound : 0,
          .quality = options_.quality,
          .vanished_share = intake_.vanished_share(),
          .lossy = options_.lossy};
}

void Pipeline::advance(std::size_t most_in_flight) {
  while (lookahead_.is_ready()) {
    if (!planner_) set_up();
    report_progress(0);
    code_first();
    flush(most_in_flight);
  }
}

/// Takes the decisions that hold for the whole file, from the first window.
void Pipeline::set_up() {
  const Window& window = lookahead_.window();
  const bool surveyed = hints_.survey != nullptr && !hints_.survey->is_hopeless();
  ColorSurvey first_frames(settings_.palette.may_drop_colors && !surveyed && window.size() > 1);
  for (const SourceFrame& frame : window) first_frames.add(frame);
  const ColorSurvey& survey = surveyed ? *hints_.survey : first_frames;
  planner_.emplace(settings_.plan, surveyed && survey.fits_with_skip(settings_.plan.max_colors),
                   survey.has_transparency());
  palettes_.emplace(
      window.size() > 1 ? survey.shared_colors(settings_.palette) : std::vector<Pixel>(),
      settings_.palette);
  header_.width = window.front().pixels.width();
  header_.height = window.front().pixels.height();
  header_.plays = options_.plays.value_or(lookahead_.frames_read() > 1 ? play_forever : 1);
}

void Pipeline::code_first() {
  const SourceFrame& frame = lookahead_.window().front();
  Planner& planner = planner_.value();
  FramePlan plan = planner.plan(lookahead_.window());
  Snapshot shown = plan.shown;
  if (area(plan.placement.rect) != 0) {
    const Forecast forecast = lookahead_.forecast(plan.before, plan.change);
    FramePalette palette = palettes_.value().choose(plan, forecast);
    // Where nothing is lost, the next frame need not wait to know what it is drawn over.
    if (!settings_.coding.lossy && palette.lossless && planner.canvas().is_lossless() &&
        !plan.still) {
      code_later(std::move(plan), std::move(palette), frame.start);
      shown = frame.pixels;
    } else {
      shown = code_now(plan, forecast, palette, frame.start);
    }
  } else if (planner.canvas().is_lossless() && area(plan.change.rect) == 0) {
    shown = frame.pixels;
  }
  const ErrorSum errors = planner.finish(frame, shown);
  for (std::uint64_t i = 0; i < frame.repeats; ++i) errors_ += errors;
  frames_done_ += frame.repeats;
  lookahead_.pop();
}

/// Returns the reconstruction.
Snapshot Pipeline::code_now(const FramePlan& plan, const Forecast& forecast,
                            const FramePalette& palette, std::uint64_t start) {
  const FrameJob job{plan,
                     forecast.importance,
                     forecast.aims.empty() ? plan.source : forecast.aims,
                     settings_.coding,
                     pool_,
                     [this](double part) { report_progress(part); },
                     last_phrases_};
  CodedRect coded = best_coding(job, palette);
  last_phrases_ = 0;
  for (const lzw::Segment& segment : coded.segments) last_phrases_ += segment.size();
  const bool lossless = !settings_.coding.lossy && palette.lossless && plan.still;
  Snapshot shown = lossless ? plan.source : coded.reconstruct(job);
  PaletteChooser& palettes = palettes_.value();
  // A palette that is about to become the global one may serve later frames with all its colours.
  if (plan.still) coded.palette.global = false;
  if (plan.still || !palettes.global_palette().empty()) coded.trim_palette();
  palettes.record(coded.palette);
  flush(0);
  emit(to_output(coded, job, start));
  return shown;
}

void Pipeline::code_later(FramePlan plan, FramePalette palette, std::uint64_t start) {
  palettes_.value().record(palette);
  const std::size_t pixels = area(plan.placement.rect);
  in_flight_.push_back(std::make_unique<Task<OutputFrame>>(
      pool_, pixels,
      [this, start, palette = std::move(palette),
       owned = std::make_shared<FramePlan>(std::move(plan))] {
        const Importance even;
        const FrameJob job{*owned,           even,  owned->source,
                           settings_.coding, pool_, [this](double) { stop_if_cancelled(); }};
        CodedRect coded = best_coding(job, palette);
        coded.trim_palette();
        return to_output(coded, job, start);
      }));
}

void Pipeline::flush(std::size_t most_in_flight) {
  for (; in_flight_.size() > most_in_flight; in_flight_.pop_front())
    emit(in_flight_.front()->take());
}

void Pipeline::emit(OutputFrame frame) {
  if (output_.bytes() == 0) {
    header_.global_palette = palettes_.value().global_palette();
    output_.start(header_, options_.metadata);
  }
  most_colors_ = std::max(most_colors_, frame.colors_used);
  output_.add(std::move(frame));
}

void Pipeline::report_progress(double part_of_frame) {
  if (options_.on_progress && std::this_thread::get_id() == caller_ && !stopping_) {
    progress_told_ =
        std::max(progress_told_,
                 static_cast<double>(frames_done_ + lookahead_.frames_dropped()) + part_of_frame);
    if (!options_.on_progress({progress_told_, output_.bytes(), total_frames_})) stopping_ = true;
  }
  stop_if_cancelled();
}

void Pipeline::stop_if_cancelled() const {
  if (stopping_) throw Error(ErrorCode::cancelled, "encoding was cancelled");
}

}  // namespace gifsnug::encoding
