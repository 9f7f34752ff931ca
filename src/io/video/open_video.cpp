#include "io/video/open_video.hpp"

#include <algorithm>

#include "io/formats/motion_photo.hpp"
#include "io/video/ffmpeg_log.hpp"
#include "io/video/ffmpeg_picture.hpp"
#include "io/video/fields.hpp"
#include "io/video/video_source.hpp"
#include "system/child_process.hpp"

namespace gifsnug::io {
namespace {

/// Below this, ffmpeg itself warns that it may have mistaken the format.
constexpr int least_format_certainty = 25;

/// Playlists and scripts, which name other files or hosts, are text. No video is.
bool starts_as_text(ByteReader& in) {
  constexpr std::size_t sample_length = 256;
  const ByteSpan start = in.peek(sample_length);
  return std::all_of(start.begin(), start.end(),
                     [](std::uint8_t c) { return c >= ' ' || is_space(c); });
}

/// Nothing if either program is missing.
std::optional<VideoFile> open_file(ReadContext& context) {
  const std::optional<std::string> ffmpeg = system::find_program("ffmpeg");
  const std::optional<std::string> ffprobe = system::find_program("ffprobe");
  if (!ffmpeg || !ffprobe) return std::nullopt;
  return VideoFile{*ffmpeg, *ffprobe, as_regular_file(context.in)};
}

/// It continues "this is an MP4 video".
std::string needs_ffmpeg() {
  return std::string(", and reading it needs ffmpeg, but ") +
         (system::find_program("ffmpeg") ? "its ffprobe" : "that") +
         " is not on PATH; install ffmpeg, for example with apt, dnf, Homebrew or winget";
}

/// Of the default stream, or else the first.
ProbeResult probe_video(const VideoFile& file) {
  ProbeResult all = file.probe_all();
  const std::vector<Layer>& layers = all.facts.layers;
  if (layers.empty()) return all;
  const auto marked = std::find_if(layers.begin(), layers.end(),
                                   [](const Layer& layer) { return layer.is_default; });
  return file.probe(all, marked == layers.end() ? layers.front() : *marked);
}

/// A HEIC or AVIF motion photo has its video in a box that ffmpeg passes over.
void look_for_video(const ReadContext& context, const VideoFile& file) {
  constexpr std::size_t type_and_brand = 8;
  for (const std::uint64_t offset : file.find("ftyp")) {
    if (starts_video_type(file.read(offset, type_and_brand)))
      return note_motion_photo(context, offset);
  }
}

}  // namespace

std::unique_ptr<FrameSource> open_video(ReadContext& context, const FileKind& kind) {
  const bool is_video = kind.format == Format::video;
  // A pipe is copied whole, which is not worth it for what may be endless noise.
  if (!is_video && (!context.in.file().size || starts_as_text(context.in))) return nullptr;
  std::optional<VideoFile> file = open_file(context);
  if (!file) {
    if (!is_video) return nullptr;
    throw Error(ErrorCode::unsupported,
                "this is " + std::string(kind.description) + needs_ffmpeg());
  }
  auto [facts, failure] = probe_video(*file);
  if (!is_video &&
      (failure || facts.codec.empty() || facts.format_certainty < least_format_certainty))
    return nullptr;
  if (!facts.layers.empty() && facts.codec.empty()) {
    throw Error(ErrorCode::unsupported,
                "the installed ffmpeg does not know the video's codec; a newer one may");
  }
  if (failure) {
    throw ffmpeg_failure(facts.ffmpeg_version, *failure,
                         {ErrorCode::malformed, "ffmpeg cannot read the video: " + *failure});
  }
  if (facts.layers.empty())
    throw Error(ErrorCode::unsupported, "the file has no video in it, only sound or other data");
  return video_source(context, std::move(*file), std::move(facts), {});
}

std::unique_ptr<FrameSource> open_ffmpeg_picture(ReadContext& context, const FileKind& kind) {
  std::optional<VideoFile> file = open_file(context);
  if (!file) throw conversion_advice(kind, needs_ffmpeg(), context.path);
  VideoFacts facts;
  try {
    facts = kind.format == Format::tiff ? probe_tiff(*file) : probe_heif(*file);
  } catch (const UnreadablePicture& problem) {
    throw conversion_advice(kind, problem.what(), context.path);
  }
  if (kind.format == Format::heif && context.options.on_warning) look_for_video(context, *file);
  ColorProfile profile;
  if (const auto [offset, size] = find_profile(*file, facts); size != 0) {
    context.budget.add_metadata(size);
    profile.icc = file->read(offset, size);
    profile.grey_pixels = contains_any(facts.pixel_format, {"gray", "ya8", "ya16", "mono", "pal8"});
    // The profile counts in place of the tags.
    facts.colors = {};
  }
  return video_source(context, std::move(*file), std::move(facts), profile);
}

}  // namespace gifsnug::io
