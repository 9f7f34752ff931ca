#include "io/video/filter_graph.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "filter/timing.hpp"
#include "io/video/ffmpeg_log.hpp"

// A function that is named for filters returns any number of them, each with a comma after it.

namespace gifsnug::io {
namespace {

using std::to_string;

/// bwdif refuses smaller frames.
constexpr std::uint32_t least_interlaced_side = 8;
/// Rates go to ffmpeg as a fraction over this, since decimals follow the program's locale.
constexpr int rate_denominator = 100'000;
/// ffmpeg takes a step in an MPEG stream's times for a jump of its clock if it is further forward
/// or back than these.
constexpr Duration longest_step = std::chrono::seconds(10);
constexpr Duration longest_step_back = std::chrono::milliseconds(100);

/// ffmpeg's names of the matrices that need no more than its scaler does.
constexpr auto plain_matrices = std::to_array<std::string_view>(
    {"", "reserved", "gbr", "bt709", "fcc", "bt470bg", "smpte170m", "smpte240m", "bt2020nc"});

/// From 7.1 on, the scaler fails on tags that it does not know, and converts by some that it does.
/// It is told the matrix instead, and gifsnug converts the primaries and the transfer curve.
constexpr std::string_view untag_filters =
    "setparams=colorspace=unknown:color_primaries=unknown:color_trc=unknown,";

/// In the words of the scale filter.
std::string matrix_name(const VideoFacts& facts, std::optional<YuvMatrix> asked) {
  constexpr int bt2020_primaries = 9;
  if (!asked) {
    if (facts.matrix == "bt709" || facts.matrix == "fcc" || facts.matrix == "smpte240m") {
      return facts.matrix;
    }
    if (facts.matrix == "bt470bg" || facts.matrix == "smpte170m") return "bt601";
    if (facts.matrix.starts_with("bt2020") || facts.colors.primaries == bt2020_primaries) {
      return "bt2020";
    }
  }
  return asked.value_or(facts.assumed_matrix) == YuvMatrix::bt709 ? "bt709" : "bt601";
}

/// The scaler's option for frames that are still as they were decoded. Given one for RGB frames,
/// ffmpeg 7.1 changes their colours.
std::string matrix_option(const VideoFacts& facts, const Decoding& decoding) {
  return facts.is_ycbcr ? ":in_color_matrix=" + matrix_name(facts, decoding.matrix) : "";
}

/// Without a comma, so that options can follow. The parameters make "bicubic" Hermite's filter,
/// which adds no ringing. Catmull-Rom would take param1=0.5, which 4.4 and 5.1 round down to this.
std::string scale(const std::string& width, const std::string& height) {
  return "scale=w=" + width + ":h=" + height +
         ":flags=bicubic+accurate_rnd+full_chroma_int+full_chroma_inp+bitexact:param0=0:param1=0";
}

std::string scale(const Size& size) { return scale(to_string(size.width), to_string(size.height)); }

std::string rgba_filters(const Decoding& decoding) {
  // The scaler of ffmpeg 8 and 9 garbles the colours of 4:2:0 if it writes packed 16 bits itself.
  return decoding.deep ? "format=gbrap16,format=rgba64," : "format=rgba,";
}

/// The layer's streams, and what joins them.
std::string source_filters(const Layer& layer) {
  std::string streams;
  std::string layout;
  for (const Layer::Tile& tile : layer.tiles) {
    streams += "[0:" + to_string(tile.stream) + "]";
    layout += (layout.empty() ? "" : "|") + to_string(tile.x) + "_" + to_string(tile.y);
  }
  if (layer.tiles.size() > 1)
    streams += "xstack=inputs=" + to_string(layer.tiles.size()) + ":layout=" + layout + ",";
  return streams.append(untag_filters);
}

std::string margin_filters(const Margins& crop) {
  if (crop == Margins{}) return {};
  return "crop=exact=1:w=iw-" + to_string(crop.left + crop.right) + ":h=ih-" +
         to_string(crop.top + crop.bottom) + ":x=" + to_string(crop.left) +
         ":y=" + to_string(crop.top) + ",";
}

std::string field_filters(const VideoFacts& facts) {
  // A file that does not say may have interlaced frames later on. They are looked for only where
  // that costs no conversion.
  const bool is_planar = facts.pixel_format.starts_with("yuv");
  const Size size = facts.picture.coded;
  if (!(facts.is_interlaced || (facts.may_be_interlaced && is_planar)) ||
      std::min(size.width, size.height) < least_interlaced_side) {
    return {};
  }
  return "bwdif=mode=send_frame:deint=interlaced,";
}

/// Converting to RGB is cheapest last, on fewer and smaller frames. But cropping and mirroring
/// must not part the pixels that share a chroma sample.
bool converts_first(const VideoFacts& facts) {
  const Layer& layer = facts.picture;
  const Size size = layer.cropped();
  const bool is_moved =
      layer.crop != Margins{} || layer.orientation.value_or(Orientation{}).changes();
  return facts.is_one_picture || facts.alpha_layer ||
         (is_moved && (layer.crop.left | layer.crop.top | size.width | size.height) % 2 != 0);
}

/// Leaves whole, cropped frames, with their alpha.
std::string picture_filters(const VideoFacts& facts, const Decoding& decoding) {
  std::string filters = source_filters(facts.picture) + field_filters(facts);
  if (converts_first(facts)) {
    // Joined tiles no longer say their range.
    const bool has_range = facts.is_ycbcr && (facts.range == "pc" || facts.range == "tv");
    filters += scale("iw", "ih") + matrix_option(facts, decoding) +
               (has_range ? ":in_range=" + facts.range : "") + "," + rgba_filters(decoding);
  }
  filters += margin_filters(facts.picture.crop);
  if (!facts.alpha_layer) return filters;
  return filters + "format=rgba[colors];" + source_filters(*facts.alpha_layer) +
         "extractplanes=y," + scale("iw", "ih") + ":in_range=pc:out_range=pc,format=gray," +
         margin_filters(facts.alpha_layer->crop) + "null[alpha];[colors][alpha]alphamerge,";
}

std::string print_time_filters(std::string_view key) {
  const std::string named = ":key=" + std::string(key);
  return "metadata=mode=add:value=1" + named + ",metadata=mode=print:direct=1" + named +
         ":file='pipe\\:2',";
}

/// Makes times count from the start of the cut, in microseconds.
std::string clock_filters(const VideoFacts& facts, Duration start, std::optional<Seek> seek) {
  const auto text = [](Duration time) { return to_string(time.count()); };
  if (!seek) {
    // ffmpeg counts from the start of the file; in MPEG streams, from that of the stream it reads.
    const Duration first_frame = facts.is_mpeg_stream ? Duration::zero() : facts.first_frame;
    return "settb=AVTB,setpts=PTS-" + text(first_frame + start) + ",";
  }
  std::string time = "PTS-(" + text(facts.clock_start + start) + ")";
  if (facts.is_mpeg_stream) {
    // ffmpeg closes the jumps in a clock, such as a recording's gaps, but not in times it copies.
    time = "if(isnan(PREV_INPTS)," + time + ",PREV_OUTPTS+if(between(PTS-PREV_INPTS,-" +
           text(longest_step_back + facts.settling_time) + "," + text(longest_step) +
           "),PTS-PREV_INPTS," + text(from_seconds(1 / facts.frame_rate)) + "))";
  }
  return "settb=AVTB,setpts='" + time + "',select='gte(pts,-" + text(seek->lead) + ")',";
}

std::string time_filters(const VideoFacts& facts, const Decoding& decoding,
                         std::optional<Seek> seek) {
  // The file's own tags go first, so that none can be printed under one of our keys.
  std::string filters = clock_filters(facts, decoding.start, seek) + "metadata=mode=delete," +
                        print_time_filters(FfmpegLog::decoded_key);
  if (decoding.fps) {
    filters += "setpts=PTS-" + to_string(decoding.sliver.count()) +
               ",fps=round=up:fps=" + to_string(std::llround(*decoding.fps * rate_denominator)) +
               "/" + to_string(rate_denominator) + ",settb=AVTB,";
  }
  return filters + print_time_filters(FfmpegLog::sent_key);
}

std::string upright_filters(const Layer& layer) {
  if (layer.tilt != 0) return "rotate=" + to_string(layer.tilt) + "*PI/180,";
  const auto [mirror_x, mirror_y, transpose] = layer.orientation.value_or(Orientation{});
  if (!transpose) return std::string(mirror_x ? "hflip," : "") + (mirror_y ? "vflip," : "");
  if (mirror_x) return mirror_y ? "transpose=clock_flip," : "transpose=cclock,";
  return mirror_y ? "transpose=clock," : "transpose=cclock_flip,";
}

std::string shape_filters(const VideoFacts& facts, const Decoding& decoding) {
  const std::string to_rgba =
      (converts_first(facts) ? "" : matrix_option(facts, decoding)) + "," + rgba_filters(decoding);
  if (!decoding.crop) return scale(decoding.size) + to_rgba;
  const Rect& rect = *decoding.crop;
  const std::string crop = "crop=exact=1:w=" + to_string(rect.width) +
                           ":h=" + to_string(rect.height) + ":x=" + to_string(rect.x) +
                           ":y=" + to_string(rect.y) + ",";
  // Cropping first is cheaper, unless it would cut through pixels or shared chroma samples. The
  // first scaler then passes frames through, but for those after a change of size.
  if (facts.shown() == facts.stored() && (rect.x | rect.y | rect.width | rect.height) % 2 == 0)
    return scale(facts.shown()) + "," + crop + scale(decoding.size) + to_rgba;
  return scale(facts.shown()) + to_rgba + crop + scale(decoding.size) + "," +
         rgba_filters(decoding);
}

}  // namespace

bool can_apply_matrix(const VideoFacts& facts) {
  return !facts.is_ycbcr || std::find(plain_matrices.begin(), plain_matrices.end(), facts.matrix) !=
                                plain_matrices.end();
}

std::string filter_graph(const VideoFacts& facts, const Decoding& decoding,
                         std::optional<Seek> seek) {
  std::string graph = picture_filters(facts, decoding) + time_filters(facts, decoding, seek) +
                      upright_filters(facts.picture) + shape_filters(facts, decoding);
  graph.pop_back();
  return graph.append(graph_output);
}

}  // namespace gifsnug::io
