// Leads an input through the stages. The first that meets the request ends the search.
#include <algorithm>

#include "driver/notes.hpp"
#include "driver/stages.hpp"
#include "filter/filter.hpp"
#include "gif/format.hpp"

namespace gifsnug {
namespace driver {
namespace {

Candidate best_for(Job& job, std::vector<Note>& notes) {
  std::optional<Candidate> found = job.gif() ? own_data_or_better(job, notes) : std::nullopt;
  if (!found) found = exact_if_it_fits(job);
  if (!found) found = with_hard_edges(job);
  if (found) return std::move(*found);
  return job.options().shrink ? shrunk(job) : or_smallest(job, best_quality(job));
}

/// A GIF that was asked for less must not grow. This is the most that `result` may take. With other
/// edits besides, the unresized GIF is coded to learn it.
std::uint64_t size_without_growth(Job& job, const Candidate& result) {
  const ConvertOptions& asked = job.options();
  const InputGif& input = *job.gif();
  const auto pixels = [](const auto& picture) { return 1.0 * picture.width * picture.height; };
  const Size unresized =
      size_before_resizing({input.info().width, input.info().height}, asked.edits);
  // With a setting for loss, the user has said what a smaller picture may cost.
  const bool is_scaled_down = !asked.encode.quality && !asked.encode.lossy && !asked.max_bytes &&
                              resizes(asked.edits) && pixels(unresized) != 0 &&
                              pixels(resized_size(unresized, asked.edits)) < pixels(unresized);
  const bool lost_colors =
      asked.encode.colors < static_cast<int>(gif::max_colors) && result.report.worst_distance > 0;
  const bool has_more_pixels = pixels(result.report) * result.report.frames_read >
                               pixels(input.info()) * input.info().frames;
  const std::uint64_t most =
      (is_scaled_down || lost_colors) && !has_more_pixels ? input.bytes().size() : UINT64_MAX;
  Transform other_edits = asked.edits;
  clear_resizing(other_edits);
  other_edits.pad.reset();
  if (!is_scaled_down || other_edits.empty()) return most;
  Job same_size = job.with(other_edits);
  std::vector<Note> unused;
  return std::min<std::uint64_t>(most, best_for(same_size, unused).bytes.size());
}

Candidate best_for_gif(Job& job, std::vector<Note>& notes) {
  Candidate best = best_for(job, notes);
  if (!job.fits(best)) {
    std::optional<Candidate> own = job.gif()->rewrapped();
    return own && own->bytes.size() <= best.bytes.size() ? exact_or_own(job, *own) : best;
  }
  if (job.options().max_bytes && best.report.quality) {
    std::optional<Candidate> exact = lossless_instead_of(best, job);
    if (exact && job.fits(*exact)) {
      best = std::move(*exact);
    } else if (exact) {
      notes.push_back({NoteKind::nearly_exact,
                       "the limit forced a loss that saves little; a limit of " +
                           std::to_string(exact->bytes.size()) + " bytes keeps every pixel"});
    }
  }
  ConvertOptions limited = job.options();
  limited.max_bytes = size_without_growth(job, best);
  limited.shrink = false;
  if (best.bytes.size() <= limited.max_bytes) return best;
  Job again = job.with(std::move(limited));
  Candidate smaller = best_for(again, notes);
  return again.fits(smaller) ? smaller : best;
}

Conversion convert(const Input& input, const ByteSink& sink, ConvertOptions options) {
  check_request(options);
  std::vector<Note> notes;
  options.decode.on_warning = [&notes, tell = options.decode.on_warning](const Error& damage) {
    notes.push_back({NoteKind::damage, damage.what()});
    if (tell) tell(damage);
  };
  Progress furthest;
  // Only a limit makes progress start over. The further passes that check a GIF hold it at the end.
  if (!options.max_bytes && options.encode.on_progress) {
    options.encode.on_progress = [&furthest,
                                  tell = options.encode.on_progress](const Progress& now) {
      if (now.frames >= furthest.frames) furthest = now;
      return tell(furthest);
    };
  }
  Job job(input, options);
  Conversion result{.edits = options.edits};
  if (job.gif() || options.max_bytes) {
    const Candidate best = job.gif() ? best_for_gif(job, notes) : best_for(job, notes);
    sink(best.bytes);
    result = {best.report, best.edits, job.fits(best),
              std::equal(input.gif.begin(), input.gif.end(), best.bytes.begin(), best.bytes.end()),
              job.gif() && job.gif()->info().damaged};
  } else {
    result.report = job.encode(*job.open(), sink, options.encode);
  }
  if (job.gif()) add_notes_on_gif(job, result, notes);
  add_notes_on_coding(result.report, options.encode, notes);
  result.notes = std::move(notes);
  return result;
}

}  // namespace
}  // namespace driver

Conversion convert(const FrameSourceFactory& open, const ByteSink& sink,
                   const ConvertOptions& options) {
  if (!open) filter::refuse("there are no frames to encode");
  return driver::convert({.frames = open}, sink, options);
}

Conversion convert(std::span<const std::uint8_t> gif, const ByteSink& sink,
                   const ConvertOptions& options) {
  return driver::convert({.gif = gif}, sink, options);
}

}  // namespace gifsnug
