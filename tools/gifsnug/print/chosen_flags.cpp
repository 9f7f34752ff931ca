#include "print/chosen_flags.hpp"

#include <algorithm>
#include <tuple>

#include "print/text.hpp"

namespace gifsnug::tool {

void add_chosen_flags(Outcome& outcome, const Invocation& call, const Transform& asked,
                      const Conversion& result) {
  const Transform& chosen = result.edits;
  const EncodeReport& report = result.report;
  // Those that say where the result goes or what is printed do not shape the file.
  std::vector<std::string> left_out = {"--output", "--out-dir", "--in-place", "--force",
                                       "--json",   "--quiet",   "--threads",  "--each"};
  std::vector<GivenFlag> added;
  if (chosen.width != asked.width || chosen.height != asked.height) {
    left_out.insert(left_out.end(), {"--width", "--height", "--fit"});
    if (chosen.width) added.push_back({"--width", std::to_string(*chosen.width)});
    if (chosen.height) added.push_back({"--height", std::to_string(*chosen.height)});
  }
  for (const auto& [name, box, asked_box] :
       {std::tuple("--fit", chosen.fit, asked.fit), {"--pad", chosen.pad, asked.pad}}) {
    if (box && !(asked_box && asked_box->width == box->width && asked_box->height == box->height))
      added.push_back({name, dimensions(box->width, box->height)});
  }
  if (chosen.fps && chosen.fps != asked.fps) added.push_back({"--fps", shortest(*chosen.fps)});
  if (chosen.every != asked.every) added.push_back({"--every", std::to_string(chosen.every)});
  if (chosen.speed != asked.speed) added.push_back({"--speed", shortest(chosen.speed)});
  if (chosen.resample != asked.resample && chosen.resample == Transform::Resample::nearest)
    added.push_back({"--resample", "nearest"});
  // Without the limit, optimize would decline a loss that saves so little.
  const bool needs_limit =
      std::any_of(result.notes.begin(), result.notes.end(),
                  [](const Note& note) { return note.kind == NoteKind::nearly_exact; });
  if (!needs_limit) left_out.insert(left_out.end(), {"--max-size", "--shrink", "--quality"});
  if (report.quality && !needs_limit) {
    added.push_back({"--quality", shortest(*report.quality)});
  } else if (!report.quality && report.lossy == 0) {
    added.push_back({"--lossy", "0"});
  }
  for (const GivenFlag& flag : added) left_out.push_back(flag.name);

  std::vector<GivenFlag> flags;
  std::copy_if(call.flags.begin(), call.flags.end(), std::back_inserter(flags),
               [&](const GivenFlag& flag) {
                 return std::count(left_out.begin(), left_out.end(), flag.name) == 0;
               });
  flags.insert(flags.end(), added.begin(), added.end());
  std::vector<std::string> typed;
  std::vector<Json> words;
  for (const GivenFlag& flag : flags) {
    for (const std::string& word : {flag.name, flag.value}) {
      if (word.empty()) continue;
      typed.push_back(shell_word(word));
      words.emplace_back(word);
    }
  }
  outcome.lines.push_back(typed.empty() ? "  it fits as it is, and needs no flags"
                                        : "  the same file again: " + join(typed, " "));
  outcome.json.add(Json::object({{"flags", Json::array(words)}}));
}

}  // namespace gifsnug::tool
