// gifsnug diff: how far two pictures or animations are apart.
#include <memory>

#include "flags/values.hpp"
#include "print/console.hpp"
#include "print/failure.hpp"
#include "print/text.hpp"
#include "run/sources.hpp"

namespace gifsnug::tool {
namespace {

struct DiffRequest {
  Settings settings{};
  bool scores = false;

  /// --quality and --max-size promise no bound.
  [[nodiscard]] double threshold() const {
    return settings.encode.lossy.value_or(
        settings.encode.quality || settings.max_size ? max_distance : 0);
  }
};

/// GIF counts in hundredths of a second, so less than one is only rounding.
constexpr std::chrono::milliseconds gif_tick{10};

struct Findings {
  Difference difference{};
  /// Only with --score.
  std::optional<double> score{};
};

Findings measure(const DiffRequest& request, const Path& first, const Path& second) {
  const Settings& settings = request.settings;
  const FrameSourceFactory open_a = opener({first}, settings, request.scores);
  const FrameSourceFactory open_b = opener({second}, settings, request.scores);
  auto a = edited(open_a(), settings);
  auto b = open_b();
  // A GIF cannot hold frames that come faster than browsers play them.
  const bool against_gif = is_gif_file(second);
  const DifferenceOptions options = {request.threshold(), settings.encode.alpha, against_gif};
  try {
    Findings found = {difference(*a, *b, options)};
    if (!request.scores) return found;
    a = edited(open_a(), settings);
    b = open_b();
    found.score = ssimulacra2(*a, *b, options);
    return found;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::bad_option) throw;
    // Pictures of two sizes are a finding about the files, not wrong usage.
    throw io::named(first, {ErrorCode::unsupported,
                            "cannot be compared with " + input_name(second) + ": " + error.what() +
                                "; --crop, --width and --height reshape the first"});
  }
}

std::vector<std::string> describe(const Findings& findings, const DiffRequest& request) {
  const Difference& found = findings.difference;
  const double threshold = request.threshold();
  const bool moves = found.frames_compared > 1;
  std::string worst = "worst pixel " + fixed(found.worst_distance, 1);
  if (found.worst_distance > 0) {
    worst += " at " + std::to_string(found.worst_x) + "," + std::to_string(found.worst_y);
    if (moves) worst += " after " + seconds_text(found.worst_time);
  }
  worst += ", PSNR " + psnr_text(found.psnr);
  if (moves) worst += ", over " + counted(found.frames_compared, "pair") + " of frames";

  std::vector<std::string> lines = {worst};
  if (request.scores) {
    lines.push_back(findings.score ? "SSIMULACRA 2 score " + score_text(findings.score)
                                   : "too small for a SSIMULACRA 2 score");
  }
  if (found.transparency_mismatches != 0) {
    lines.push_back(counted(found.transparency_mismatches, "pixel") +
                    " transparent on one side only");
  }
  if (moves && std::chrono::abs(found.duration_a - found.duration_b) >= gif_tick) {
    lines.push_back("durations differ: " + seconds_text(found.duration_a) + " and " +
                    seconds_text(found.duration_b));
  }
  if (found.pixels_past != 0) {
    lines.push_back(counted(found.pixels_past, "pixel") + " past " + shortest(threshold));
  } else {
    lines.push_back(found.worst_distance == 0 ? "the same pixels"
                                              : "every pixel within " + shortest(threshold));
  }
  return lines;
}

int run(DiffRequest& request, const Invocation& call) {
  if (call.inputs.size() != 2) throw UsageError("diff takes two inputs: gifsnug diff A B");
  prepare(request.settings, call);
  const Findings findings = measure(request, call.inputs[0], call.inputs[1]);
  const Difference& found = findings.difference;
  call.console.result(describe(findings, request));
  Json json = Json::object({{"within", found.pixels_past == 0},
                            {"lossy", request.threshold()},
                            {"worst_distance", found.worst_distance},
                            {"worst_x", found.worst_x},
                            {"worst_y", found.worst_y},
                            {"worst_time_ms", milliseconds(found.worst_time)},
                            {"psnr", found.psnr},
                            {"pixels_past", found.pixels_past},
                            {"transparency_mismatches", found.transparency_mismatches},
                            {"frames_compared", found.frames_compared},
                            {"duration_a_ms", milliseconds(found.duration_a)},
                            {"duration_b_ms", milliseconds(found.duration_b)}});
  if (request.scores) json.add(Json::object({{"ssimulacra2", findings.score}}));
  call.console.json(json);
  return found.pixels_past == 0 ? exit_done : exit_failed;
}

}  // namespace

Command diff_command() {
  const auto request = std::make_shared<DiffRequest>();
  Settings& settings = request->settings;
  std::vector<FlagGroup> groups = encoding_flags(settings);
  Flag& bound = groups.front().flags.front();
  bound.help =
      "The RGB distance that a pixel may be off (default 0, but any with --quality or --max-size)";
  bound.manual_note.clear();
  groups.insert(
      groups.begin(),
      {"Measures",
       {switch_flag("--score", "Also say how alike they look, by SSIMULACRA 2", request->scores)
            .with_manual_note("100 is the same, 70 good and 50 fair. A is the original. The score "
                              "does not change the exit status.")}});
  return {"diff",
          "Measure how far two pictures or animations are apart",
          "A B [--lossy T] [--score] [OPTIONS]",
          "Frames are paired by the time at which they show. The exit status is 1 if any pixel is "
          "past T. Changes to shape and time apply to A alone, so that a source can be checked "
          "against the GIF that they made. It takes all the flags of encode, and passes over those "
          "that only concern coding.",
          {"gifsnug diff photo.png photo.gif --lossy 20",
           "gifsnug diff photo.png photo.gif --quality 70 --score",
           "gifsnug diff frames/ clip.gif --fps 25 --width 480 --lossy 24"},
          groups,
          [request](const Invocation& call) { return run(*request, call); }};
}

}  // namespace gifsnug::tool
