#include "print/size_forecast.hpp"

#include "print/text.hpp"

namespace gifsnug::tool {
namespace {

/// Before this, the first frame, which is the largest, would count for too much.
constexpr double least_frames_for_estimate = 12;
/// Past the upload limits of most sites that take GIFs.
constexpr double huge_bytes = 25e6;
/// An estimate that has only just crossed huge_bytes is still rising, and says nothing of the end.
constexpr double least_quoted_bytes = 2 * huge_bytes;

std::optional<double> final_bytes(const Progress& progress) {
  if (!progress.total_frames || progress.frames < least_frames_for_estimate ||
      progress.bytes == 0) {
    return std::nullopt;
  }
  return static_cast<double>(progress.bytes) *
         std::max(1.0, static_cast<double>(*progress.total_frames) / progress.frames);
}

std::string rough_size(double bytes) {
  if (bytes < 1e6) return fixed(bytes / 1e3, 0) + " KB";
  return bytes < 1e9 ? fixed(bytes / 1e6, bytes < 1e7 ? 1 : 0) + " MB"
                     : fixed(bytes / 1e9, 1) + " GB";
}

/// Without numbers: the source may be smaller or slower than any that could be named.
std::vector<std::string> ways_to_shrink(const Settings& settings) {
  const Transform& edits = settings.transform;
  std::string size = "--width";
  if (edits.height || edits.height_scale)
    size = edits.width || edits.width_scale ? "--width and --height" : "--height";
  if (edits.fit) size = "--fit";
  std::vector<std::string> ways = {settings.encode.quality ? "a lower --quality" : "--quality 70",
                                   "a smaller " + size};
  // A rate does not go with delays, and drops no frames that have no timing.
  if (edits.delays.empty()) ways.emplace_back("a lower --fps for a video");
  ways.emplace_back("a shorter cut with --start and --end");
  return ways;
}

}  // namespace

std::string progress_text(const Progress& progress) {
  const auto done = static_cast<std::uint64_t>(progress.frames);
  std::string text = progress.total_frames > done
                         ? grouped(done) + " of " + counted(*progress.total_frames, "frame")
                         : counted(done, "frame");
  text += ", " + rough_size(static_cast<double>(progress.bytes));
  if (const auto bytes = final_bytes(progress)) text += " of about " + rough_size(*bytes);
  return text;
}

std::optional<std::string> huge_gif_note(const Progress& progress, const Settings& settings) {
  const std::optional<double> estimate = final_bytes(progress);
  if (estimate.value_or(progress.bytes) < huge_bytes || progress.frames < 2) return std::nullopt;
  std::string note =
      std::string("the GIF is ") + (estimate ? "heading " : "") + "past " + rough_size(huge_bytes);
  if (estimate && *estimate >= least_quoted_bytes)
    note += ", for " + rough_size(*estimate) + " at the pace so far";
  return note + "; for a smaller one, try " + list_text(ways_to_shrink(settings), "or") +
         "; --max-size sets a limit";
}

}  // namespace gifsnug::tool
