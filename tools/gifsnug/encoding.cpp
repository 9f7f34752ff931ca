#include "encoding.hpp"

#include "console.hpp"
#include "failure.hpp"
#include "text.hpp"

namespace gifsnug::tool {

EncodedGif encode_in_memory(const FrameSourceFactory& open, const Settings& settings,
                            const EncodeOptions& options) {
  EncodedGif gif;
  if (settings.max_size) {
    gif = encode_to_fit(open, *settings.max_size, options);
    refuse_too_large(gif.bytes.size(), gif.report, settings);
    return gif;
  }
  const auto keep = [&gif](std::span<const std::uint8_t> bytes) {
    gif.bytes.insert(gif.bytes.end(), bytes.begin(), bytes.end());
  };
  gif.report = encode(*open(), keep, options);
  return gif;
}

void refuse_too_large(std::uint64_t bytes, const EncodeReport& report, const Settings& settings) {
  if (!settings.max_size || bytes <= *settings.max_size) return;
  std::string advice = "reduce --width (now " + std::to_string(report.width) + ")";
  advice += report.frames_read > 1 ? ", --fps or --colors" : " or --colors";
  if (settings.encode.lossy) advice += ", or raise --lossy";
  throw Error(ErrorCode::over_limit, "nothing fits in " + counted(*settings.max_size, "byte") +
                                         ", so nothing was written; the smallest is " +
                                         counted(bytes, "byte") + "; " + advice);
}

void note_dropped_frames(const EncodeReport& report, const Paths& inputs, Console& console) {
  if (report.frames_dropped == 0) return;
  console.note(inputs_name(inputs) + ": dropped " + grouped(report.frames_dropped) + " of " +
               counted(report.frames_read, "frame") +
               ", because browsers need 20 ms for each (50 fps); the duration is kept");
}

std::string uncovered_text(const EncodeReport& report, double bound) {
  return counted(report.uncovered_pixels, "pixel") + " past " + shortest(bound) +
         ", with no palette colour that close";
}

std::string report_text(const EncodeReport& report, const Settings& settings) {
  std::vector<std::string> parts = {dimensions(report.width, report.height)};
  if (report.frames_read > 1) {
    parts.push_back(counted(report.frames_written, "frame") + " in " +
                    seconds_text(report.duration));
  }
  if (settings.max_size && report.quality) parts.push_back("quality " + fixed(*report.quality, 1));
  parts.push_back(counted(report.colors, "colour"));
  parts.push_back("worst pixel " + fixed(report.worst_distance, 1));
  if (report.uncovered_pixels != 0) {
    parts.back() += " (" + uncovered_text(report, settings.encode.lossy.value_or(0)) + ")";
  }
  return join(parts, ", ");
}

Json report_json(const EncodeReport& report) {
  return Json::object({{"bytes", report.bytes},
                       {"width", report.width},
                       {"height", report.height},
                       {"frames", report.frames_written},
                       {"frames_read", report.frames_read},
                       {"frames_dropped", report.frames_dropped},
                       {"duration_ms", milliseconds(report.duration)},
                       {"colors", report.colors},
                       {"worst_distance", report.worst_distance},
                       {"psnr", report.psnr},
                       {"uncovered_pixels", report.uncovered_pixels},
                       {"quality", report.quality}});
}

}  // namespace gifsnug::tool
