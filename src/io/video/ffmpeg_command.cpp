#include "io/video/ffmpeg_command.hpp"

#include <algorithm>
#include <array>

#include "io/video/ffmpeg_log.hpp"

namespace gifsnug::io {
namespace {

using std::to_string;

/// bwdif refuses smaller frames.
constexpr std::uint32_t least_interlaced_side = 8;
/// Rates go to ffmpeg as a fraction over this, since decimals follow the program's locale.
constexpr int rate_denominator = 100'000;

/// ffmpeg's names of the matrices that need no more than its scaler does.
constexpr auto plain_matrices = std::to_array<std::string_view>(
    {"", "reserved", "gbr", "bt709", "fcc", "bt470bg", "smpte170m", "smpte240m", "bt2020nc"});

/// "V" leaves out cover art.
std::string stream_name(std::optional<int> place) { return place ? "V:" + to_string(*place) : "V"; }

std::string microseconds_text(Duration time) { return to_string(time.count()) + "us"; }

std::vector<std::string> input_arguments(const std::string& program) {
  return {program, "-loglevel", "repeat+error", "-protocol_whitelist", "file"};
}

void append(std::vector<std::string>& command, std::initializer_list<std::string> words) {
  command.insert(command.end(), words);
}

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

std::string print_times(std::string_view key) {
  const std::string named = ":key=" + std::string(key);
  return "metadata=mode=add:value=1" + named + ",metadata=mode=print:direct=1" + named +
         ":file='pipe\\:2',";
}

std::string field_filters(const VideoFacts& facts) {
  // A file that does not say may have interlaced frames later on. They are looked for only where
  // that costs no conversion and no turning.
  const bool is_planar = facts.pixel_format.starts_with("yuv");
  if (!(facts.is_interlaced || (facts.may_be_interlaced && is_planar && facts.rotation == 0)) ||
      std::min(facts.stored.width, facts.stored.height) < least_interlaced_side) {
    return {};
  }
  std::string bwdif = "bwdif=mode=send_frame:deint=interlaced,";
  // ffmpeg has turned the frame already, and fields are rows of the frame as it was stored.
  switch (facts.rotation) {
    case 90:
      return "transpose=cclock," + bwdif + "transpose=clock,";
    case 180:
      return "vflip," + bwdif + "vflip,";
    case 270:
      return "transpose=clock," + bwdif + "transpose=cclock,";
    default:
      return bwdif;
  }
}

std::string time_filters(const VideoFacts& facts, const Decoding& decoding,
                         std::optional<Seek> seek) {
  std::string filters = field_filters(facts);
  // Unless it seeks, ffmpeg counts from the start of the file; in MPEG streams, from that of the
  // stream which it reads.
  const Duration first_frame = facts.is_mpeg_stream ? Duration::zero() : facts.first_frame;
  const Duration zero = decoding.start + (seek ? -seek->position : first_frame);
  filters += "settb=AVTB,setpts=PTS-" + to_string(zero.count()) + ",";
  if (seek) filters += "select='gte(pts,-" + to_string(seek->lead.count()) + ")',";
  // The file's own tags go first, so that none can be printed under one of our keys.
  filters += "metadata=mode=delete," + print_times(FfmpegLog::decoded_key);
  if (decoding.fps) {
    filters += "setpts=PTS-" + to_string(time_tolerance.count()) +
               ",fps=round=up:fps=" + to_string(std::llround(*decoding.fps * rate_denominator)) +
               "/" + to_string(rate_denominator) + ",settb=AVTB,";
  }
  return filters + print_times(FfmpegLog::sent_key);
}

std::string shape_filters(const VideoFacts& facts, const Decoding& decoding) {
  // The parameters make "bicubic" Catmull-Rom, as our own resizing is.
  const auto resize = [](const Size& size) {
    return "scale=w=" + to_string(size.width) + ":h=" + to_string(size.height) +
           ":flags=bicubic+accurate_rnd+full_chroma_int+full_chroma_inp+bitexact" +
           ":param0=0:param1=0.5";
  };
  const auto scale = [&](const Size& size) {
    return resize(size) + ":in_color_matrix=" + matrix_name(facts, decoding.matrix) +
           (decoding.deep ? ",format=rgba64" : ",format=rgba");
  };
  if (!decoding.crop) return scale(decoding.size);
  const Rect& rect = *decoding.crop;
  const std::string crop = "crop=exact=1:w=" + to_string(rect.width) +
                           ":h=" + to_string(rect.height) + ":x=" + to_string(rect.x) +
                           ":y=" + to_string(rect.y) + ",";
  // Cropping first is cheaper, unless it would cut through pixels or shared chroma samples.
  const bool cuts_cleanly =
      facts.shown == facts.stored && (rect.x | rect.y | rect.width | rect.height) % 2 == 0;
  // Resizing alone passes frames through, but for those after a change of size.
  return (cuts_cleanly ? resize(facts.shown) : scale(facts.shown)) + "," + crop +
         scale(decoding.size);
}

}  // namespace

std::vector<std::string> probe_command(const std::string& ffprobe, const std::string& input,
                                       std::optional<int> stream) {
  std::vector<std::string> command = input_arguments(ffprobe);
  // The interval is the first packet.
  append(command, {"-select_streams", stream_name(stream), "-read_intervals", "%+#1",
                   "-show_entries", probe_entries, "-of", "json", input});
  return command;
}

std::vector<std::string> packets_command(const std::string& ffprobe, const std::string& input,
                                         const VideoFacts& facts, Duration from, Duration to) {
  std::vector<std::string> command = input_arguments(ffprobe);
  // The end of an interval is not in it.
  append(command,
         {"-select_streams", stream_name(facts.chosen_stream.value_or(0)), "-read_intervals",
          microseconds_text(from) + "%" + microseconds_text(to + time_tolerance), "-show_entries",
          "packet=pts_time,dts_time,flags", "-of", "csv=p=0", input});
  return command;
}

bool can_apply_matrix(const VideoFacts& facts) {
  return std::find(plain_matrices.begin(), plain_matrices.end(), facts.matrix) !=
         plain_matrices.end();
}

std::vector<std::string> decode_command(const std::string& ffmpeg, const std::string& input,
                                        const VideoFacts& facts, const Decoding& decoding,
                                        std::optional<Seek> seek) {
  std::vector<std::string> command = input_arguments(ffmpeg);
  if (facts.has_side_alpha)
    append(command, {"-c:v", facts.codec == "vp8" ? "libvpx" : "libvpx-vp9"});
  if (seek) {
    append(command,
           {"-noaccurate_seek", "-ss", microseconds_text(facts.first_frame + seek->position)});
  }
  append(command,
         {"-i", input, "-nostdin", "-map", "0:" + stream_name(facts.chosen_stream.value_or(0)),
          "-vf", time_filters(facts, decoding, seek) + shape_filters(facts, decoding),
          facts.ffmpeg_has_fps_mode ? "-fps_mode" : "-vsync", "passthrough",
          // With threads, the raw encoder holds frames back.
          "-threads", "1", "-f", "rawvideo", "pipe:1"});
  return command;
}

}  // namespace gifsnug::io
