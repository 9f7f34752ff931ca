#include "run/gif_costs.hpp"

#include <algorithm>
#include <bit>
#include <gifsnug/io.hpp>
#include <stdexcept>

namespace gifsnug::tool {
namespace {

/// That of Deflate, and so of PNG.
constexpr std::uint32_t deflate_window = 32'768;
constexpr std::uint32_t gif_dictionary_size = 4096;

constexpr std::size_t bytes_per_color = 3;

/// A few bytes can declare a huge frame and leave its pixels out. This many take some seconds.
constexpr std::uint64_t most_missing_pixels = 10'000'000;

struct Candidate {
  std::string name;
  std::string label;
  lz::Coder coder;
};

/// The shortest copy that takes fewer bits than its symbols do as literals, each with its flag.
std::uint32_t shortest_useful_copy(int alphabet) {
  const int copy_bits = 1 + std::bit_width(deflate_window - 1) + 1;
  const int literal_bits = 1 + std::bit_width(static_cast<unsigned>(alphabet - 1));
  return copy_bits / literal_bits + 1;
}

std::vector<Candidate> candidates(int alphabet) {
  using lz::Method;
  using lz::WhenFull;
  std::vector<Candidate> all = {
      {"lz77", "LZ77, 32K window", {Method::lz77, alphabet, deflate_window}},
      {"lz77_unbounded", "LZ77, unbounded", {Method::lz77, alphabet}},
      {"lzss",
       "LZSS, 32K window",
       {Method::lzss, alphabet, deflate_window, shortest_useful_copy(alphabet)}},
      {"lzss_huffman",
       "LZSS and Huffman, as gzip",
       {Method::lzss_huffman, alphabet, deflate_window}}};
  const auto add_policies = [&](const std::string& name, const std::string& label, Method method) {
    for (const auto& [policy, word] :
         {std::pair{WhenFull::freeze, "freeze"}, std::pair{WhenFull::reset, "reset"},
          std::pair{WhenFull::evict, "evict"}}) {
      all.push_back({name + "_" + word,
                     label + ", 4K phrases, " + word,
                     {.method = method,
                      .alphabet = alphabet,
                      .dictionary_size = gif_dictionary_size,
                      .when_full = policy}});
    }
    all.push_back({name + "_unbounded", label + ", unbounded", {method, alphabet}});
  };
  add_policies("lzw", "LZW", Method::lzw);
  add_policies("lz78", "LZ78", Method::lz78);
  all.push_back({"lz78_run_lengths", "LZ78 of run lengths", {Method::lz78_run_lengths, alphabet}});
  return all;
}

CoderCost measure(const Bytes& indices, const Candidate& candidate) {
  const lz::Compressed stream = lz::compress(indices, candidate.coder);
  if (lz::decompress(stream.bytes, candidate.coder) != indices) {
    throw std::logic_error("the stream of " + candidate.label + " does not decode to its input");
  }
  return {candidate.name, candidate.label, stream.bytes.size(), stream.tokens};
}

std::uint64_t png_size(std::span<const std::uint8_t> indices, const FrameInfo& frame) {
  if (indices.empty()) return 0;
  // A GIF may name colours that its palette lacks, and a PNG may not.
  Palette palette = frame.palette;
  const std::size_t highest = std::max(*std::max_element(indices.begin(), indices.end()),
                                       frame.transparent_index.value_or(0));
  palette.resize(std::max(palette.size(), highest + 1));
  const Rect& rect = frame.placement.rect;
  return io::encode_png({indices.data(), rect.width, rect.height, PixelFormat::indexed, 0, palette,
                         frame.transparent_index})
      .size();
}

std::uint64_t metadata_size(const Metadata& metadata) {
  std::uint64_t bytes = metadata.icc_profile.size() + metadata.xmp.size();
  for (const std::string& comment : metadata.comments) bytes += comment.size();
  for (const Extension& extension : metadata.extensions) {
    for (const Bytes& block : extension.sub_blocks) bytes += block.size();
  }
  return bytes;
}

void add_frame(const FrameInfo& frame, Analysis& analysis) {
  FrameCost cost{frame.placement.rect.width, frame.placement.rect.height,
                 frame.local_palette ? frame.palette.size() * bytes_per_color : 0,
                 frame.lzw_data.size()};
  cost.codes = lz::count_gif_codes(frame.lzw_data, frame.min_code_size, cost.pixels());
  analysis.frames.push_back(cost);
  analysis.palette_bytes += cost.palette_bytes;
  analysis.pixel_bytes += cost.pixel_bytes;
  analysis.pixels += cost.pixels();
  analysis.codes.phrases += cost.codes.phrases;
  analysis.codes.clears += cost.codes.clears;
}

/// Reads the blocks alone, so that too many pixels are refused before any is stored.
Analysis read_costs(const Bytes& gif, const DecodeOptions& options) {
  RawDecoder decoder(gif, options);
  const GifInfo& info = decoder.info();
  Analysis analysis{.width = info.width, .height = info.height, .bytes = gif.size()};
  const std::uint64_t most =
      std::min<std::uint64_t>(options.limits.max_frame_pixels, lz::max_text_size);
  while (const FrameInfo* frame = decoder.next()) {
    add_frame(*frame, analysis);
    if (analysis.pixels > most) {
      throw Error(ErrorCode::over_limit, {ErrorReason::max_frame_pixels},
                  "the frames are analysed as one, and together they are past the limit of " +
                      std::to_string(most) + " pixels per frame");
    }
  }
  if (analysis.pixels == 0) throw Error(ErrorCode::unsupported, "the GIF has no pixels to analyse");
  // No phrase is longer than the dictionary is large.
  if (analysis.pixels > analysis.codes.phrases * gif_dictionary_size + most_missing_pixels) {
    throw Error(ErrorCode::truncated,
                "most of its pixels are missing, so there is little to analyse");
  }
  analysis.palette_bytes += info.global_palette.size() * bytes_per_color;
  analysis.metadata_bytes = metadata_size(info.metadata);
  return analysis;
}

}  // namespace

Analysis analyze(const Bytes& gif, const DecodeOptions& options, const AnalysisProgress& progress) {
  Analysis analysis = read_costs(gif, options);

  Bytes indices(analysis.pixels);
  std::span<std::uint8_t> rest = indices;
  std::uint64_t png_bytes = 0;
  RawDecoder decoder(gif, options);
  while (const FrameInfo* frame = decoder.next()) {
    const Rect& rect = frame->placement.rect;
    const auto own = rest.first(std::size_t{rect.width} * rect.height);
    decoder.read_indices(own);
    png_bytes += png_size(own, *frame);
    rest = rest.subspan(own.size());
  }
  analysis.coders = {{"gif", "this GIF's pixel data", analysis.pixel_bytes, analysis.codes.phrases},
                     {"png", analysis.frames.size() == 1 ? "PNG file" : "PNG files", png_bytes}};

  for (int order = 0; order <= lz::max_entropy_order; ++order) {
    analysis.entropies[order] = lz::entropy(indices, order);
  }
  const auto all = candidates(std::max(2, *std::max_element(indices.begin(), indices.end()) + 1));
  for (std::size_t i = 0; i < all.size(); ++i) {
    progress(static_cast<double>(i) / all.size(), all[i].label);
    analysis.coders.push_back(measure(indices, all[i]));
  }
  return analysis;
}

}  // namespace gifsnug::tool
