#include <cmath>
#include <map>
#include <string>

#include "lz/texts.hpp"

namespace gifsnug::lz::test {
namespace {

double entropy_by_counting(const Bytes& bytes, std::size_t order) {
  const std::string text(bytes.begin(), bytes.end());
  std::map<std::string, double> contexts;
  std::map<std::string, double> grams;
  for (std::size_t i = order; i < text.size(); ++i) {
    ++contexts[text.substr(i - order, order)];
    ++grams[text.substr(i - order, order + 1)];
  }
  double bits = 0;
  for (const auto& [gram, count] : grams) {
    bits += count * std::log2(contexts[gram.substr(0, order)] / count);
  }
  return bits / text.size();
}

TEST_CASE("the entropies of mississippi") {
  const Bytes text = text_of("mississippi");
  // Counts of 1, 4, 4 and 2.
  CHECK(entropy(text, 0).bits_per_symbol == doctest::Approx(std::log2(11) - 18.0 / 11));
  // m is followed by i; i by s, s, p; s by s, i, s, i; p by p, i.
  CHECK(entropy(text, 1).bits_per_symbol == doctest::Approx((3 * std::log2(3) - 2 + 4 + 2) / 11));
  CHECK(entropy(text, 1).contexts == 4);
  CHECK(entropy(text, 1).unique_symbols == 4);
  // Only si, and then ssi, is followed by two different symbols, once each.
  CHECK(entropy(text, 2).bits_per_symbol == doctest::Approx(2.0 / 11));
  CHECK(entropy(text, 3).bits_per_symbol == doctest::Approx(2.0 / 11));
}

TEST_CASE("a text that is flat, or no longer than the context, has no entropy") {
  for (int order = 0; order <= max_entropy_order; ++order) {
    CHECK(entropy(Bytes(100, 7), order).bits_per_symbol == 0);
    CHECK(entropy({}, order).bits_per_symbol == 0);
  }
  CHECK(entropy(text_of("abc"), 3).contexts == 0);
  CHECK(error_of([] { entropy({}, -1); }) == ErrorCode::bad_option);
  CHECK(error_of([] { entropy({}, max_entropy_order + 1); }) == ErrorCode::bad_option);
}

TEST_CASE("entropy agrees with counting strings") {
  for (unsigned seed = 0; seed < 20; ++seed) {
    std::mt19937 random(seed);
    const Bytes text = random_text(random, 2000, seed % 2 == 0 ? 256 : 3);
    for (int order = 0; order <= max_entropy_order; ++order) {
      CHECK(entropy(text, order).bits_per_symbol ==
            doctest::Approx(entropy_by_counting(text, order)).epsilon(1e-9));
    }
  }
}

}  // namespace
}  // namespace gifsnug::lz::test
