#include "print/html_report/html_report.hpp"

#include <algorithm>
#include <gifsnug/io.hpp>

#include "base/ranges.hpp"

namespace gifsnug::tool {
namespace {

/// The source's frames are stored as PNG, at about two bytes a pixel. Of a longer animation the
/// page holds an even sample, so that it stays near 25 MB and opens on a phone.
constexpr std::uint64_t most_source_pixels = 12'000'000;
constexpr std::uint64_t most_source_frames = 300;

/// What the encoder takes a frame without timing to last.
constexpr std::chrono::milliseconds untimed_duration{100};

struct SourceFrame {
  /// From 1.
  std::uint64_t number;
  Duration start;
  Duration duration;
  Bytes png;
};

std::string base64(const Bytes& bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < count; ++i) group |= std::uint32_t{bytes[at + i]} << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= count ? digits[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::vector<SourceFrame> sample_source(FrameSource& source, const EncodeReport& report,
                                       const AlphaOptions& alpha) {
  const std::uint64_t room = std::clamp<std::uint64_t>(
      most_source_pixels / (std::uint64_t{report.width} * report.height), 1, most_source_frames);
  const std::uint64_t step = (report.frames_read + room - 1) / room;
  std::vector<SourceFrame> samples;
  Frame frame;
  Duration start{};
  for (std::uint64_t index = 0; source.next(frame); ++index) {
    const Duration duration = frame.duration == Duration{} ? untimed_duration : frame.duration;
    if (index % step == 0) {
      frame.image = apply_alpha(frame.image, alpha);
      samples.push_back({index + 1, start, duration, io::encode_png(frame.image)});
    }
    start += duration;
  }
  return samples;
}

/// For each sample, the index of the GIF's frame that is on show halfway through it.
Json frames_on_show(const Bytes& gif, const std::vector<SourceFrame>& samples) {
  RawDecoder decoder(gif, {.limits = no_limits});
  std::vector<Duration> ends;
  while (const FrameInfo* frame = decoder.next()) {
    ends.push_back((ends.empty() ? Duration{} : ends.back()) + frame->duration);
  }
  std::vector<Json> indices;
  for (const SourceFrame& sample : samples) {
    const Duration middle = sample.start + sample.duration / 2;
    indices.emplace_back(std::upper_bound(ends.begin(), ends.end() - 1, middle) - ends.begin());
  }
  return Json::array(indices);
}

Json text_array(const TableRow& cells) { return Json::array({cells.begin(), cells.end()}); }

}  // namespace

std::string html_report(const std::string& title, const Path& input,
                        const std::vector<ComparedRow>& rows, FrameSource& source,
                        const AlphaOptions& alpha) {
  const std::vector<SourceFrame> samples = sample_source(source, rows.front().gif.report, alpha);
  std::vector<Json> frames;
  frames.reserve(samples.size());
  for (const SourceFrame& sample : samples) {
    frames.push_back(Json::object({{"number", sample.number},
                                   {"start_ms", milliseconds(sample.start)},
                                   {"png", base64(sample.png)}}));
  }
  const std::vector<TableRow> table = comparison_table(rows);
  std::vector<Json> results;
  for (const ComparedRow& row : rows) {
    const Json for_page = Json::object({{"cells", text_array(table[results.size() + 1])},
                                        {"remark", row.remark()},
                                        {"file_name", row.variant.file_name(input).string()},
                                        {"frame_on_show", frames_on_show(row.gif.bytes, samples)},
                                        {"gif", base64(row.gif.bytes)}});
    results.push_back(row_json(row).add(for_page));
  }
  const Json data = Json::object({{"title", printable(title)},
                                  {"headings", text_array(table.front())},
                                  {"rows", Json::array(results)},
                                  {"frames", Json::array(frames)}});

  constexpr std::string_view slot = "{{data}}";
  std::string page(report_template());
  // With every "<" escaped, no file name can end the script element that holds the data.
  return page.replace(page.find(slot), slot.size(), join(split(data.text(), '<'), "\\u003c"));
}

}  // namespace gifsnug::tool
