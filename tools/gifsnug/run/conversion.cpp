#include "run/conversion.hpp"

#include "print/console.hpp"
#include "print/failure.hpp"
#include "print/text.hpp"

namespace gifsnug::tool {
namespace {

struct NoteWords {
  /// The kind's name in JSON.
  const char* kind;
  /// The flags for the steps that the library's message names.
  const char* flags = "";
};

NoteWords words_for(NoteKind kind) {
  switch (kind) {
    case NoteKind::damage:
      return {"damage"};
    case NoteKind::dropped_frames:
      return {"dropped_frames"};
    case NoteKind::lost_colors:
      return {"lost_colors"};
    case NoteKind::past_bound:
      return {"past_bound", " (--lossy)"};
    case NoteKind::lost_translucency:
      return {"lost_translucency", " (--matte, --alpha-dither, --alpha-threshold)"};
    case NoteKind::large_metadata:
      return {"large_metadata", " (--strip)"};
    case NoteKind::loss_declined:
      return {"loss_declined", " (--quality, --lossy, --max-size)"};
    case NoteKind::nearly_exact:
      return {"nearly_exact", " (--max-size)"};
  }
  return {"unknown"};
}

const char* kind_of(const Error& warning) {
  switch (warning.details().reason) {
    case ErrorReason::nearly_black:
      return "nearly_black";
    case ErrorReason::motion_photo:
      return "motion_photo";
    case ErrorReason::colors_in_comment:
      return "colors_in_comment";
    default:
      return warning.code() == ErrorCode::unsupported ? "unsupported" : "damage";
  }
}

std::string text_of(const Note& note) { return note.message + words_for(note.kind).flags; }

std::string advice_to_fit(const Conversion& result, const Settings& settings) {
  std::string advice;
  for (const Note& note : result.notes) {
    if (note.kind == NoteKind::large_metadata) advice = text_of(note) + "; or ";
  }
  const bool moves = result.report.frames_read > 1;
  advice += settings.shrink
                ? "raise the limit, since --shrink stops at " +
                      dimensions(result.report.width, result.report.height) +
                      (moves ? ", or keep less with --end or --every" : "")
                : "add --shrink, or reduce --width (now " + std::to_string(result.report.width) +
                      ")" + (moves ? ", --fps or --colors" : " or --colors");
  return settings.encode.lossy ? advice + ", or raise --lossy" : advice;
}

}  // namespace

ConvertOptions convert_options(const Settings& settings, const Task& task) {
  return {.encode = task.attach(settings.encode),
          .decode = settings.decode,
          .max_bytes = settings.max_size,
          .edits = settings.transform,
          .shrink = settings.shrink};
}

void accept(const Conversion& result, const Settings& settings, const Task& task,
            Console& console) {
  if (!result.fits) {
    throw Error(ErrorCode::over_limit,
                "nothing fits in " + counted(settings.max_size.value(), "byte") +
                    ", so nothing was written; the smallest is " +
                    counted(result.report.bytes, "byte") + "; " + advice_to_fit(result, settings));
  }
  for (const Note& note : result.notes) {
    // Damage was told as a warning, when it was met.
    if (note.kind != NoteKind::damage)
      console.note(inputs_name(task.job.inputs) + ": " + text_of(note));
  }
}

Json notes_json(const Conversion& result, const std::vector<Error>& warnings) {
  std::vector<Json> notes;
  notes.reserve(warnings.size() + result.notes.size());
  for (const Error& warning : warnings)
    notes.push_back(Json::object({{"kind", kind_of(warning)}, {"message", located(warning)}}));
  for (const Note& note : result.notes)
    notes.push_back(
        Json::object({{"kind", words_for(note.kind).kind}, {"message", text_of(note)}}));
  return Json::object({{"notes", Json::array(notes)}});
}

}  // namespace gifsnug::tool
