// The cases that run inside one process, on one thread, named SECTION|SUBJECT|CONTENDER.
// Usage: gifsnug_bench [--benchmark_...] FILE...
// A .gif is decoded and coded again; any other picture is the photograph beside the worst cases.
#include <benchmark/benchmark.h>

#include <gifsnug/io.hpp>
#include <iostream>
#include <random>
#include <string>

#include "peers.hpp"

namespace gifsnug::bench {
namespace {

/// `work` returns how many bytes it made, if that matters.
void add_case(const std::string& name, std::uint64_t pixels,
              const std::function<std::size_t()>& work) {
  benchmark::RegisterBenchmark(name.c_str(), [pixels, work](benchmark::State& state) {
    try {
      std::size_t bytes = 0;
      while (state.KeepRunning()) benchmark::DoNotOptimize(bytes = work());
      state.counters["bytes"] = bytes;
      state.counters["pixels"] = pixels;
    } catch (const std::exception& error) {
      state.SkipWithError(error.what());
    }
  });
}

std::size_t area(const FrameInfo& frame) {
  return std::size_t{frame.placement.rect.width} * frame.placement.rect.height;
}

struct Sample {
  Bytes gif;
  std::uint64_t pixels = 0;
  bool restores_previous = false;
  /// The largest frame.
  FrameInfo frame{};
  Bytes indices{};
  /// What both decoders write into.
  Bytes buffer{};
};

std::shared_ptr<Sample> read_sample(const std::filesystem::path& path) {
  auto sample = std::make_shared<Sample>(Sample{io::read_file(path)});
  RawDecoder decoder(sample->gif, {.strict = true});
  while (const FrameInfo* frame = decoder.next()) {
    sample->pixels += area(*frame);
    sample->restores_previous |= frame->placement.disposal == Disposal::previous;
    if (area(*frame) <= sample->indices.size()) continue;
    sample->frame = *frame;
    sample->indices.resize(area(*frame));
    decoder.read_indices(sample->indices);
  }
  sample->buffer.resize(sample->indices.size());
  return sample;
}

void decode_indices(const Bytes& gif, Bytes& buffer) {
  RawDecoder decoder(gif);
  while (const FrameInfo* frame = decoder.next()) {
    decoder.read_indices(std::span(buffer).first(area(*frame)));
  }
}

void add_gif_cases(const std::filesystem::path& path) {
  const auto sample = read_sample(path);
  const std::string name = path.filename();
  const std::string subject = "|" + name + "|";

  Bytes theirs = sample->buffer;
  giflib_decode(sample->gif, theirs);
  decode_indices(sample->gif, sample->buffer);
  if (theirs != sample->buffer) throw std::runtime_error("giflib decodes it to other indices");

  add_case("indices" + subject + "gifsnug", sample->pixels,
           [sample] { return decode_indices(sample->gif, sample->buffer), 0; });
  add_case("indices" + subject + "giflib", sample->pixels,
           [sample] { return giflib_decode(sample->gif, sample->buffer), 0; });

  // stb_image reads outside its buffer for this disposal.
  if (!sample->restores_previous) {
    add_case("rgba" + subject + "gifsnug", sample->pixels, [sample] {
      Decoder decoder(sample->gif);
      while (const Frame* frame = decoder.next()) benchmark::DoNotOptimize(frame);
      return 0;
    });
    add_case("rgba" + subject + "stb_image", sample->pixels,
             [sample] { return stb_decode(sample->gif), 0; });
  }

  const Rect& rect = sample->frame.placement.rect;
  const ImageView view{sample->indices.data(), rect.width, rect.height,
                       PixelFormat::indexed,   0,          sample->frame.palette};
  add_case("lzw" + subject + "gifsnug", sample->indices.size(),
           [sample, view] { return encode(view, {.effort = 1, .threads = 1}).bytes.size(); });
  add_case("lzw" + subject + "giflib", sample->indices.size(),
           [sample, view] { return giflib_encode(view).size(); });
}

template <class Paint>
Image painted(std::uint32_t width, std::uint32_t height, Paint paint) {
  Image image{width, height};
  for (std::uint32_t y = 0; y < height; ++y) {
    for (std::uint32_t x = 0; x < width; ++x) {
      const std::uint32_t rgb = paint(x, y);
      for (const int shift : {16, 8, 0}) image.rgba.push_back(rgb >> shift);
      image.rgba.push_back(255);
    }
  }
  return image;
}

void add_worst_cases(const Image& photo) {
  const std::uint32_t width = photo.width;
  const std::uint32_t height = photo.height;
  std::mt19937 random(1);
  const auto gradient = [&](std::uint32_t x, std::uint32_t y) {
    return x * 256 / width << 16 | y * 256 / height << 8 | (x + y) * 256 / (width + height);
  };
  Image column{1, 65'535, Bytes(65'535 * 4)};
  for (std::size_t i = 0; i < column.rgba.size(); ++i) {
    column.rgba[i] = photo.rgba[i % photo.rgba.size()];
  }
  const std::vector<std::pair<std::string, Image>> pictures = {
      {"photograph", photo},
      {"noise", painted(width, height, [&](auto...) { return random(); })},
      {"flat", painted(width, height, [](auto...) { return 0x336699; })},
      {"gradient", painted(width, height, gradient)},
      {"1x65535", column}};
  const std::vector<std::pair<std::string, EncodeOptions>> modes = {
      {"no options", {}}, {"--lossy 20", {.lossy = 20}}, {"--quality 70", {.quality = 70}}};

  const auto add = [](const std::string& name, const Image& image, EncodeOptions options) {
    options.threads = 1;
    add_case("worst|" + name, image.rgba.size() / 4,
             [image, options] { return encode(image, options).bytes.size(); });
  };
  for (const auto& [picture, image] : pictures) {
    for (const auto& [mode, options] : modes) add((mode + "|").append(picture), image, options);
    for (const int bound : {100, 442}) {
      const std::string large = picture + " at --lossy " + std::to_string(bound);
      add("--lossy 20|" + large, image, {.lossy = bound});
      if (picture == "photograph")
        add("--quality 70|" + large, image, {.lossy = bound, .quality = 70});
    }
  }
}

}  // namespace
}  // namespace gifsnug::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  for (int i = 1; i < argc; ++i) {
    try {
      const std::filesystem::path path = argv[i];
      if (path.extension() == ".gif" || path.extension() == ".GIF") {
        gifsnug::bench::add_gif_cases(path);
      } else {
        gifsnug::bench::add_worst_cases(gifsnug::io::read_image(path));
      }
    } catch (const std::exception& error) {
      std::cerr << argv[i] << " is left out: " << error.what() << '\n';
    }
  }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
