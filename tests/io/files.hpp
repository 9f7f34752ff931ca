// Builds picture files byte by byte, and reads them back through the public functions.
#pragma once

#include <doctest/doctest.h>

#include <array>
#include <gifsnug/io.hpp>
#include <string>

namespace gifsnug::test {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using namespace std::string_literals;

/// Whether this build reads BMP and TGA.
#ifdef GIFSNUG_HAVE_STB
inline constexpr bool has_stb = true;
#else
inline constexpr bool has_stb = false;
#endif

using Pixel = std::array<int, 4>;
using Pixels = std::vector<Pixel>;

inline constexpr Pixel red{255, 0, 0, 255};
inline constexpr Pixel green{0, 255, 0, 255};
inline constexpr Pixel blue{0, 0, 255, 255};
inline constexpr Pixel clear{0, 0, 0, 0};
constexpr Pixel grey(int level) { return {level, level, level, 255}; }

Pixels pixels_of(const Image& image);
Image image_of(std::uint32_t width, const Pixels& pixels);
/// The largest difference in any channel.
int distance(const Pixels& a, const Pixels& b);

/// A new folder, removed with what is in it.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  fs::path add(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::size_t size() const;

  fs::path path;
};

/// A pipe that holds `content`, which must fit its buffer, and has no writer.
class FilledPipe {
 public:
  explicit FilledPipe(const std::string& content);
  FilledPipe(const FilledPipe&) = delete;
  FilledPipe& operator=(const FilledPipe&) = delete;
  ~FilledPipe();

  [[nodiscard]] fs::path path() const { return "/dev/fd/" + std::to_string(fd); }

  int fd = -1;
};

std::string bytes(std::initializer_list<int> values);
std::string be(std::uint32_t value, int length);
std::string le(std::uint32_t value, int length);
std::string text_of(const Bytes& data);
std::string deflated(const std::string& data);

std::string chunk(const std::string& type, const std::string& data);
std::string png_start(std::uint32_t width, std::uint32_t height, int depth = 8, int color_type = 6);
/// The compressed data of 8-bit RGBA pixels.
std::string png_data(std::uint32_t width, const Pixels& pixels);
/// 8-bit RGBA, with `chunks` before the pixels.
std::string png(std::uint32_t width, const Pixels& pixels, const std::string& chunks = "");

/// One row of flat 8 × 8 blocks, each with a sample for every component.
std::string jpeg(const std::vector<std::vector<int>>& blocks, const std::string& segments = "",
                 bool progressive = false);
/// One row of pixels, each with a sample of `bits` bits for every letter of `component_ids`.
std::string lossless_jpeg(int bits, const std::string& component_ids,
                          const std::vector<int>& samples);
std::string segment(int marker, const std::string& data);
std::string exif(int orientation, bool little_endian = false);

std::string riff_chunk(const std::string& type, const std::string& data);
std::string webp_file(const std::string& chunks);
/// A VP8L chunk of one pixel.
std::string webp_dot(const Pixel& pixel);
/// A VP8X chunk.
std::string webp_header(int flags, std::uint32_t width, std::uint32_t height);

/// `frames` frames of one red pixel, in the corner of the canvas.
std::string gif(int width, int height, int frames, int delay);

struct Result {
  std::vector<Frame> frames;
  std::vector<std::string> warnings;
  std::optional<std::uint32_t> plays;
  std::optional<std::uint64_t> frame_count;

  [[nodiscard]] Pixels pixels(std::size_t frame = 0) const {
    return pixels_of(frames.at(frame).image);
  }
  [[nodiscard]] std::vector<Duration> durations() const;
};

Result drain(FrameSource& source);
Result read(const std::string& content, DecodeOptions options = {});

/// Whether `work` throws an Error with this code and these words. Logs what it did instead.
bool fails(const std::function<void()>& work, ErrorCode code, const std::string& words);
/// The same for reading `content`, both from a file and from a pipe.
bool refused(const std::string& content, ErrorCode code, const std::string& words,
             const DecodeOptions& options = {});
/// Checks that `content` gives `pixels` with one warning, and is refused if strict, with `words`.
void check_tolerated(const std::string& content, const Pixels& pixels, const std::string& words);
/// Checks that each prefix of `content`, with a length in that range, is called truncated.
void check_prefixes(const std::string& content, std::size_t from, std::size_t to);

}  // namespace gifsnug::test
