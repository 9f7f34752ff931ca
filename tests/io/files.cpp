#include "files.hpp"

#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <fstream>

namespace gifsnug::test {
namespace {

/// JPEG's coded data: highest bit first, with a zero after each 0xFF.
std::string packed(std::string bits) {
  bits.append((8 - bits.size() % 8) % 8, '1');
  std::string data;
  for (std::size_t at = 0; at < bits.size(); at += 8) {
    data += static_cast<char>(std::stoi(bits.substr(at, 8), nullptr, 2));
    if (data.back() == '\xFF') data += '\0';
  }
  return data;
}

std::string bits_of(int value, int count) {
  std::string bits;
  while (count-- > 0) bits += (value >> count & 1) != 0 ? '1' : '0';
  return bits;
}

/// The Huffman code of a difference's size is that size in four bits. "0" ends a block.
std::string dc_bits(const std::vector<std::vector<int>>& blocks, bool end_blocks) {
  std::string bits;
  std::vector<int> before(blocks[0].size(), 128);
  for (const auto& block : blocks) {
    for (std::size_t c = 0; c < block.size(); ++c) {
      const int step = block[c] - before[c];
      const int size = std::bit_width(static_cast<unsigned>(std::abs(step)));
      bits +=
          bits_of(size, 4) + bits_of(step < 0 ? step - 1 : step, size) + (end_blocks ? "0" : "");
    }
    before = block;
  }
  return bits;
}

}  // namespace

Pixels pixels_of(const Image& image) {
  Pixels pixels(image.rgba.size() / 4);
  for (std::size_t i = 0; i < image.rgba.size(); ++i) pixels[i / 4][i % 4] = image.rgba[i];
  return pixels;
}

Image image_of(std::uint32_t width, const Pixels& pixels) {
  Image image{width, static_cast<std::uint32_t>(pixels.size() / width), Bytes(pixels.size() * 4)};
  for (std::size_t i = 0; i < image.rgba.size(); ++i) image.rgba[i] = pixels[i / 4][i % 4];
  return image;
}

int distance(const Pixels& a, const Pixels& b) {
  REQUIRE(a.size() == b.size());
  int worst = 0;
  for (std::size_t i = 0; i < a.size() * 4; ++i) {
    worst = std::max(worst, std::abs(a[i / 4][i % 4] - b[i / 4][i % 4]));
  }
  return worst;
}

Folder::Folder() {
  std::string name = fs::temp_directory_path() / "gifsnug-test-XXXXXX";
  REQUIRE(mkdtemp(name.data()) != nullptr);
  path = name;
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(path, ignored);
}

fs::path Folder::add(const std::string& name, const std::string& content) const {
  std::ofstream(path / name, std::ios::binary) << content;
  return path / name;
}

std::size_t Folder::size() const { return std::distance(fs::directory_iterator(path), {}); }

FilledPipe::FilledPipe(const std::string& content) {
  std::array<int, 2> ends{};
  REQUIRE(content.size() <= 16384);
  REQUIRE(pipe(ends.data()) == 0);
  REQUIRE(write(ends[1], content.data(), content.size()) == std::ssize(content));
  close(ends[1]);
  fd = ends[0];
}

FilledPipe::~FilledPipe() { close(fd); }

std::string bytes(std::initializer_list<int> values) { return {values.begin(), values.end()}; }

std::string le(std::uint32_t value, int length) {
  std::string text;
  for (int i = 0; i < length; ++i, value >>= 8) text += static_cast<char>(value);
  return text;
}

std::string be(std::uint32_t value, int length) {
  const std::string text = le(value, length);
  return {text.rbegin(), text.rend()};
}

std::string text_of(const Bytes& data) { return {data.begin(), data.end()}; }

std::string deflated(const std::string& data) {
  uLongf size = compressBound(data.size());
  Bytes result(size);
  compress(result.data(), &size, reinterpret_cast<const Bytef*>(data.data()), data.size());
  result.resize(size);
  return text_of(result);
}

std::string chunk(const std::string& type, const std::string& data) {
  const std::string body = type + data;
  return be(data.size(), 4) + body +
         be(crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size()), 4);
}

std::string png_start(std::uint32_t width, std::uint32_t height, int depth, int color_type) {
  return "\x89PNG\r\n\x1a\n" +
         chunk("IHDR", be(width, 4) + be(height, 4) + bytes({depth, color_type, 0, 0, 0}));
}

std::string png_data(std::uint32_t width, const Pixels& pixels) {
  std::string rows;
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    if (i % width == 0) rows += '\0';
    rows.append(pixels[i].begin(), pixels[i].end());
  }
  return deflated(rows);
}

std::string png(std::uint32_t width, const Pixels& pixels, const std::string& chunks) {
  return png_start(width, pixels.size() / width) + chunks + chunk("IDAT", png_data(width, pixels)) +
         chunk("IEND", "");
}

std::string segment(int marker, const std::string& data) {
  return bytes({0xFF, marker}) + be(data.size() + 2, 2) + data;
}

std::string jpeg(const std::vector<std::vector<int>>& blocks, const std::string& segments,
                 bool progressive) {
  const int components = static_cast<int>(blocks[0].size());
  std::string frame = bytes({8}) + be(8, 2) + be(blocks.size() * 8, 2) + bytes({components});
  std::string scan = bytes({components});
  for (int id = 1; id <= components; ++id) {
    frame += bytes({id, 0x11, 0});
    scan += bytes({id, 0});
  }
  std::string file = "\xFF\xD8" + segments + segment(0xDB, '\0' + std::string(64, 8));
  file += segment(progressive ? 0xC2 : 0xC0, frame);
  file += segment(
      0xC4, bytes({0x00, 0, 0, 0, 9}) + std::string(12, 0) + bytes({0, 1, 2, 3, 4, 5, 6, 7, 8}));
  file += segment(0xC4, bytes({0x10, 1}) + std::string(16, 0));
  file += segment(0xDA, scan + bytes({0, progressive ? 0 : 63, 0}));
  file += packed(dc_bits(blocks, !progressive));
  for (int id = 1; progressive && id <= components; ++id) {
    file += segment(0xDA, bytes({1, id, 0, 1, 63, 0})) + packed(std::string(blocks.size(), '0'));
  }
  return file + "\xFF\xD9";
}

std::string lossless_jpeg(int bits, const std::string& component_ids,
                          const std::vector<int>& samples) {
  const std::size_t components = component_ids.size();
  std::string frame =
      bytes({bits}) + be(1, 2) + be(samples.size() / components, 2) + be(components, 1);
  std::string scan = be(components, 1);
  for (const char id : component_ids) {
    frame += bytes({id, 0x11, 0});
    scan += bytes({id, 0});
  }
  // The Huffman code of a difference's size is that size in five bits.
  std::string table = bytes({0, 0, 0, 0, 0, 16}) + std::string(11, 0);
  for (char size = 0; size < 16; ++size) table += size;
  std::string coded;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const int step = samples[i] - (i < components ? 1 << (bits - 1) : samples[i - components]);
    const int size = std::bit_width(static_cast<unsigned>(std::abs(step)));
    coded += bits_of(size, 5) + bits_of(step < 0 ? step - 1 : step, size);
  }
  return "\xFF\xD8" + segment(0xC3, frame) + segment(0xC4, table) +
         segment(0xDA, scan + bytes({1, 0, 0})) + packed(coded) + "\xFF\xD9";
}

std::string riff_chunk(const std::string& type, const std::string& data) {
  return type + le(data.size(), 4) + data + std::string(data.size() % 2, 0);
}

std::string webp_file(const std::string& chunks) { return riff_chunk("RIFF", "WEBP" + chunks); }

std::string webp_dot(const Pixel& pixel) {
  // With alpha, and no transform, cache or further codes. Each of the five prefix codes has one
  // symbol, so the pixel itself takes no bits (RFC 9649, section 3.7.2.1.1).
  std::uint64_t codes = 0;
  int at = 3;
  for (const std::uint64_t symbol : {pixel[1], pixel[0], pixel[2], pixel[3], 0}) {
    codes |= (symbol << 3 | 0b101) << at;
    at += 11;
  }
  return riff_chunk("VP8L", "\x2F" + le(1 << 28, 4) + le(codes, 4) + le(codes >> 32, 4));
}

std::string webp_header(int flags, std::uint32_t width, std::uint32_t height) {
  return riff_chunk("VP8X", le(flags, 4) + le(width - 1, 3) + le(height - 1, 3));
}

std::string exif(int orientation, bool little_endian) {
  const auto n = little_endian ? le : be;
  const auto entry = [&](int tag, int value) {
    return n(tag, 2) + n(3, 2) + n(1, 4) + n(value, 2) + n(0, 2);
  };
  return (little_endian ? "II" : "MM") + n(42, 2) + n(8, 4) + n(2, 2) + entry(0x0100, 3) +
         entry(0x0112, orientation) + n(0, 4);
}

std::string gif(int width, int height, int frames, int delay) {
  std::string file =
      "GIF89a" + le(width, 2) + le(height, 2) + bytes({0x80, 0, 0, 255, 0, 0, 0, 0, 0});
  file += "\x21\xFF\x0BNETSCAPE2.0" + bytes({3, 1, 2, 0, 0});
  for (int i = 0; i < frames; ++i) {
    file +=
        bytes({0x21, 0xF9, 4, 0, delay, 0, 0, 0, ',', 0, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x44, 1, 0});
  }
  return file + ";";
}

std::vector<Duration> Result::durations() const {
  std::vector<Duration> all(frames.size());
  std::transform(frames.begin(), frames.end(), all.begin(), [](auto& f) { return f.duration; });
  return all;
}

Result drain(FrameSource& source) {
  Result result;
  for (Frame frame; source.next(frame);) {
    if (result.frames.empty()) {
      result.plays = source.plays();
      result.frame_count = source.frame_count();
    }
    result.frames.push_back(frame);
  }
  return result;
}

Result read(const std::string& content, DecodeOptions options) {
  std::vector<std::string> warnings;
  options.on_warning = [&](const Error& warning) { warnings.emplace_back(warning.what()); };
  const Folder folder;
  Result result = drain(*io::open_frames({folder.add("input", content)}, options));
  result.warnings = warnings;
  return result;
}

bool fails(const std::function<void()>& work, ErrorCode code, const std::string& words) {
  try {
    work();
    MESSAGE("nothing was thrown");
  } catch (const Error& error) {
    const std::string message = error.what();
    if (error.code() == code && message.find(words) != std::string::npos) return true;
    MESSAGE("code ", static_cast<int>(error.code()), ": ", message);
  }
  return false;
}

bool refused(const std::string& content, ErrorCode code, const std::string& words,
             const DecodeOptions& options) {
  const FilledPipe pipe(content);
  return fails([&] { read(content, options); }, code, words) &&
         fails([&] { drain(*io::open_frames({pipe.path()}, options)); }, code, words);
}

void check_tolerated(const std::string& content, const Pixels& pixels, const std::string& words) {
  CAPTURE(words);
  const Result result = read(content);
  CHECK(result.pixels() == pixels);
  REQUIRE(result.warnings.size() == 1);
  CHECK(result.warnings[0].find(words) != std::string::npos);
  CHECK(refused(content, ErrorCode::malformed, words, {.strict = true}));
}

void check_prefixes(const std::string& content, std::size_t from, std::size_t to) {
  REQUIRE(from < to);
  for (std::size_t length = from; length < to; ++length) {
    CAPTURE(length);
    CHECK(refused(content.substr(0, length), ErrorCode::truncated, "truncated"));
  }
}

}  // namespace gifsnug::test
