#include "print/encode_summary.hpp"

#include "print/text.hpp"

namespace gifsnug::tool {

std::string uncovered_text(const EncodeReport& report, double bound) {
  return counted(report.uncovered_pixels, "pixel") + " past " + shortest(bound) +
         ", with no palette colour that close";
}

std::string report_text(const EncodeReport& report, const Settings& settings) {
  std::vector<std::string> parts = {dimensions(report.width, report.height)};
  if (report.duration != Duration::zero()) {
    parts.push_back(counted(report.frames_written, "frame") + " in " +
                    seconds_text(report.duration));
  }
  if (report.quality && (settings.max_size || !settings.encode.quality))
    parts.push_back("quality " + shortest(*report.quality));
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
