// Where the coders are known to differ as the text grows (Kosaraju and Manzini).
#include <cmath>

#include "lz/texts.hpp"

namespace gifsnug::lz::test {
namespace {

TEST_CASE("on a zero and then ones, only run lengths and LZ77 stay near the entropy") {
  // The count of tokens, and the padding of the last byte.
  constexpr double constant_bits = 16;
  for (const std::size_t n : {100, 1000, 1024, 10'000, 65'536, 1'000'000}) {
    CAPTURE(n);
    Bytes text(n, 1);
    text[0] = 0;
    const double entropy_bits = n * entropy(text, 0).bits_per_symbol;
    const auto run = [&](Method method) {
      return compress(text, {.method = method, .alphabet = 2});
    };
    const Compressed lz78 = run(Method::lz78);
    CHECK(std::abs(lz78.tokens - std::sqrt(2.0 * n)) <= 2);
    CHECK(lz78.bytes.size() * 8 > std::sqrt(n) / 2 * entropy_bits);
    CHECK(run(Method::lz78_run_lengths).bytes.size() * 8 <= 3 * entropy_bits + constant_bits);
    CHECK(run(Method::lz77).bytes.size() * 8 <= 8 * entropy_bits + constant_bits);
  }
}

TEST_CASE("on (0^k 1^k)^n 1, LZ77's phrases grow with n only if the window is k + 1") {
  for (const std::uint32_t k : {3, 10, 100}) {
    for (const std::size_t n : {10, 100, 1000}) {
      INFO("k ", k, ", n ", n);
      Bytes text;
      for (std::size_t run = 0; run < 2 * n; ++run) text.insert(text.end(), k, run % 2);
      text.push_back(1);
      CHECK(parse(text, {.method = Method::lz77, .window = k + 1}).size() >= 2 * n);
      CHECK(parse(text, {.method = Method::lz77}).size() == 4);
    }
  }
}

}  // namespace
}  // namespace gifsnug::lz::test
