#include "io/video/ffmpeg_text.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/number_text.hpp"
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
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  const double value = take_decimal(text).value_or(0);
  text.remove_prefix(std::min<std::size_t>(1, text.size()));
  return std::abs(value) <= most_seconds ? value : 0;
}

double number(std::string_view text) { return take_number(text); }

/// Of pixels, streams and the like.
std::uint32_t count(std::string_view text) {
  return static_cast<std::uint32_t>(std::abs(number(text)));
}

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

/// A part of ffprobe's JSON. What is missing, or of another type, reads as empty.
class Node {
 public:
  explicit Node(const Json* json = nullptr) : json_(json) {}

  [[nodiscard]] Node child(const char* key) const {
    return Node(json_ != nullptr && json_->contains(key) ? &json_->at(key) : nullptr);
  }

  /// A value as text. "unknown" reads as empty too.
  std::string operator[](const char* key) const {
    const Json* value = child(key).json_;
    if (value == nullptr) return {};
    if (value->is_number()) return value->dump();
    return value->is_string() && *value != "unknown" ? value->get<std::string>() : std::string();
  }

  [[nodiscard]] std::vector<Node> items(const char* key) const {
    std::vector<Node> nodes;
    if (const Json* array = child(key).json_; array != nullptr && array->is_array()) {
      for (const Json& item : *array) nodes.emplace_back(&item);
    }
    return nodes;
  }

  [[nodiscard]] Node first(const char* key) const {
    const std::vector<Node> nodes = items(key);
    return nodes.empty() ? Node() : nodes.front();
  }

 private:
  const Json* json_;
};

/// The first stream that ffprobe lists, with its first frame and its container.
struct Probe {
  Node stream;
  Node frame;
  Node format;

  /// Many codecs keep their tags in the frames, where the container does not see them.
  [[nodiscard]] std::string of_frame(const char* key) const {
    return frame[key].empty() ? stream[key] : frame[key];
  }
};

/// A display matrix is three lines such as "00000000: a b u". It moves the point (x, y) to
/// (a x + c y, b x + d y). Old versions give only the angle for the matrix of a frame.
void read_orientation(const Node& side_data, Layer& layer) {
  const int degrees =
      static_cast<int>(360 - std::lround(number(side_data["rotation"])) % 360) % 360;
  const std::string matrix = side_data["displaymatrix"];
  if (degrees % 90 != 0) {
    layer.tilt = degrees;
    layer.orientation = Orientation{};
  } else if (matrix.empty()) {
    layer.orientation = quarter_turns(degrees / 90);
  } else {
    std::string_view rest = matrix;
    take_field(rest, ':');
    const double a = take_number(rest);
    const double b = take_number(rest);
    take_field(rest, ':');
    const double c = take_number(rest);
    const double d = take_number(rest);
    layer.orientation =
        degrees % 180 == 90 ? Orientation{b < 0, c < 0, true} : Orientation{a < 0, d < 0, false};
  }
}

/// A crop that would leave nothing is ignored, as ffmpeg does.
void add_crop(const Margins& more, Layer& layer) {
  const Size size = layer.cropped();
  if (more.left + more.right >= size.width || more.top + more.bottom >= size.height) return;
  layer.crop = {layer.crop.left + more.left, layer.crop.top + more.top,
                layer.crop.right + more.right, layer.crop.bottom + more.bottom};
}

void read_side_data(const Node& owner, Layer& layer) {
  for (const Node& data : owner.items("side_data_list")) {
    if (!data["rotation"].empty() && !layer.orientation) read_orientation(data, layer);
    if (data["crop_top"].empty()) continue;
    layer.has_stated_crop = true;
    add_crop({count(data["crop_left"]), count(data["crop_top"]), count(data["crop_right"]),
              count(data["crop_bottom"])},
             layer);
  }
}

/// `sized` is the stream, or a frame of it.
Layer stream_layer(const Node& stream, const Node& sized) {
  Layer layer;
  layer.tiles.front().stream = static_cast<int>(count(stream["index"]));
  layer.coded = {count(sized["width"]), count(sized["height"])};
  layer.is_default = stream.child("disposition")["default"] == "1";
  layer.is_grey = stream["pix_fmt"].starts_with("gray");
  layer.has_several_frames = amount(stream["nb_frames"]) > 1;
  read_side_data(stream, layer);
  return layer;
}

/// Nothing for a group of another kind.
std::optional<Layer> grid_layer(const Node& group) {
  const Node grid = group.first("components");
  const std::vector<Node> streams = group.items("streams");
  Layer layer;
  layer.tiles.clear();
  for (const Node& tile : grid.items("subcomponents")) {
    const std::size_t place = count(tile["stream_index"]);
    if (place >= streams.size() || tile["tile_vertical_offset"].empty()) return std::nullopt;
    layer.tiles.push_back({static_cast<int>(count(streams[place]["index"])),
                           count(tile["tile_horizontal_offset"]),
                           count(tile["tile_vertical_offset"])});
  }
  layer.coded = {count(grid["coded_width"]), count(grid["coded_height"])};
  const Rect kept{count(grid["horizontal_offset"]), count(grid["vertical_offset"]),
                  count(grid["width"]), count(grid["height"])};
  if (layer.tiles.empty() || !holds({0, 0, layer.coded.width, layer.coded.height}, kept))
    return std::nullopt;
  add_crop({kept.x, kept.y, layer.coded.width - kept.x - kept.width,
            layer.coded.height - kept.y - kept.height},
           layer);
  layer.is_default = group.child("disposition")["default"] == "1";
  layer.is_grey = streams.front()["pix_fmt"].starts_with("gray");
  read_side_data(grid, layer);
  return layer;
}

void read_layers(const Node& root, VideoFacts& facts) {
  std::vector<Layer> grids;
  for (const Node& group : root.items("stream_groups")) {
    if (std::optional<Layer> grid = grid_layer(group)) grids.push_back(std::move(*grid));
  }
  for (const Node& stream : root.items("streams")) {
    const bool is_tile = stream.child("disposition")["dependent"] == "1";
    facts.has_tiles |= is_tile;
    if (!is_tile || grids.empty()) facts.layers.push_back(stream_layer(stream, stream));
  }
  facts.layers.insert(facts.layers.end(), grids.begin(), grids.end());
}

void read_shape(const Probe& probe, VideoFacts& facts) {
  facts.picture =
      stream_layer(probe.stream, probe.frame["width"].empty() ? probe.stream : probe.frame);
  read_side_data(probe.frame, facts.picture);
  const double aspect = ratio(probe.stream["sample_aspect_ratio"]);
  facts.pixel_aspect = aspect > 0 ? aspect : 1;
  const std::string fields = probe.stream["field_order"];
  facts.is_interlaced =
      (!fields.empty() && fields != "progressive") || probe.frame["interlaced_frame"] == "1";
  facts.may_be_interlaced = facts.is_interlaced || fields.empty();
}

void read_pixels(const Probe& probe, VideoFacts& facts) {
  facts.codec = probe.stream["codec_name"];
  facts.pixel_format = probe.of_frame("pix_fmt");
  facts.is_ycbcr = !contains_any(facts.pixel_format, {"rgb", "bgr", "gbr", "pal8", "bayer", "xyz",
                                                      "gray", "mono", "ya8", "ya16"});
  facts.matrix = probe.of_frame("color_space");
  facts.range = probe.of_frame("color_range");
  facts.assumed_matrix = assumed_matrix(facts.picture.coded.width, facts.picture.coded.height);
  facts.colors = {code_point(primaries_names, probe.of_frame("color_primaries")),
                  code_point(transfer_names, probe.of_frame("color_transfer"))};
  facts.states_primaries = !probe.of_frame("color_primaries").empty();
  // ffmpeg calls every DPX that it writes linear, and from 6.1 on every OpenEXR that it reads,
  // though it writes the values of both as they are.
  if (facts.codec == "dpx" || facts.codec == "exr") facts.colors.transfer = CodePoints{}.transfer;
  for (const Node& data : probe.frame.items("side_data_list")) {
    if (data["side_data_type"] == "ICC profile") facts.profile_size = count(data["size"]);
  }
  const Node tags = probe.stream.child("tags");
  facts.has_side_alpha = (facts.codec == "vp8" || facts.codec == "vp9") &&
                         (tags["alpha_mode"] == "1" || tags["ALPHA_MODE"] == "1");
  facts.has_alpha =
      facts.has_side_alpha ||
      contains_any(facts.pixel_format, {"yuva", "rgba", "bgra", "argb", "abgr", "gbrap", "ya8",
                                        "ya16", "ayuv", "vuya", "pal8"});
}

/// Matroska's DURATION is the stream's length from mkvmerge, and its end from ffmpeg. Each program
/// copies the other's remaining tags, so the sign is whether mkvmerge's bit rate comes from it.
double tagged_length(const Node& tags, double start) {
  const double tag = std::min(clock_seconds(tags["DURATION"]), most_seconds);
  const double rate = amount(tags["BPS"]);
  if (rate == 0 || tag <= 0) return tag > 0 ? tag - start : 0;
  const double length = amount(tags["NUMBER_OF_BYTES"]) * 8 / rate;
  return std::abs(tag - length) < std::abs(tag - start - length) ? tag : tag - start;
}

void read_container(const Probe& probe, VideoFacts& facts) {
  const std::string format = probe.format["format_name"];
  facts.format_certainty = static_cast<int>(number(probe.format["probe_score"]));
  facts.is_mpeg_stream = format == "mpegts" || format == "mpeg";
  if (format == "mpeg") facts.settling_time = program_stamp_interval;
  facts.has_timing = !format.ends_with("_pipe") && format != "ico";
  facts.is_one_picture =
      format == "ico" || (!facts.has_timing && probe.frame["pkt_size"] == probe.format["size"]);
}

void read_times(const Probe& probe, VideoFacts& facts) {
  facts.frame_rate = ratio(probe.stream["avg_frame_rate"]);
  if (facts.frame_rate < least_frame_rate) facts.frame_rate = ratio(probe.stream["r_frame_rate"]);
  if (facts.frame_rate < least_frame_rate) facts.frame_rate = usual_frame_rate;
  const double start = number(probe.stream["start_time"]);
  const double delay = std::max(0.0, start - number(probe.format["start_time"]));
  facts.first_frame = from_seconds(delay);
  facts.clock_start = from_seconds(start);
  if (!facts.has_timing) return;

  const std::string format = probe.format["format_name"];
  double length = number(probe.stream["duration"]);
  if (length <= 0) length = tagged_length(probe.stream.child("tags"), start);
  facts.length_is_exact =
      length > 0 && (contains(format, "mp4") || contains(format, "matroska") || format == "ogg");
  facts.length_is_of_decoding =
      length > 0 && contains(format, "mp4") && count(probe.stream["has_b_frames"]) > 0;
  if (length <= 0) length = number(probe.format["duration"]) - delay;
  if (length > 0) facts.length = from_seconds(length);
}

}  // namespace

// Side data is asked for whole: the sections within it have other names in ffmpeg 4.4.
const char* const probe_entries =
    "stream=index,codec_name,width,height,has_b_frames,pix_fmt,sample_aspect_ratio,field_order,"
    "color_space,color_range,color_primaries,color_transfer,avg_frame_rate,r_frame_rate,start_time,"
    "duration,nb_frames:stream_tags:stream_disposition=default,dependent:stream_side_data_list"
    ":frame=width,height,pix_fmt,color_space,color_range,color_primaries,color_transfer,"
    "interlaced_frame,pkt_size:frame_side_data_list"
    ":format=format_name,start_time,duration,size,probe_score:library_version=name,version";

const char* const packet_entries = "packet=pts_time,dts_time,duration_time,flags";

VideoFacts parse_probe(std::string_view json) {
  const Json parsed = Json::parse(json, nullptr, false);
  const Node root(&parsed);
  const Probe probe{root.first("streams"), root.first("frames"), root.child("format")};
  VideoFacts facts;
  for (const Node& library : root.items("library_versions")) {
    if (library["name"] == "libavformat")
      facts.ffmpeg_version = static_cast<int>(count(library["version"]));
  }
  read_layers(root, facts);
  read_container(probe, facts);
  read_shape(probe, facts);
  read_pixels(probe, facts);
  read_times(probe, facts);
  return facts;
}

std::optional<Packet> parse_packet(std::string_view line) {
  if (take_field(line, ',') != "packet") return std::nullopt;
  const auto take_time = [&]() -> std::optional<Duration> {
    const std::string_view field = take_field(line, ',');
    if (field == "N/A") return std::nullopt;
    return from_seconds(number(field));
  };
  Packet packet{take_time(), take_time(), take_time().value_or(Duration::zero())};
  const std::string_view flags = take_field(line, ',');
  packet.is_key = contains(flags, "K");
  packet.is_hidden = contains(flags, "D");
  return packet;
}

}  // namespace gifsnug::io
