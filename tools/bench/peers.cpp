#include "peers.hpp"

#include <benchmark/benchmark.h>
#include <gif_lib.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

// Compiled here, so that it gets the same optimisation as gifsnug.
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_GIF
#include <stb_image.h>

namespace gifsnug::bench {
namespace {

using Input = std::span<const std::uint8_t>;

void check(bool succeeded) {
  if (!succeeded) throw std::runtime_error("giflib fails on this file");
}

int read_bytes(GifFileType* file, GifByteType* buffer, int size) {
  Input& input = *static_cast<Input*>(file->UserData);
  const std::size_t count = std::min<std::size_t>(size, input.size());
  std::copy_n(input.begin(), count, buffer);
  input = input.subspan(count);
  return count;
}

int write_bytes(GifFileType* file, const GifByteType* bytes, int size) {
  Bytes& output = *static_cast<Bytes*>(file->UserData);
  output.insert(output.end(), bytes, bytes + size);
  return size;
}

void read_frame(GifFileType* file, Bytes& indices) {
  check(DGifGetImageDesc(file) == GIF_OK);
  const int width = file->Image.Width;
  const int height = file->Image.Height;
  check(std::int64_t{width} * height <= std::ssize(indices));
  if (!file->Image.Interlace) {
    return check(DGifGetLine(file, indices.data(), width * height) == GIF_OK);
  }
  for (const auto& [first, step] : {std::pair{0, 8}, {4, 8}, {2, 4}, {1, 2}}) {
    for (int y = first; y < height; y += step) {
      check(DGifGetLine(file, indices.data() + y * width, width) == GIF_OK);
    }
  }
}

void skip_extension(GifFileType* file) {
  int label = 0;
  GifByteType* block = nullptr;
  check(DGifGetExtension(file, &label, &block) == GIF_OK);
  while (block != nullptr) check(DGifGetExtensionNext(file, &block) == GIF_OK);
}

}  // namespace

// Not DGifSlurp, which would charge giflib for allocating every frame.
void giflib_decode(const Bytes& gif, Bytes& indices) {
  Input input = gif;
  const auto close = [](GifFileType* file) { DGifCloseFile(file, nullptr); };
  const std::unique_ptr<GifFileType, decltype(close)> file(DGifOpen(&input, read_bytes, nullptr));
  check(file != nullptr);
  for (GifRecordType record = UNDEFINED_RECORD_TYPE; record != TERMINATE_RECORD_TYPE;) {
    check(DGifGetRecordType(file.get(), &record) == GIF_OK);
    if (record == IMAGE_DESC_RECORD_TYPE) read_frame(file.get(), indices);
    if (record == EXTENSION_RECORD_TYPE) skip_extension(file.get());
  }
}

Bytes giflib_encode(const ImageView& image) {
  std::vector<GifColorType> colors;
  colors.reserve(image.palette.size());
  for (const Color& color : image.palette) colors.push_back({color.r, color.g, color.b});
  const ColorMapObject palette{static_cast<int>(colors.size()), GifBitSize(colors.size()), false,
                               colors.data()};
  Bytes gif;
  GifFileType* file = EGifOpen(&gif, write_bytes, nullptr);
  check(file != nullptr);
  // EGifPutLine masks the indices in place, which changes none that is inside the palette.
  const bool written =
      EGifPutScreenDesc(file, image.width, image.height, 8, 0, &palette) == GIF_OK &&
      EGifPutImageDesc(file, 0, 0, image.width, image.height, false, nullptr) == GIF_OK &&
      EGifPutLine(file, const_cast<GifPixelType*>(image.pixels), image.width * image.height) ==
          GIF_OK;
  check(EGifCloseFile(file, nullptr) == GIF_OK && written);
  return gif;
}

void stb_decode(const Bytes& gif) {
  int width = 0;
  int height = 0;
  int frames = 0;
  int* delays = nullptr;
  stbi_uc* rgba = stbi_load_gif_from_memory(gif.data(), gif.size(), &delays, &width, &height,
                                            &frames, nullptr, 4);
  if (rgba == nullptr) throw std::runtime_error("stb_image fails on this file");
  benchmark::DoNotOptimize(rgba);
  stbi_image_free(rgba);
  stbi_image_free(delays);
}

}  // namespace gifsnug::bench
