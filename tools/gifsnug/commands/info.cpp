// gifsnug info: what a GIF holds.
#include <memory>

#include "print/console.hpp"
#include "print/text.hpp"
#include "run/batch.hpp"
#include "run/sources.hpp"

namespace gifsnug::tool {
namespace {

struct InfoRequest {
  Settings settings{};
  bool list_frames = false;
};

/// What is shown of the frames, gathered as they go by.
struct FrameFacts {
  Duration duration{};
  std::uint64_t local_palettes = 0;
  bool transparency = false;
  bool interlaced = false;
  std::vector<TableRow> table = {
      {"frame", "size", "at", "delay", "disposal", "palette", "transparent", "LZW bytes"}};
  std::vector<Json> json{};
};

const char* disposal_name(Disposal disposal) {
  if (disposal == Disposal::keep) return "keep";
  return disposal == Disposal::clear ? "clear" : "previous";
}

void list_frame(const FrameInfo& frame, FrameFacts& facts) {
  const Rect& rect = frame.placement.rect;
  const int delay_ms = frame.delay * 10;
  facts.table.push_back(
      {std::to_string(facts.table.size()), dimensions(rect.width, rect.height),
       std::to_string(rect.x) + "," + std::to_string(rect.y), std::to_string(delay_ms) + " ms",
       disposal_name(frame.placement.disposal),
       (frame.local_palette ? "local " : "global ") + std::to_string(frame.palette.size()),
       frame.transparent_index ? std::to_string(*frame.transparent_index) : "-",
       grouped(frame.lzw_data.size())});
  facts.json.push_back(Json::object({{"x", rect.x},
                                     {"y", rect.y},
                                     {"width", rect.width},
                                     {"height", rect.height},
                                     {"delay_ms", delay_ms},
                                     {"duration_ms", milliseconds(frame.duration)},
                                     {"disposal", disposal_name(frame.placement.disposal)},
                                     {"colors", frame.palette.size()},
                                     {"local_palette", frame.local_palette},
                                     {"transparent_index", frame.transparent_index},
                                     {"interlaced", frame.interlaced},
                                     {"lzw_bytes", frame.lzw_data.size()}}));
}

FrameFacts read_frames(RawDecoder& decoder, bool list) {
  FrameFacts facts;
  Bytes indices;
  bool has_delay = false;
  while (const FrameInfo* frame = decoder.next()) {
    facts.duration += frame->duration;
    has_delay |= frame->delay != 0;
    facts.local_palettes += frame->local_palette ? 1 : 0;
    facts.transparency |= frame->transparent_index.has_value();
    facts.interlaced |= frame->interlaced;
    if (list) list_frame(*frame, facts);
    // Damage to the pixel data shows only when it is decompressed.
    indices.resize(std::size_t{frame->placement.rect.width} * frame->placement.rect.height);
    decoder.read_indices(indices);
  }
  if (decoder.info().frames <= 1 && !has_delay) facts.duration = {};
  return facts;
}

std::vector<std::string> describe(const GifInfo& info, const FrameFacts& facts) {
  std::vector<std::string> lines;
  if (facts.duration != Duration::zero()) {
    const std::uint32_t plays = info.plays.value_or(1);
    lines.push_back("lasts " + seconds_text(facts.duration) + ", plays " +
                    (plays == play_forever ? "forever" : counted(plays, "time")));
  }
  std::vector<std::string> colors = {info.global_palette.empty()
                                         ? "no global palette"
                                         : "global palette of " +
                                               counted(info.global_palette.size(), "colour")};
  if (facts.local_palettes != 0) colors.push_back(counted(facts.local_palettes, "local palette"));
  if (facts.transparency) colors.emplace_back("transparent index");
  if (facts.interlaced) colors.emplace_back("interlaced");
  lines.push_back(join(colors, ", "));

  const Metadata& metadata = info.metadata;
  for (const std::string& comment : metadata.comments) lines.push_back("comment: " + comment);
  if (!metadata.icc_profile.empty()) {
    lines.push_back("ICC profile: " + counted(metadata.icc_profile.size(), "byte"));
  }
  if (!metadata.xmp.empty()) lines.push_back("XMP: " + counted(metadata.xmp.size(), "byte"));
  if (!metadata.extensions.empty()) {
    lines.push_back(counted(metadata.extensions.size(), "other extension"));
  }
  if (info.damaged) lines.emplace_back("damaged: browsers show what they can of it");
  return lines;
}

Json to_json(const GifInfo& info, const FrameFacts& facts, std::size_t bytes) {
  const Metadata& metadata = info.metadata;
  const std::vector<Json> comments(metadata.comments.begin(), metadata.comments.end());
  return Json::object({{"bytes", bytes},
                       {"version", info.version},
                       {"width", info.width},
                       {"height", info.height},
                       {"frames", info.frames},
                       {"duration_ms", milliseconds(facts.duration)},
                       {"plays", info.plays.value_or(1)},
                       {"global_colors", info.global_palette.size()},
                       {"local_palettes", facts.local_palettes},
                       {"transparency", facts.transparency},
                       {"interlaced", facts.interlaced},
                       {"comments", Json::array(comments)},
                       {"icc_profile_bytes", metadata.icc_profile.size()},
                       {"xmp_bytes", metadata.xmp.size()},
                       {"other_extensions", metadata.extensions.size()},
                       {"damaged", info.damaged}});
}

Outcome inspect(const Path& input, const InfoRequest& request) {
  const Bytes gif = read_gif(input);
  RawDecoder decoder(gif, gif_decode_options(input, request.settings));
  const FrameFacts facts = read_frames(decoder, request.list_frames);
  const GifInfo& info = decoder.info();

  Outcome outcome = {{input_name(input) + ": GIF" + std::to_string(info.version) + "a, " +
                      dimensions(info.width, info.height) + ", " + counted(info.frames, "frame") +
                      ", " + counted(gif.size(), "byte")},
                     to_json(info, facts, gif.size())};
  for (const std::string& line : describe(info, facts)) outcome.lines.push_back("  " + line);
  if (request.list_frames) {
    for (const std::string& line : table_lines(facts.table)) outcome.lines.push_back("  " + line);
    outcome.json.add(Json::object({{"frame_list", Json::array(facts.json)}}));
  }
  return outcome;
}

int run(InfoRequest& request, const Invocation& call) {
  prepare(request.settings, call);
  return run_and_report(call, job_for_each(call.inputs), [&request](const Task& task) {
    return inspect(task.job.inputs.front(), request);
  });
}

}  // namespace

Command info_command() {
  const auto request = std::make_shared<InfoRequest>();
  return {"info",
          "Describe GIFs",
          "IN.gif... [OPTIONS]",
          "It gives size, timing, palettes and metadata, and checks the pixel data for damage.",
          {"gifsnug info clip.gif", "gifsnug info clip.gif --frames --json",
           "gifsnug info *.gif --strict --quiet"},
          {{"Output",
            {switch_flag("--frames", "List each frame as it is stored", request->list_frames)}},
           reading_flags(request->settings)},
          [request](const Invocation& call) { return run(*request, call); }};
}

}  // namespace gifsnug::tool
