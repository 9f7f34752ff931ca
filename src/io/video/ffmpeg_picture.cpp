#include "io/video/ffmpeg_picture.hpp"

#include <algorithm>

#include "io/formats/exif.hpp"
#include "io/video/fields.hpp"

namespace gifsnug::io {
namespace {

using namespace std::string_view_literals;

// TIFF 6.0, sections 8, 15, 19 and 21, and the values of those tags.
constexpr std::uint32_t subfile_type_tag = 254;
constexpr std::uint32_t compression_tag = 259;
constexpr std::uint32_t photometric_tag = 262;
constexpr std::uint32_t strip_offsets_tag = 273;
constexpr std::uint32_t samples_per_pixel_tag = 277;
constexpr std::uint32_t tile_width_tag = 322;
constexpr std::uint32_t extra_samples_tag = 338;
constexpr std::uint32_t sample_format_tag = 339;
constexpr std::uint32_t reduced_resolution = 1;
constexpr std::uint32_t old_jpeg = 6;
constexpr std::uint32_t jpeg = 7;
constexpr std::uint32_t cmyk = 5;
constexpr std::uint32_t associated_alpha = 1;
constexpr std::uint32_t unsigned_samples = 1;

[[noreturn]] void refuse(const std::string& what) { throw UnreadablePicture(what); }

[[noreturn]] void refuse_old_ffmpeg(const std::string& what, const std::string& version) {
  refuse(what + ", which the installed ffmpeg is too old to read (it takes ffmpeg " + version +
         ")");
}

VideoFacts facts_of(ProbeResult result) {
  if (!result.failure && !result.facts.layers.empty()) return std::move(result.facts);
  refuse(", which the installed ffmpeg cannot read (" +
         result.failure.value_or("it finds no picture in it") + ")");
}

void treat_as_picture(VideoFacts& facts, bool is_still) {
  facts.has_timing = !is_still;
  facts.is_one_picture = is_still;
  facts.is_interlaced = facts.may_be_interlaced = false;
  // Pictures follow JPEG in this, at any size.
  facts.assumed_matrix = YuvMatrix::bt601;
  if (is_still) facts.length.reset();
}

/// Where `name` stands as the type of a small box, or of an item. Two of the four bytes before it
/// are then zero, so compressed data matches by chance about once in 2^48 bytes.
std::vector<std::uint64_t> find_types(const VideoFile& file, std::string_view name) {
  std::vector<std::uint64_t> offsets = file.find(name);
  std::erase_if(offsets, [&](std::uint64_t offset) {
    const Bytes before = offset < 4 ? Bytes() : file.read(offset - 4, 4);
    return before.size() < 4 || before[0] != 0 || before[2] != 0;
  });
  return offsets;
}

bool has_type(const VideoFile& file, std::string_view name) {
  return !find_types(file, name).empty();
}

/// Not counting thumbnails, alpha, depth and gain maps, or the tracks of an animation.
std::int64_t count_pictures(const VideoFile& file, const std::vector<Layer>& layers) {
  const auto size = [](const auto& offsets) { return static_cast<std::int64_t>(offsets.size()); };
  // Before 7, ffmpeg lists only the main picture. An item's type follows two zeros, and a track's
  // does not.
  std::int64_t count = size(file.find("\0\0av01"sv)) + size(file.find("\0\0hvc1"sv));
  for (const Layer& layer : layers) count -= size(layer.tiles) - 1;
  for (const auto role : {"thmb", "auxl", "tmap"}) count -= size(find_types(file, role));
  return count;
}

/// An animation also has a still cover, for programs that read no tracks.
const Layer& main_layer(const std::vector<Layer>& layers) {
  auto found = std::find_if(layers.begin(), layers.end(),
                            [](const Layer& layer) { return layer.has_several_frames; });
  if (found == layers.end()) {
    found = std::find_if(layers.begin(), layers.end(),
                         [](const Layer& layer) { return layer.is_default; });
  }
  return found == layers.end() ? layers.front() : *found;
}

/// ffprobe does not say which layer is alpha, so only one may be able to be.
Layer alpha_layer(const VideoFacts& all, const Layer& picture) {
  // ffmpeg 7 swaps the picture and its alpha in the AVIF files that libheif writes.
  if (picture.is_grey && !picture.has_several_frames && all.ffmpeg_version < ffmpeg_8)
    refuse_old_ffmpeg(" with transparency", "8");
  std::vector<Layer> fitting;
  for (Layer layer : all.layers) {
    if (layer.stream() == picture.stream() ||
        layer.has_several_frames != picture.has_several_frames)
      continue;
    if (layer.coded == picture.coded) layer.crop = picture.crop;
    if (layer.cropped() == picture.cropped()) fitting.push_back(std::move(layer));
  }
  if (fitting.size() > 1) std::erase_if(fitting, [](const Layer& layer) { return !layer.is_grey; });
  if (fitting.size() == 1) return fitting.front();
  if (all.ffmpeg_version < ffmpeg_7) refuse_old_ffmpeg(" with transparency", "7.1");
  refuse(" whose transparency ffmpeg does not tell from its other parts");
}

/// ffprobe reports a picture's orientation from version 8 on, and a grid's from 9 on. The usual
/// case, a photo that a phone has turned, is plain from its box's one byte.
Orientation unreported_orientation(const VideoFile& file) {
  std::optional<int> turns;
  bool is_plain = !has_type(file, "imir");
  for (const std::uint64_t offset : find_types(file, "irot")) {
    for (const std::uint8_t angle : file.read(offset + 4, 1)) {
      is_plain &= turns.value_or(angle % 4) == angle % 4;
      turns = angle % 4;
    }
  }
  if (!is_plain) refuse(" that is mirrored or turned in a way that the installed ffmpeg ignores");
  // The box counts anticlockwise.
  return quarter_turns(4 - turns.value_or(0));
}

/// The header and first directory of the TIFF at `start`, moved together for tiff_number(). The
/// last four bytes are the offset of the next directory. Empty if they are not all there.
Bytes first_directory(const VideoFile& file, std::uint64_t start) {
  constexpr std::size_t header_size = 8;
  constexpr std::size_t entry_size = 12;
  /// Pictures have a few dozen.
  constexpr std::size_t most_entries = 1000;
  Bytes tiff = file.read(start, header_size);
  if (tiff.size() < header_size) return {};
  const bool little = tiff[0] == 'I';
  const Bytes directory =
      file.read(start + (little ? le32 : be32)(tiff, 4), 2 + most_entries * entry_size + 4);
  if (directory.size() < 2) return {};
  const std::size_t size = 2 + (little ? le16 : be16)(directory, 0) * entry_size + 4;
  if (directory.size() < size) return {};
  std::fill(tiff.begin() + 4, tiff.end(), 0);
  tiff[little ? 4 : 7] = header_size;
  append(tiff, ByteSpan(directory).first(size));
  return tiff;
}

/// Whether another TIFF follows in the same file, as in a pipe. EXIF data has no strips.
bool has_second_tiff(const VideoFile& file, ByteSpan signature) {
  const std::vector<std::uint64_t> starts = file.find(as_text(signature));
  return std::any_of(starts.begin(), starts.end(), [&](std::uint64_t start) {
    return start != 0 && tiff_number(first_directory(file, start), strip_offsets_tag);
  });
}

}  // namespace

VideoFacts probe_heif(const VideoFile& file) {
  const ProbeResult all = file.probe_all();
  const int version = all.facts.ffmpeg_version;
  if (all.failure && version != 0) {
    if (version < ffmpeg_7 && has_type(file, "hvc1")) refuse_old_ffmpeg("", "7.1");
    if (version < ffmpeg_7 && has_type(file, "grid")) refuse_old_ffmpeg(" made of tiles", "7.1");
    if (version < ffmpeg_5_1) refuse_old_ffmpeg("", "5.1");
  }
  const std::vector<Layer>& layers = all.facts.layers;
  const bool has_crop = has_type(file, "clap");
  if (version != 0 && version < ffmpeg_8 && has_crop) refuse_old_ffmpeg(" with a crop", "8");
  if (layers.empty()) return facts_of(all);
  if (has_type(file, "iovl") || has_type(file, "iden"))
    refuse(" that is composed from others in a way that ffmpeg ignores");
  if (count_pictures(file, layers) > 1) refuse(" that holds several, and ffmpeg reads only one");

  const Layer& picture = main_layer(layers);
  VideoFacts facts = facts_of(file.probe(all, picture));
  treat_as_picture(facts, !picture.has_several_frames);
  facts.picture = picture;
  if (has_crop && std::none_of(layers.begin(), layers.end(),
                               [](const Layer& layer) { return layer.has_stated_crop; })) {
    refuse(" with a crop that the installed ffmpeg ignores");
  }
  if (!picture.orientation) facts.picture.orientation = unreported_orientation(file);
  if (!file.find("urn:mpeg:mpegB:cicp:systems:auxiliary:alpha").empty() ||
      !file.find("urn:mpeg:hevc:2015:auxid:1\0"sv).empty()) {
    facts.alpha_layer = alpha_layer(all.facts, picture);
    facts.has_alpha = true;
    facts.is_premultiplied = has_type(file, "prem");
  }
  return facts;
}

VideoFacts probe_tiff(const VideoFile& file) {
  const Bytes tiff = first_directory(file, 0);
  if (tiff.empty()) refuse(" whose list of contents is missing or broken");
  const auto value = [&](std::uint32_t tag) { return tiff_number(tiff, tag); };
  if ((value(subfile_type_tag).value_or(0) & reduced_resolution) != 0)
    refuse(" or a camera's raw file, of which ffmpeg reads only the preview");
  if (le32(tiff, tiff.size() - 4) != 0 || has_second_tiff(file, ByteSpan(tiff).first(4)))
    refuse(" with several pages, of which ffmpeg reads only the first");
  if (value(tile_width_tag)) refuse(" made of tiles, which ffmpeg does not read");
  if (value(compression_tag) == jpeg || value(compression_tag) == old_jpeg)
    refuse(" with JPEG compression, which ffmpeg does not read");

  VideoFacts facts = facts_of(file.probe_all());
  // For several samples, the tag holds only the offset of their formats.
  const bool has_one_sample = value(samples_per_pixel_tag).value_or(1) == 1;
  if (contains_any(facts.pixel_format, {"f16", "f32"}) ||
      (has_one_sample && value(sample_format_tag).value_or(unsigned_samples) != unsigned_samples))
    refuse(" with signed or floating-point samples, which have no fixed brightness");
  if (value(photometric_tag) == cmyk && facts.profile_size != 0)
    refuse(" in CMYK, whose colour profile ffmpeg ignores");
  treat_as_picture(facts, true);
  facts.range = "pc";
  facts.picture.orientation = exif_orientation(tiff);
  facts.is_premultiplied = facts.has_alpha && value(extra_samples_tag) == associated_alpha;
  return facts;
}

std::pair<std::uint64_t, std::uint32_t> find_profile(const VideoFile& file,
                                                     const VideoFacts& facts) {
  // A profile starts with its size, which writers may round up to whole words.
  constexpr std::size_t signature_offset = 36;
  constexpr std::uint32_t most_padding = 3;
  // ffprobe misses HEIF's profile before version 7, and that of a grid.
  const bool may_be_unreported = facts.codec != "tiff" && !facts.states_primaries;
  if (facts.profile_size == 0 && !may_be_unreported) return {};
  for (const std::uint64_t signature : file.find("acsp")) {
    if (signature < signature_offset + 8) continue;
    const std::uint64_t start = signature - signature_offset;
    const Bytes around = file.read(start - 8, 12);
    if (around.size() < 12) break;
    const std::uint32_t size = be32(around, 8);
    if (facts.profile_size != 0 ? facts.profile_size - size <= most_padding
                                : has_text(around, 0, "colr")) {
      return {start, size};
    }
  }
  // These bytes are no profile, and so get the warning that a broken one should.
  return {0, std::min<std::uint32_t>(facts.profile_size, 1)};
}

}  // namespace gifsnug::io
