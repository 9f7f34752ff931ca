#include "encode/frame/coded_rect.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "gif/format.hpp"

namespace gifsnug::encoding {
namespace {

using SymbolFlags = std::array<bool, lzw::max_symbols>;

/// Every symbol first appears as a phrase of its own, so the codes tell without the pixels.
SymbolFlags used_symbols(const lzw::Segments& segments, lzw::CodeSpace space) {
  std::array<bool, lzw::code_count> seen{};
  for (const lzw::Segment& segment : segments) {
    for (const lzw::Code code : segment) seen[code] = true;
  }
  SymbolFlags used{};
  std::copy_n(seen.begin(), space.clear(), used.begin());
  return used;
}

std::uint64_t bits_with(const FramePalette& palette, const lzw::Segments& segments) {
  return lzw::packed_bits(segments, palette.code_space()) +
         palette.local_places() * sizeof(Color) * 8;
}

/// Another palette that shows the same, and what each old symbol is called in it.
struct Renaming {
  FramePalette palette;
  std::array<std::uint8_t, lzw::max_symbols> symbols{};
};

Renaming to_local_palette(const FramePalette& old, const SymbolFlags& painted) {
  Renaming local;
  std::vector<Pixel>& colors = local.palette.colors;
  for (std::size_t symbol = 0; symbol < old.colors.size(); ++symbol) {
    if (!painted[symbol]) continue;
    local.symbols[symbol] = static_cast<std::uint8_t>(colors.size());
    colors.push_back(old.colors[symbol]);
  }
  if (colors.empty()) colors.push_back(old.colors.front());
  if (old.skip)
    local.palette.skip = local.symbols[*old.skip] = static_cast<std::uint8_t>(colors.size());
  return local;
}

/// The code size need only reach the highest symbol in use, so the skip symbol moves to the first
/// place that the frame does not paint with.
Renaming to_start_of_global(const FramePalette& old, const SymbolFlags& painted) {
  Renaming start{old};
  std::iota(start.symbols.begin(), start.symbols.end(), 0);
  if (old.skip) {
    start.palette.skip = start.symbols[*old.skip] = static_cast<std::uint8_t>(
        std::find(painted.begin(), painted.end(), false) - painted.begin());
  }
  std::vector<Pixel>& colors = start.palette.colors;
  while (colors.size() > 1 && !painted[colors.size() - 1]) colors.pop_back();
  return start;
}

}  // namespace

std::uint64_t CodedRect::bits() const { return bits_with(palette, segments); }

int CodedRect::colors_used() const {
  const SymbolFlags used = used_symbols(segments, palette.code_space());
  return static_cast<int>(std::count(used.begin(), used.end(), true));
}

void CodedRect::trim_palette() {
  const lzw::CodeSpace old_space = palette.code_space();
  SymbolFlags painted = used_symbols(segments, old_space);
  if (palette.skip) painted[*palette.skip] = false;
  Renaming best = to_local_palette(palette, painted);
  if (palette.global) {
    Renaming narrow = to_start_of_global(palette, painted);
    if (bits_with(narrow.palette, segments) <= bits_with(best.palette, segments))
      best = std::move(narrow);
  }
  if (bits_with(best.palette, segments) >= bits()) return;
  best.palette.lossless = palette.lossless;
  palette = std::move(best.palette);
  // Entries keep their order. A full dictionary would have room for more now, which a decoder
  // fills with strings that no code names.
  const unsigned shift = old_space.clear() - palette.code_space().clear();
  for (lzw::Segment& segment : segments) {
    for (lzw::Code& code : segment) {
      code = static_cast<lzw::Code>(code < old_space.clear() ? best.symbols[code] : code - shift);
    }
  }
}

Snapshot CodedRect::reconstruct(const FrameJob& job) const {
  std::array<Pixel, lzw::max_symbols> table{};
  std::copy(palette.colors.begin(), palette.colors.end(), table.begin());
  if (palette.skip) table[*palette.skip] = transparent_pixel;
  std::vector<std::uint32_t> stored_at(job.rect.height);
  for (std::uint32_t number = 0; number < stored_at.size(); ++number)
    stored_at[job.stored_rows[number]] = number;
  return job.plan.shown.edited(
      job.rect, [&](std::uint32_t y, const Pixel* old, Pixel* __restrict out) {
        const std::uint8_t* const row = symbols.row(stored_at[y - job.rect.y]);
        const std::size_t width = job.rect.width;
        for (std::size_t x = 0; x < width; ++x) out[x] = table[row[x]];
        for (std::size_t x = 0; x < width; ++x)
          out[x] |= old[x] & (out[x] == transparent_pixel ? ~Pixel{0} : 0);
      });
}

gif::CodedFrame CodedRect::packed(const FrameJob& job) const {
  const lzw::CodeSpace space = palette.code_space();
  return {job.plan.placement,  palette.global ? std::vector<Pixel>() : palette.stored(),
          palette.skip,        job.settings.interlace,
          space.min_code_size, lzw::pack(segments, space)};
}

}  // namespace gifsnug::encoding
