// Texts and coders that the tests share.
#pragma once

#include <doctest/doctest.h>

#include <gifsnug/lz.hpp>
#include <random>
#include <string_view>

#include "error_of.hpp"

namespace gifsnug::lz::test {

using gifsnug::test::error_of;
using Tokens = std::vector<Token>;

inline Bytes text_of(std::string_view text) { return {text.begin(), text.end()}; }

/// A mix of noise, runs and overlapping copies, in proportions that vary with the seed.
inline Bytes random_text(std::mt19937& random, std::size_t size, int alphabet) {
  const std::size_t longest = 1U << random() % 10;
  Bytes text;
  while (text.size() < size) {
    if (text.empty() || random() % 3 == 0) {
      text.push_back(random() % alphabet);
      continue;
    }
    const std::size_t distance = random() % 3 == 0 ? 1 : 1 + random() % text.size();
    for (std::size_t n = 1 + random() % longest; n > 0; --n) {
      text.push_back(text[text.size() - distance]);
    }
  }
  text.resize(size);
  return text;
}

/// Every method, with windows and dictionaries from the smallest on, and every policy.
inline std::vector<Coder> all_coders(int alphabet) {
  std::vector<Coder> coders;
  for (const std::uint32_t window : {1U, 7U, 300U, unbounded}) {
    coders.push_back({.method = Method::lz77, .alphabet = alphabet, .window = window});
    for (const std::uint32_t small : {1U, 3U, 50U}) {
      coders.push_back(
          {.method = Method::lzss, .alphabet = alphabet, .window = window, .min_length = small});
      coders.push_back({.method = Method::lzss_huffman,
                        .alphabet = alphabet,
                        .window = window,
                        .search_limit = small});
    }
  }
  for (const Method method : {Method::lz78, Method::lz78_run_lengths, Method::lzw}) {
    const std::uint32_t roots = method == Method::lzw ? alphabet : 1;
    for (const std::uint32_t size : {roots + 1, roots + 3, roots + 40, unbounded}) {
      for (const WhenFull policy : {WhenFull::freeze, WhenFull::reset, WhenFull::evict}) {
        coders.push_back(
            {.method = method, .alphabet = alphabet, .dictionary_size = size, .when_full = policy});
      }
    }
  }
  return coders;
}

}  // namespace gifsnug::lz::test
