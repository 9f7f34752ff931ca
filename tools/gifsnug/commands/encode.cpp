// gifsnug encode: pictures and clips to GIF.
#include <algorithm>
#include <memory>
#include <set>

#include "base/byte_sink.hpp"
#include "print/chosen_flags.hpp"
#include "print/console.hpp"
#include "print/encode_summary.hpp"
#include "print/failure.hpp"
#include "print/size_forecast.hpp"
#include "print/text.hpp"
#include "run/batch.hpp"
#include "run/conversion.hpp"
#include "run/output.hpp"
#include "run/sources.hpp"

namespace gifsnug::tool {
namespace {

struct EncodeRequest {
  Settings settings{};
  Destination destination{};
  bool each = false;
};

Path default_output(const Path& input, const Path& folder) {
  if (input == "-") {
    if (folder.empty()) return "-";
    throw UsageError("standard input has no name to use in --out-dir; name the output with -o");
  }
  const Path name = system::path_of(base_name(input) + ".gif");
  if (!folder.empty()) return folder / name;
  if (input == "/dev/stdin" || input.parent_path() == "/dev/fd") {
    throw UsageError(input.string() +
                     ": a pipe has no folder to write in; name the output with -o");
  }
  // Beside the input, also when that is a folder written as "frames/" or ".".
  const Path plain = input.has_filename() ? input : input.parent_path();
  const bool dots = plain.filename() == "." || plain.filename() == "..";
  return (dots ? plain / ".." : plain.parent_path()) / name;
}

bool is_named_gif(const Path& path) { return lower_case(path.extension().string()) == ".gif"; }

/// A GIF that was only found in a folder is left out if it would be its own output, or if it has
/// the name of another picture, from which an earlier run has probably made it.
void leave_out_gifs(std::vector<Job>& jobs, const Invocation& call) {
  std::set<Path> outputs_of_others;
  for (const Job& job : jobs) {
    if (!is_named_gif(job.inputs.front())) outputs_of_others.insert(job.output);
  }
  const std::size_t left_out = std::erase_if(jobs, [&](const Job& job) {
    const Path& input = job.inputs.front();
    std::error_code unknown;
    return is_named_gif(input) && std::count(call.inputs.begin(), call.inputs.end(), input) == 0 &&
           (outputs_of_others.contains(job.output) ||
            std::filesystem::equivalent(input, job.output, unknown));
  });
  if (left_out == 0) return;
  const std::string advice = "'gifsnug optimize' makes GIFs smaller";
  if (jobs.empty()) throw UsageError("the pictures are all GIFs already; " + advice);
  call.console.note("left out " + counted(left_out, "GIF") + " with the name of an output; " +
                    advice);
}

std::vector<Job> plan(const EncodeRequest& request, const Invocation& call) {
  const Paths& inputs = call.inputs;
  const Destination& destination = request.destination;
  if (!destination.file.empty()) {
    if (request.each)
      throw UsageError("--each writes a GIF for each picture; use --out-dir, not -o");
    if (!destination.folder.empty()) throw UsageError("give either -o or --out-dir, not both");
    return {{inputs, destination.file}};
  }
  std::error_code unknown;
  if (inputs.size() > 1 && destination.folder.empty() && inputs.back().extension() == ".gif" &&
      !std::filesystem::exists(inputs.back(), unknown)) {
    throw UsageError(inputs.back().string() +
                     " does not exist; if it is to be the output, put -o before it");
  }
  std::vector<Job> jobs = request.each ? job_for_each_picture(inputs) : job_for_each(inputs);
  for (Job& job : jobs) job.output = default_output(job.inputs.front(), destination.folder);
  leave_out_gifs(jobs, call);
  return jobs;
}

Outcome encode_one(const Task& task, const EncodeRequest& request, const Invocation& call) {
  Settings settings = request.settings;
  settings.decode = keeping_warnings(settings.decode, settings.warnings);
  const Path& path = task.job.output;
  const OutputGuard guard(path, gif_format, request.destination);
  const FrameSourceFactory open = opener(task.job.inputs, settings, settings.max_size.has_value());
  // Before any search, which is a long wait to learn that the folder is read-only.
  Output output(guard);
  ConvertOptions options = convert_options(settings, task);
  if (!settings.max_size) {
    options.encode.on_progress = [&, show = options.encode.on_progress,
                                  noted = false](const Progress& progress) mutable {
      if (const auto note = noted ? std::nullopt : huge_gif_note(progress, settings)) {
        call.console.note(inputs_name(task.job.inputs) + ": " + *note);
        noted = true;
      }
      return show(progress);
    };
  }
  // Under a limit the file is held back, since a pipe must not get one that does not fit.
  Bytes held;
  const ByteSink write = [&output](std::span<const std::uint8_t> bytes) { output.write(bytes); };
  const Conversion result = convert(open, settings.max_size ? append_to(held) : write, options);
  accept(result, settings, task, call.console);
  output.write(held);
  output.commit();
  const EncodeReport& report = result.report;
  Outcome outcome{{output_name(path) + ": " + counted(report.bytes, "byte") + ", " +
                   report_text(report, settings)},
                  Json::object({{"output", path.string()}})
                      .add(report_json(report))
                      .add(notes_json(result, settings.warnings))};
  if (settings.shrink) add_chosen_flags(outcome, call, settings.transform, result);
  return outcome;
}

int run(EncodeRequest& request, const Invocation& call) {
  const std::vector<Job> jobs = plan(request, call);
  for (const Job& job : jobs) claim_stdout(job.output, call.console);
  refuse_clashes(jobs, request.settings.palette_file,
                 "name another with -o, or shrink a GIF with 'gifsnug optimize --in-place'");
  prepare(request.settings, call);
  const OutputFolder folder(request.destination.folder);
  return run_and_report(call, jobs,
                        [&](const Task& task) { return encode_one(task, request, call); });
}

}  // namespace

Command encode_command() {
  const auto request = std::make_shared<EncodeRequest>();
  Destination& destination = request->destination;
  std::vector<FlagGroup> groups = encoding_flags(request->settings);
  groups.insert(
      groups.begin(),
      {"Output",
       {output_flag("The one GIF to write; - is standard output", destination.file),
        out_dir_flag("Write each input's GIF in this folder", destination),
        switch_flag("--each", "Make a GIF of each picture in a folder, not one animation",
                    request->each)
            .with_manual_note("A GIF in the folder is left out if it has the name of an output."),
        force_flag(destination)}});
  return {
      "encode",
      "Make a GIF from pictures, a folder of frames or a video",
      "INPUT... [-o OUT.gif | --out-dir DIR] [OPTIONS]",
      "It reads PNG, APNG, JPEG, WebP, BMP, TGA, PNM, GIF and Y4M, and video if ffmpeg is "
      "installed; - is standard input. With -o, "
      "the inputs are the frames of one animation. Without it, a.png becomes a.gif.",
      {"gifsnug encode photo.png --lossy 20", "gifsnug encode *.jpg --out-dir gifs --quality 70",
       "gifsnug encode stickers/ --each --fit 128 --pad 128",
       "gifsnug encode frames/ -o clip.gif --fps 25 --width 480 --max-size 2MB",
       "gifsnug encode clip.mp4 --start 2 --end 7 --width 480 --fps 15 --quality 70"},
      groups,
      [request](const Invocation& call) { return run(*request, call); }};
}

}  // namespace gifsnug::tool
