#include "encode/frame/best_coding.hpp"

#include "encode/frame/exact_coding.hpp"
#include "encode/frame/lossy_coding.hpp"

namespace gifsnug::encoding {
namespace {

/// Whether the lossy parse left a good part of the detail as it was. The exact parser searches
/// harder, so it may then be shorter, and allowing a small error must not make a file larger.
bool lost_little(const FrameJob& job, const CodedRect& coded) {
  constexpr std::size_t row_step = 7;  // Odd, so that it meets every pass of an interlaced frame.
  std::size_t edges = 0;
  std::size_t lost = 0;
  for (std::size_t number = 0; number < job.rect.height; number += row_step) {
    const JobRow row = job.row(number);
    for (std::size_t x = 1; x < job.rect.width; ++x) {
      if (row.actions[x] == action::skip || row.source[x] == row.source[x - 1]) continue;
      const std::uint8_t symbol = coded.symbols.row(number)[x];
      const Pixel got = symbol == coded.palette.skip ? row.shown[x] : coded.palette.colors[symbol];
      ++edges;
      lost += got != row.source[x] ? 1 : 0;
    }
  }
  return 2 * lost <= edges;
}

}  // namespace

CodedRect best_coding(const FrameJob& job, const FramePalette& palette) {
  if (!job.settings.lossy) return code_exact(job, palette);
  CodedRect lossy = code_lossy(job, *job.settings.lossy, palette);
  if (!palette.lossless || !lost_little(job, lossy)) return lossy;
  CodedRect exact =
      code_exact(job, palette, lzw::packed_bits(lossy.segments, palette.code_space()));
  return std::move(exact.bits() <= lossy.bits() ? exact : lossy);
}

}  // namespace gifsnug::encoding
