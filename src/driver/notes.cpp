#include "driver/notes.hpp"

#include "gif/format.hpp"
#include "gif/writer.hpp"

namespace gifsnug::driver {
namespace {

/// The antialiased edges of small emoji and text stay under this, and a glow or a veil does not.
constexpr double noted_vanished_share = 0.1;
/// A tenth of the file buys about five steps of quality.
constexpr double noted_metadata_share = 0.1;

}  // namespace

void add_notes_on_coding(const EncodeReport& report, const EncodeOptions& asked,
                         std::vector<Note>& notes) {
  using std::to_string;
  if (report.frames_dropped != 0) {
    notes.push_back({NoteKind::dropped_frames,
                     "dropped " + to_string(report.frames_dropped) + " of " +
                         to_string(report.frames_read) +
                         " frames, because browsers need 20 ms for each (50 fps); the duration is "
                         "kept"});
  }
  if (report.uncovered_pixels != 0) {
    notes.push_back({NoteKind::past_bound,
                     "the bound does not hold for " + to_string(report.uncovered_pixels) +
                         " of the pixels, because no colour of the palette is that close; raise "
                         "the bound"});
  }
  if (report.vanished_share > noted_vanished_share && !asked.alpha.threshold) {
    notes.push_back({NoteKind::lost_translucency,
                     "translucent content vanished, because a GIF's pixels are either opaque or "
                     "clear; a matte, alpha dithering or a lower alpha threshold keeps it"});
  }
}

void add_notes_on_gif(const Job& job, const Conversion& result, std::vector<Note>& notes) {
  const ConvertOptions& asked = job.options();
  const EncodeOptions& encode = asked.encode;
  const bool allows_loss = result.report.quality || encode.lossy || resizes(asked.edits) ||
                           !encode.palette.empty() ||
                           encode.colors < static_cast<int>(gif::max_colors);
  // A canvas can gather more colours than one frame holds, and a cut or a reversal may need them
  // all.
  if (result.report.worst_distance > 0 && !allows_loss) {
    notes.push_back({NoteKind::lost_colors,
                     "after these edits a frame needs more than 256 new colours, which GIF cannot "
                     "paint at once, so not every pixel is exact"});
  }
  if (!asked.max_bytes || asked.strip || !is_empty(encode.metadata)) return;
  const std::size_t metadata = gif::metadata_blocks(job.gif()->info().metadata).size();
  const bool is_large = static_cast<double>(metadata) >=
                        noted_metadata_share * static_cast<double>(result.report.bytes);
  const bool is_in_the_way =
      result.fits ? is_large && result.report.quality && result.report.quality != encode.quality
                  : is_large || result.report.bytes <= *asked.max_bytes + metadata;
  if (is_in_the_way) {
    notes.push_back(
        {NoteKind::large_metadata, "comments and other metadata take " + std::to_string(metadata) +
                                       " bytes; strip them to leave more for the picture"});
  }
}

}  // namespace gifsnug::driver
