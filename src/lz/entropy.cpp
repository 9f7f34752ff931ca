// Empirical entropy. Sorting brings equal contexts together, in linear time and without a table
// of all 2^32 that could occur.
#include <array>
#include <cmath>
#include <numeric>

#include "lz/methods.hpp"

namespace gifsnug::lz {
namespace {

/// Each is a context, with the symbol that follows it as the lowest byte.
using Grams = std::vector<std::uint32_t>;

Grams sorted_grams(Text text, std::size_t order) {
  const std::uint32_t mask = 0xFFFF'FFFF >> 8 * (max_entropy_order - order);
  Grams grams(text.size() - std::min(text.size(), order));
  std::uint32_t recent = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    recent = recent << 8 | text[i];
    if (i >= order) grams[i - order] = recent & mask;
  }

  Grams sorted(grams.size());
  for (std::size_t shift = 0; shift <= 8 * order; shift += 8) {
    std::array<std::uint32_t, 256> starts{};
    for (const std::uint32_t gram : grams) ++starts[gram >> shift & 0xFF];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    for (const std::uint32_t gram : grams) sorted[starts[gram >> shift & 0xFF]++] = gram;
    grams.swap(sorted);
  }
  return grams;
}

/// Calls `visit` with each stretch of grams that are equal but for their lowest `ignored_bits`.
template <class Visit>
void for_each_stretch(std::span<const std::uint32_t> grams, int ignored_bits, Visit visit) {
  while (!grams.empty()) {
    std::size_t count = 1;
    while (count < grams.size() && (grams[count] ^ grams[0]) >> ignored_bits == 0) ++count;
    visit(grams.first(count));
    grams = grams.subspan(count);
  }
}

}  // namespace

Entropy entropy(Text text, int order) {
  if (order < 0 || order > max_entropy_order) {
    throw Error(ErrorCode::bad_option,
                "the order must be from 0 to " + std::to_string(max_entropy_order) + " symbols");
  }
  check_size(text.size(), max_text_size);
  Entropy result;
  double bits = 0;
  for_each_stretch(sorted_grams(text, order), 8, [&](auto context) {
    ++result.contexts;
    for_each_stretch(context, 0, [&](auto followed) {
      const double count = followed.size();
      bits += count * std::log2(context.size() / count);
      if (followed.size() == 1) ++result.unique_symbols;
    });
  });
  if (!text.empty()) result.bits_per_symbol = bits / text.size();
  return result;
}

}  // namespace gifsnug::lz
