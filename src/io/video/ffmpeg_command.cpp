#include "io/video/ffmpeg_command.hpp"

#include "filter/timing.hpp"
#include "io/video/ffmpeg_text.hpp"
#include "io/video/fields.hpp"

namespace gifsnug::io {
namespace {

using std::to_string;

std::string microseconds_text(Duration time) { return to_string(time.count()) + "us"; }

std::vector<std::string> input_arguments(const std::string& program, const std::string& input) {
  return {program, "-loglevel", "repeat+error", "-protocol_whitelist",
          input.substr(0, input.find(':'))};
}

void add_words(std::vector<std::string>& command, std::initializer_list<std::string> words) {
  command.insert(command.end(), words);
}

}  // namespace

std::vector<std::string> probe_command(const std::string& ffprobe, const std::string& input,
                                       const ProbeRequest& request) {
  std::vector<std::string> command = input_arguments(ffprobe, input);
  // "V" is every video stream but cover art.
  add_words(command, {"-select_streams", request.stream ? to_string(*request.stream) : "V",
                      "-read_intervals", std::string(first_packet), "-show_entries",
                      std::string(probe_entries) + (request.grids ? ":stream_group" : ""), "-of",
                      "json=compact=1", input});
  return command;
}

std::string packet_interval(std::optional<Duration> from, std::optional<Duration> to) {
  // Without an end, ffprobe 4.4 may stop at once.
  return (from ? microseconds_text(*from) : "") + "%" +
         microseconds_text(to.value_or(from_seconds(2 * most_seconds)));
}

std::vector<std::string> packets_command(const std::string& ffprobe, const std::string& input,
                                         const VideoFacts& facts, const std::string& intervals) {
  std::vector<std::string> command = input_arguments(ffprobe, input);
  add_words(command, {"-select_streams", to_string(facts.picture.stream()), "-read_intervals",
                      intervals, "-show_entries", packet_entries, "-of", "csv", input});
  return command;
}

std::vector<std::string> decode_command(const std::string& ffmpeg, const std::string& input,
                                        const VideoFacts& facts, const Decoding& decoding,
                                        std::optional<Seek> seek) {
  std::vector<std::string> command = input_arguments(ffmpeg, input);
  // Versions differ in how they turn and crop, so the filter graph does both. Only a version that
  // reports a container's crop has the option for it.
  add_words(command, {"-noautorotate"});
  if (facts.picture.has_stated_crop || (facts.alpha_layer && facts.alpha_layer->has_stated_crop))
    add_words(command, {"-apply_cropping", "codec"});
  if (facts.has_side_alpha) {
    add_words(command, {"-c:" + to_string(facts.picture.stream()),
                        facts.codec == "vp8" ? "libvpx" : "libvpx-vp9"});
  }
  // Each tile has a decoder, which would start a thread for every core. Theora's threads race from
  // version 7.1 on, and leave frames black.
  if (facts.picture.tiles.size() > 1 || facts.codec == "theora" || facts.codec == "vp3")
    add_words(command, {"-threads", "1"});
  if (seek) {
    // After a seek, versions differ in what they count times from. -copyts keeps the file's own.
    add_words(command, {"-copyts", "-noaccurate_seek", "-ss",
                        microseconds_text(facts.first_frame + seek->position)});
  }
  add_words(command, {"-i", input, "-nostdin", "-filter_complex",
                      filter_graph(facts, decoding, seek), "-map", std::string(graph_output),
                      // No spelling suits all: 4.4 lacks the first, and 9 the second.
                      facts.ffmpeg_version >= ffmpeg_5_1 ? "-fps_mode" : "-vsync", "passthrough",
                      // With threads, the raw encoder holds frames back.
                      "-threads", "1", "-f", "rawvideo", "pipe:1"});
  return command;
}

}  // namespace gifsnug::io
