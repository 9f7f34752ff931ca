// gifsnug optimize: smaller GIFs from GIFs.
#include <memory>

#include "base/byte_sink.hpp"
#include "print/chosen_flags.hpp"
#include "print/console.hpp"
#include "print/encode_summary.hpp"
#include "print/text.hpp"
#include "run/batch.hpp"
#include "run/conversion.hpp"
#include "run/output.hpp"
#include "run/sources.hpp"

namespace gifsnug::tool {
namespace {

struct OptimizeRequest {
  Settings settings{};
  Destination destination{};
  bool in_place = false;
  bool strip = false;
};

std::vector<Job> plan(const Paths& inputs, const OptimizeRequest& request) {
  const Path& file = request.destination.file;
  const Path& folder = request.destination.folder;
  if (int{!file.empty()} + int{!folder.empty()} + int{request.in_place} != 1) {
    throw UsageError("say where the result goes with one of -o, --out-dir and --in-place");
  }
  if (!file.empty()) {
    if (inputs.size() == 1) return {{inputs, file}};
    throw UsageError(
        "-o takes one input; use --out-dir or --in-place for several, or 'gifsnug encode' to join "
        "them");
  }
  std::vector<Job> jobs = job_for_each(inputs);
  for (Job& job : jobs) {
    const Path& input = job.inputs.front();
    if (input == "-") throw UsageError("with standard input, name the output with -o");
    job.output = request.in_place ? input : folder / input.filename();
  }
  return jobs;
}

std::string summary(const Conversion& result, std::uint64_t before, const Settings& settings) {
  if (result.unchanged) {
    return counted(before, "byte") +
           ", unchanged: nothing better was found, so the output is the input";
  }
  const double saving = saving_percent(before, result.report.bytes);
  return grouped(before) + " -> " + counted(result.report.bytes, "byte") + " (" +
         (saving < 0 ? fixed(-saving, 1) + "% larger), " : fixed(saving, 1) + "% smaller), ") +
         report_text(result.report, settings);
}

Outcome optimize_one(const Task& task, const OptimizeRequest& request, const Invocation& call) {
  const Path& output = task.job.output;
  const Bytes gif = read_gif(task.job.inputs.front());
  const OutputGuard guard = request.in_place ? OutputGuard(output, gif)
                                             : OutputGuard(output, gif_format, request.destination);
  const Settings& settings = request.settings;
  ConvertOptions options = convert_options(settings, task);
  options.decode = gif_decode_options(task.job.inputs.front(), settings);
  options.strip = request.strip;
  Bytes bytes;
  const Conversion result = convert(gif, append_to(bytes), options);
  if (request.in_place && result.damaged) {
    throw Error(
        ErrorCode::malformed,
        "damaged, so it was left as it is (-o or --out-dir writes what can be shown of it)");
  }
  accept(result, settings, task, call.console);
  if (!request.in_place || !result.unchanged) write_output(guard, bytes);
  Outcome outcome{{output_name(output) + ": " + summary(result, gif.size(), settings)},
                  Json::object({{"output", output.string()},
                                {"input_bytes", gif.size()},
                                {"unchanged", result.unchanged},
                                {"damaged", result.damaged}})
                      .add(report_json(result.report))
                      .add(notes_json(result, settings.warnings))};
  if (settings.shrink) add_chosen_flags(outcome, call, settings.transform, result);
  return outcome;
}

int run(OptimizeRequest& request, const Invocation& call) {
  const std::vector<Job> jobs = plan(call.inputs, request);
  claim_stdout(request.destination.file, call.console);
  if (request.in_place) {
    refuse_shared_outputs(jobs);
  } else {
    refuse_clashes(jobs, request.settings.palette_file, "use --in-place to replace it");
  }
  prepare(request.settings, call);
  const OutputFolder folder(request.destination.folder);
  return run_and_report(call, jobs,
                        [&](const Task& task) { return optimize_one(task, request, call); });
}

}  // namespace

Command optimize_command() {
  const auto request = std::make_shared<OptimizeRequest>();
  Destination& destination = request->destination;
  std::vector<FlagGroup> groups = encoding_flags(request->settings);
  groups.insert(
      groups.begin(),
      {"Output",
       {output_flag("The GIF to write; - is standard output", destination.file),
        out_dir_flag("Write each GIF under its own name in this folder", destination),
        switch_flag("--in-place", "Replace each input, unless it is damaged", request->in_place),
        force_flag(destination),
        switch_flag("--strip", "Leave out comments, profiles and other metadata",
                    request->strip)}});
  return {
      "optimize",
      "Make GIFs smaller",
      "IN.gif... (-o OUT.gif | --out-dir DIR | --in-place)",
      "By default the same pixels show at the same times. If nothing smaller is found, the "
      "output is the input. Several files are done side by side.",
      {"gifsnug optimize big.gif -o small.gif --quality 70", "gifsnug optimize *.gif --in-place",
       "gifsnug optimize *.gif --out-dir small --lossy 16 --strip"},
      groups,
      [request](const Invocation& call) { return run(*request, call); }};
}

}  // namespace gifsnug::tool
