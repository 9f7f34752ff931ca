// gifsnug decode: the frames of a GIF, as they are shown, to PNG.
#include <memory>

#include "print/console.hpp"
#include "print/text.hpp"
#include "run/destination.hpp"
#include "run/name_pattern.hpp"
#include "run/output.hpp"
#include "run/sources.hpp"

namespace gifsnug::tool {
namespace {

struct DecodeRequest {
  Settings settings{};
  Destination destination{};
};

/// Decodes the whole file, so that a fault in a late frame stops the work before any file is
/// replaced. That costs little beside writing PNG.
std::uint64_t count_shown_frames(const Bytes& gif, const DecodeOptions& request) {
  Decoder decoder(gif, request);
  std::uint64_t count = 0;
  while (decoder.next() != nullptr) ++count;
  return count;
}

int run(DecodeRequest& request, const Invocation& call) {
  if (call.inputs.size() != 1) throw UsageError("decode takes one GIF; name the output with -o");
  if (request.destination.file.empty()) {
    throw UsageError("name the output: -o picture.png, or -o frames/%03d.png for every frame");
  }
  const Path& input = call.inputs.front();
  const NamePattern pattern(request.destination.file.string());
  claim_stdout(request.destination.file, call.console);
  prepare(request.settings, call);

  const Bytes gif = read_gif(input);
  const DecodeOptions decode = gif_decode_options(input, request.settings);
  const std::uint64_t frames = count_shown_frames(gif, decode);
  std::vector<Job> jobs(pattern.is_numbered() ? frames : 1);
  for (std::size_t i = 0; i < jobs.size(); ++i)
    jobs[i] = {{input}, system::path_of(pattern.name(i + 1))};
  refuse_clashes(jobs, request.settings.palette_file, "name another with -o");

  std::vector<OutputGuard> guards;
  guards.reserve(jobs.size());
  for (const Job& job : jobs) {
    guards.emplace_back(job.output, png_format,
                        Destination{.file = job.output, .force = request.destination.force});
  }

  Decoder decoder(gif, decode);
  std::vector<Json> written;
  for (const OutputGuard& guard : guards) {
    const Frame& frame = *decoder.next();
    const OutputFolder folder(pattern.is_numbered() ? guard.path().parent_path() : Path());
    write_output(guard, io::encode_png(frame.image));
    written.push_back(Json::object(
        {{"output", guard.path().string()}, {"duration_ms", milliseconds(frame.duration)}}));
    call.console.progress(static_cast<double>(written.size()) / static_cast<double>(jobs.size()),
                          counted(written.size(), "frame"));
  }

  if (jobs.size() < frames) {
    call.console.note(input_name(input) + ": wrote the first of " + counted(frames, "frame") +
                      "; a name such as -o frames/%03d.png writes them all");
  }
  const GifInfo& info = decoder.info();
  std::string names = output_name(jobs.front().output);
  if (jobs.size() > 1) names += " to " + jobs.back().output.string();
  call.console.result(
      {names + ": " + counted(jobs.size(), "frame") + ", " + dimensions(info.width, info.height)});
  call.console.json(Json::object({{"input", input.string()},
                                  {"width", info.width},
                                  {"height", info.height},
                                  {"frames", frames},
                                  {"written", Json::array(written)}}));
  return exit_done;
}

}  // namespace

Command decode_command() {
  const auto request = std::make_shared<DecodeRequest>();
  return {"decode",
          "Write the frames of a GIF as PNG",
          "IN.gif (-o OUT.png | -o DIR/%03d.png) [OPTIONS]",
          "Each is the whole canvas in RGBA, as a browser shows it.",
          {"gifsnug decode clip.gif -o frames/%03d.png", "gifsnug decode logo.gif -o logo.png"},
          {{"Output",
            {output_flag("The PNG of the first frame; with %d or %03d in the name, of every "
                         "frame, numbered from 1. - is standard output",
                         request->destination.file)
                 .with_manual_note("%% is a per cent sign."),
             force_flag(request->destination)}},
           reading_flags(request->settings)},
          [request](const Invocation& call) { return run(*request, call); }};
}

}  // namespace gifsnug::tool
