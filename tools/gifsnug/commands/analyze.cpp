// gifsnug analyze: why a GIF has its size, and what other coders would make of it.
#include <memory>

#include "base/byte_sink.hpp"
#include "base/temporary_file.hpp"
#include "print/cost_tables.hpp"
#include "print/encode_summary.hpp"
#include "print/text.hpp"
#include "run/batch.hpp"
#include "run/conversion.hpp"
#include "run/gif_costs.hpp"
#include "run/sources.hpp"
#include "system/program.hpp"

namespace gifsnug::tool {
namespace {

#ifdef GIFSNUG_HAVE_LZ

/// An input that may turn out to be a GIF. A pipe has to be read to find that out, so if it holds
/// something else, an unnamed temporary file takes its place.
class Input {
 public:
  explicit Input(Path path) : path_(std::move(path)) {}

  [[nodiscard]] const Path& path() const { return path_; }

  std::optional<Bytes> read_if_gif() {
    const bool is_keyboard = path_ == "-" && system::is_terminal(system::Stream::input);
    if (is_keyboard || !is_gif_file(path_)) return std::nullopt;
    Bytes bytes = io::read_file(path_);
    if (starts_as_gif(bytes)) return bytes;
    copy_ = open_temporary_file();
    if (!copy_.write(bytes)) fail_to_keep_copy();
    path_ = system::stand_in_for_pipe(path_, copy_);
    if (path_.empty()) fail_to_keep_copy();
    return std::nullopt;
  }

 private:
  Path path_;
  system::File copy_;
};

bool asks_for_encoding(const Invocation& call) {
  Settings unused;
  const std::string reading = reading_flags(unused).title;
  for (const FlagGroup& group : encoding_flags(unused)) {
    if (group.title == reading) continue;
    for (const Flag& flag : group.flags) {
      for (const GivenFlag& given : call.flags) {
        if (given.name == flag.name) return true;
      }
    }
  }
  return false;
}

Outcome analyze_one(const Task& task, const Settings& settings, const Invocation& call) {
  const Path& name = task.job.inputs.front();
  Input input(name);
  std::optional<Bytes> gif = asks_for_encoding(call) ? std::nullopt : input.read_if_gif();
  std::optional<EncodeReport> report;
  if (!gif) {
    const Conversion result =
        convert(opener({input.path()}, settings, settings.max_size.has_value()),
                append_to(gif.emplace()), convert_options(settings, task));
    accept(result, settings, task, call.console);
    report = result.report;
  }

  const Analysis analysis = analyze(*gif, gif_decode_options(name, settings), task.show_progress);
  const std::string subject = report
                                  ? " as encoded: " + report_text(*report, settings)
                                  : " as stored: " + dimensions(analysis.width, analysis.height) +
                                        ", " + counted(analysis.frames.size(), "frame");
  Outcome outcome = {analysis_lines(analysis), analysis_json(analysis)};
  outcome.lines.insert(outcome.lines.begin(),
                       input_name(name) + subject + ", " + counted(analysis.bytes, "byte"));
  if (task.index > 0) outcome.lines.insert(outcome.lines.begin(), "");
  outcome.json.add(Json::object({{"encoded", report ? report_json(*report) : Json()}}));
  return outcome;
}

int run(Settings& settings, const Invocation& call) {
  prepare(settings, call);
  return run_and_report(call, job_for_each(call.inputs),
                        [&](const Task& task) { return analyze_one(task, settings, call); });
}

#else

int run(Settings& /*settings*/, const Invocation& /*call*/) {
  throw Error(ErrorCode::unsupported,
              "this gifsnug was built without libdivsufsort, which analyze needs; install that "
              "library, and build gifsnug afresh");
}

#endif

}  // namespace

Command analyze_command() {
  const auto settings = std::make_shared<Settings>();
  return {"analyze",
          "Show where a GIF's bytes go, beside the entropy and other coders",
          "INPUT... [OPTIONS]",
          "A GIF is analysed as it is stored, unless an option asks for encoding. Anything else is "
          "first encoded in memory. Each input is analysed on its own, and no file is written.",
          {"gifsnug analyze big.gif", "gifsnug analyze photo.png --lossy 20",
           "gifsnug analyze frames/ --quality 70 --json"},
          encoding_flags(*settings),
          [settings](const Invocation& call) { return run(*settings, call); }};
}

}  // namespace gifsnug::tool
