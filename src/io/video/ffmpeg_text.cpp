#include "io/video/ffmpeg_text.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <locale>
#include <nlohmann/json.hpp>
#include <sstream>

#include "filter/timing.hpp"
#include "io/video/fields.hpp"
#include "io/video/yuv.hpp"

namespace gifsnug::io {
namespace {

using Json = nlohmann::json;

/// ffmpeg's own rate for a stream that has none.
constexpr double usual_frame_rate = 25;
constexpr double least_frame_rate = 1e-3;
/// A program stream stamps a frame at least this often (ISO 13818-1). ffmpeg counts on from the
/// last stamp, and after a seek gives the first to the rest of the frame before.
constexpr Duration program_stamp_interval = std::chrono::milliseconds(700);
/// Of streams, side data and libraries. Files have a few of each.
constexpr int most_items = 16;

/// The names of H.273's code points in ffmpeg, by number.
constexpr auto primaries_names =
    std::to_array<std::string_view>({"", "bt709", "", "", "bt470m", "bt470bg", "smpte170m",
                                     "smpte240m", "film", "bt2020", "", "smpte431", "smpte432"});
constexpr auto transfer_names =
    std::to_array<std::string_view>({"", "bt709", "", "", "", "", "", "", "linear", "", "", "", "",
                                     "", "", "", "smpte2084", "smpte428", "arib-std-b67"});

/// Any other name is shown as BT.709 is.
template <std::size_t Count>
int code_point(const std::array<std::string_view, Count>& names, std::string_view name) {
  const auto found = std::find(names.begin(), names.end(), name);
  return name.empty() || found == names.end() ? 1 : static_cast<int>(found - names.begin());
}

/// Takes a number and the separator after it off `text`. Anything else counts as 0.
double take_number(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789.eE+-"));
  text.remove_prefix(std::min(digits.size() + 1, text.size()));
  // By a stream, since libc++ has std::from_chars for doubles only from version 20 on.
  std::istringstream stream{std::string(digits)};
  stream.imbue(std::locale::classic());
  double value = 0;
  return stream >> value && std::abs(value) <= most_seconds ? value : 0;
}

double number(std::string_view text) { return take_number(text); }

/// Of bytes or bits, which pass the limit on other numbers.
double amount(std::string_view text) {
  std::uint64_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return static_cast<double>(value);
}

/// "30000/1001" or "32:27"; 0 if it is unknown.
double ratio(std::string_view text) {
  const double above = take_number(text);
  const double below = take_number(text);
  return above > 0 && below >= 1 ? above / below : 0;
}

/// "01:02:03.400".
double clock_seconds(std::string_view text) {
  double seconds = 0;
  for (int part = 0; part < 3; ++part) seconds = seconds * 60 + take_number(text);
  return seconds;
}

/// Finds values by their JSON pointers, and gives them as text.
class Probe {
 public:
  explicit Probe(std::string_view json) : root_(Json::parse(json, nullptr, false)) {}

  /// Empty if it is missing or unknown.
  [[nodiscard]] std::string at(const std::string& pointer) const {
    const Json::json_pointer path(pointer);
    if (!root_.is_object() || !root_.contains(path)) return {};
    const Json& value = root_[path];
    if (value.is_number()) return value.dump();
    return value.is_string() && value != "unknown" ? value.get<std::string>() : std::string();
  }

  [[nodiscard]] std::string of_stream(const std::string& key) const {
    return at("/streams/0/" + key);
  }

  /// Many codecs keep their tags in the frames, where the container does not see them.
  [[nodiscard]] std::string of_frame(const std::string& key) const {
    const std::string own = at("/frames/0/" + key);
    return own.empty() ? of_stream(key) : own;
  }

  /// The first value of `key` in an array, for which `is_wanted` holds of the item's pointer.
  template <class Test>
  [[nodiscard]] std::string first_in(const std::string& array, const std::string& key,
                                     const Test& is_wanted) const {
    for (int index = 0; index < most_items; ++index) {
      const std::string item = array + "/" + std::to_string(index) + "/";
      if (std::string value = at(item + key); !value.empty() && is_wanted(item)) return value;
    }
    return {};
  }

 private:
  Json root_;
};

std::optional<int> choose_stream(const Probe& probe) {
  if (probe.at("/streams/1/disposition/default").empty()) return std::nullopt;
  for (int place = 0; place < most_items; ++place) {
    if (probe.at("/streams/" + std::to_string(place) + "/disposition/default") == "1") return place;
  }
  return 0;
}

void read_shape(const Probe& probe, VideoFacts& facts) {
  facts.stored = {static_cast<std::uint32_t>(std::abs(number(probe.of_frame("width")))),
                  static_cast<std::uint32_t>(std::abs(number(probe.of_frame("height"))))};
  const double aspect = ratio(probe.of_stream("sample_aspect_ratio"));
  facts.shown = shown_size(facts.stored, aspect > 0 ? aspect : 1);
  facts.assumed_matrix = assumed_matrix(facts.stored.width, facts.stored.height);
  const auto any = [](const std::string&) { return true; };
  std::string rotation = probe.first_in("/frames/0/side_data_list", "rotation", any);
  if (rotation.empty()) rotation = probe.first_in("/streams/0/side_data_list", "rotation", any);
  facts.rotation = static_cast<int>(360 - std::lround(number(rotation)) % 360) % 360;
  if (facts.rotation % 180 == 90) {
    std::swap(facts.stored.width, facts.stored.height);
    std::swap(facts.shown.width, facts.shown.height);
  }
}

void read_pixels(const Probe& probe, VideoFacts& facts) {
  facts.codec = probe.of_stream("codec_name");
  facts.pixel_format = probe.of_frame("pix_fmt");
  facts.matrix = probe.of_frame("color_space");
  facts.colors = {code_point(primaries_names, probe.of_frame("color_primaries")),
                  code_point(transfer_names, probe.of_frame("color_transfer"))};
  // ffmpeg calls every DPX that it writes linear, and stores the values as they are.
  if (facts.codec == "dpx") facts.colors.transfer = CodePoints{}.transfer;
  const std::string fields = probe.of_stream("field_order");
  facts.is_interlaced =
      (!fields.empty() && fields != "progressive") || probe.at("/frames/0/interlaced_frame") == "1";
  facts.may_be_interlaced = facts.is_interlaced || fields.empty();
  facts.has_side_alpha =
      (facts.codec == "vp8" || facts.codec == "vp9") &&
      (probe.of_stream("tags/alpha_mode") == "1" || probe.of_stream("tags/ALPHA_MODE") == "1");
  facts.has_alpha = facts.has_side_alpha;
  for (const char* start :
       {"yuva", "rgba", "bgra", "argb", "abgr", "gbrap", "ya", "ayuv", "pal8"}) {
    facts.has_alpha |= facts.pixel_format.starts_with(start);
  }
}

/// Matroska's DURATION is the stream's length from mkvmerge, and its end from ffmpeg. Each program
/// copies the other's remaining tags, so the sign is whether mkvmerge's bit rate comes from it.
double tagged_length(const Probe& probe, double start) {
  const double tag = std::min(clock_seconds(probe.of_stream("tags/DURATION")), most_seconds);
  const double rate = amount(probe.of_stream("tags/BPS"));
  if (rate == 0 || tag <= 0) return tag > 0 ? tag - start : 0;
  const double length = amount(probe.of_stream("tags/NUMBER_OF_BYTES")) * 8 / rate;
  return std::abs(tag - length) < std::abs(tag - start - length) ? tag : tag - start;
}

void read_container(const Probe& probe, VideoFacts& facts) {
  const std::string format = probe.at("/format/format_name");
  facts.format_certainty = static_cast<int>(number(probe.at("/format/probe_score")));
  facts.is_mpeg_stream = format == "mpegts" || format == "mpeg";
  if (format == "mpeg") facts.settling_time = program_stamp_interval;
  facts.has_timing = !format.ends_with("_pipe") && format != "ico";
  facts.is_one_picture = format == "ico" || (!facts.has_timing && probe.at("/frames/0/pkt_size") ==
                                                                      probe.at("/format/size"));
}

void read_times(const Probe& probe, VideoFacts& facts) {
  facts.frame_rate = ratio(probe.of_stream("avg_frame_rate"));
  if (facts.frame_rate < least_frame_rate)
    facts.frame_rate = ratio(probe.of_stream("r_frame_rate"));
  if (facts.frame_rate < least_frame_rate) facts.frame_rate = usual_frame_rate;
  const double start = number(probe.of_stream("start_time"));
  const double delay = std::max(0.0, start - number(probe.at("/format/start_time")));
  facts.first_frame = from_seconds(delay);
  facts.clock_start = from_seconds(start);
  if (!facts.has_timing) return;

  const std::string format = probe.at("/format/format_name");
  double length = number(probe.of_stream("duration"));
  if (length <= 0) length = tagged_length(probe, start);
  facts.length_is_exact =
      length > 0 && (contains(format, "mp4") || contains(format, "matroska") || format == "ogg");
  if (length <= 0) length = number(probe.at("/format/duration")) - delay;
  if (length > 0) facts.length = from_seconds(length);
}

}  // namespace

const char* const probe_entries =
    "stream=codec_name,width,height,pix_fmt,sample_aspect_ratio,field_order,color_space,"
    "color_primaries,color_transfer,avg_frame_rate,r_frame_rate,start_time,duration"
    ":stream_tags:stream_disposition=default:stream_side_data=rotation"
    ":frame=width,height,pix_fmt,color_space,color_primaries,color_transfer,interlaced_frame,"
    "pkt_size:frame_side_data=rotation"
    ":format=format_name,start_time,duration,size,probe_score:library_version=name,version";

VideoFacts parse_probe(std::string_view json) {
  const Probe probe(json);
  VideoFacts facts;
  facts.chosen_stream = choose_stream(probe);
  read_container(probe, facts);
  read_shape(probe, facts);
  read_pixels(probe, facts);
  read_times(probe, facts);
  // libavformat 59.27 is that of ffmpeg 5.1.
  constexpr int first_with_fps_mode = 59 << 16 | 27 << 8;
  const auto is_libavformat = [&](const std::string& item) {
    return probe.at(item + "name") == "libavformat";
  };
  facts.ffmpeg_has_fps_mode =
      number(probe.first_in("/library_versions", "version", is_libavformat)) >= first_with_fps_mode;
  return facts;
}

std::optional<Duration> last_key_frame(std::string_view packets, Duration time) {
  std::optional<Duration> found;
  while (!packets.empty()) {
    std::string_view line = take_field(packets, '\n');
    const std::string_view shown = take_field(line, ',');
    const std::string_view decoded = take_field(line, ',');
    if (!line.starts_with('K') || decoded == "N/A") continue;
    if (from_seconds(number(shown == "N/A" ? decoded : shown)) <= time)
      found = from_seconds(number(decoded));
  }
  return found;
}

}  // namespace gifsnug::io
