#include "io/formats/png_color.hpp"

#include <zlib.h>

#include <algorithm>

#include "io/video/code_points.hpp"

namespace gifsnug::io {
namespace {

using StoredChromaticities = std::array<std::uint32_t, 8>;

/// gAMA and cHRM store their values times this.
constexpr double fixed_point_one = 100'000;

/// ffmpeg gives a video's curve as the nearest power: 1/1.961 for BT.709, SMPTE 170M, SMPTE 240M
/// and BT.2020, and 1/2.8 for BT.470 BG. Players apply neither, so the frames must not either.
constexpr std::array<std::uint32_t, 2> video_gammas{50994, 35714};
/// That of sRGB and BT.470 M.
constexpr std::uint32_t gamma_22 = 45455;

/// Of H.273.
constexpr int bt709 = 1;
constexpr int unspecified = 2;

struct VideoPrimaries {
  int code;
  StoredChromaticities xy;
};
/// H.273, table 2, as cHRM holds them.
constexpr auto video_primaries = std::to_array<VideoPrimaries>({
    {bt709, {31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000}},
    {4, {31000, 31600, 67000, 33000, 21000, 71000, 14000, 8000}},
    {5, {31270, 32900, 64000, 33000, 29000, 60000, 15000, 6000}},
    {6, {31270, 32900, 63000, 34000, 31000, 59500, 15500, 7000}},
    {9, {31270, 32900, 70800, 29200, 17000, 79700, 13100, 4600}},
    {11, {31400, 35100, 68000, 32000, 26500, 69000, 15000, 6000}},
    {12, {31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000}},
});

/// Writers round the last digit either way.
bool same_number(std::uint32_t a, std::uint32_t b) { return std::max(a, b) - std::min(a, b) <= 1; }

std::optional<int> code_of(const StoredChromaticities& xy) {
  for (const VideoPrimaries& known : video_primaries) {
    if (std::equal(xy.begin(), xy.end(), known.xy.begin(), same_number)) return known.code;
  }
  return std::nullopt;
}

ColorProfile gamma_profile(std::uint32_t gamma, const std::optional<StoredChromaticities>& xy) {
  const bool video = std::any_of(video_gammas.begin(), video_gammas.end(),
                                 [&](std::uint32_t known) { return same_number(known, gamma); });
  if (video) gamma = gamma_22;
  const std::optional<int> primaries = xy ? code_of(*xy) : bt709;
  if (primaries && same_number(gamma, gamma_22)) {
    if (CodePoints{*primaries, bt709}.keep_values()) return {};
    if (video) return {.video_tags = VideoTags{*primaries, bt709}};
  }
  ColorProfile profile{.gamma = gamma / fixed_point_one};
  if (xy) {
    std::transform(xy->begin(), xy->end(), profile.chromaticities.emplace().begin(),
                   [](std::uint32_t value) { return value / fixed_point_one; });
  }
  return profile;
}

/// Nothing if the chunk leaves the matter to the others.
std::optional<VideoTags> read_code_points(const ReadContext& context, ByteSpan chunk) {
  // The third byte names a matrix, and PNG is always RGB.
  if (chunk.size() != 4 || chunk[2] != 0 || chunk[3] > 1) {
    context.tolerate("the PNG's cICP chunk is broken", "it is ignored");
    return std::nullopt;
  }
  const VideoTags tags{chunk[0], chunk[1], chunk[3] == 0};
  if (tags == VideoTags{unspecified, unspecified}) return std::nullopt;
  if (CodePoints{tags.primaries, tags.transfer}.are_known()) return tags;
  context.warn(Error(ErrorCode::unsupported,
                     "the colour space in the PNG's cICP chunk is unknown; it is ignored"));
  return std::nullopt;
}

/// The profile in an iCCP chunk, or nothing if it is broken.
Bytes inflate_profile(ByteSpan chunk, Budget& budget) {
  // A name and its zero byte come first, then the compression method.
  const std::size_t start = std::find(chunk.begin(), chunk.end(), 0) - chunk.begin() + 2;
  if (start >= chunk.size()) return {};
  z_stream stream{};
  if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = &chunk[start];
  stream.avail_in = chunk.size() - start;
  Bytes profile;
  for (int status = Z_OK; status != Z_STREAM_END;) {
    std::array<std::uint8_t, 4096> piece{};
    stream.next_out = piece.data();
    stream.avail_out = piece.size();
    status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) return {};
    budget.add_metadata(piece.size() - stream.avail_out);
    append(profile, ByteSpan(piece).first(piece.size() - stream.avail_out));
  }
  return profile;
}

}  // namespace

bool PngColorTags::is_tag(std::string_view chunk_type) {
  constexpr std::array types{"cICP", "iCCP", "sRGB", "gAMA", "cHRM"};
  return std::find(types.begin(), types.end(), chunk_type) != types.end();
}

void PngColorTags::add(std::string_view chunk_type, Bytes data) {
  if (chunk_type == "cICP") {
    code_points_ = std::move(data);
  } else if (chunk_type == "iCCP") {
    compressed_icc_ = std::move(data);
  } else if (chunk_type == "sRGB") {
    srgb_ = true;
  } else if (chunk_type == "gAMA" && data.size() == 4) {
    gamma_ = be32(data, 0);
  } else if (chunk_type == "cHRM" && data.size() == 32) {
    StoredChromaticities& xy = chromaticities_.emplace();
    for (std::size_t i = 0; i < xy.size(); ++i) xy[i] = be32(data, i * 4);
  }
}

ColorProfile PngColorTags::profile(ReadContext& context) const {
  if (code_points_) {
    if (const auto tags = read_code_points(context, *code_points_)) return {.video_tags = tags};
  }
  if (compressed_icc_) {
    ColorProfile profile{.icc = inflate_profile(*compressed_icc_, context.budget)};
    if (profile.icc.empty()) context.tolerate_broken_profile();
    return profile;
  }
  return gamma_ && !srgb_ ? gamma_profile(*gamma_, chromaticities_) : ColorProfile{};
}

}  // namespace gifsnug::io
