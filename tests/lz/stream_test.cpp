// Bit streams: round trips, sizes, and what bad input gets.
#include <algorithm>
#include <array>

#include "lz/texts.hpp"
#include "lzw/bit_writer.hpp"

namespace gifsnug::lz::test {
namespace {

void check_round_trips(const Bytes& text, int alphabet) {
  for (const Coder& coder : all_coders(alphabet)) {
    INFO("method ", int(coder.method), ", policy ", int(coder.when_full), ", size ", text.size());
    REQUIRE(decompress(compress(text, coder).bytes, coder) == text);
  }
}

Bytes gif_codes(std::initializer_list<std::pair<unsigned, unsigned>> codes_and_widths) {
  lzw::BitWriter writer;
  for (const auto& [code, width] : codes_and_widths) writer.put(code, width);
  return std::move(writer).finish();
}

TEST_CASE("every coder and policy gives its text back") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const int alphabet = std::array{2, 3, 5, 129, 256}[seed % 5];
    check_round_trips(random_text(random, seed < 10 ? seed : random() % 3000, alphabet), alphabet);
  }
  check_round_trips(Bytes(5000, 255), 256);
}

TEST_CASE("noise outgrows the first hash table and reaches far back") {
  std::mt19937 random(1);
  Bytes text(20'000);
  for (auto& symbol : text) symbol = random() % 16;
  check_round_trips(text, 16);
}

TEST_CASE("a stream has the size of its codes") {
  // The count 6 in 5 bits, one code of 8 bits and five of 9: 58 bits.
  const Compressed lzw = compress(text_of("aabbababa"), {.method = Method::lzw});
  CHECK(lzw.tokens == 6);
  CHECK(lzw.bytes.size() == 8);

  // With a window of 1 there are no copies here, and the best code has lengths 1, 2 and 2.
  Bytes text;
  for (int i = 0; i < 1000; ++i) text.insert(text.end(), {0, 1, 0, 2});
  const auto size =
      compress(text, {.method = Method::lzss_huffman, .alphabet = 3, .window = 1}).bytes.size();
  CHECK(size > 6000 / 8);
  CHECK(size < 6000 / 8 + 12);
}

TEST_CASE("a stream that is cut short or past the limit is refused") {
  std::mt19937 random(2);
  const Bytes text = random_text(random, 60, 5);
  for (const Coder& coder : all_coders(5)) {
    const Bytes stream = compress(text, coder).bytes;
    CHECK(decompress(stream, coder, 60) == text);
    CHECK(error_of([&] { decompress(stream, coder, 59); }) == ErrorCode::over_limit);
    for (std::size_t size = 0; size < stream.size(); ++size) {
      REQUIRE(error_of([&] { decompress({stream.data(), size}, coder); }) == ErrorCode::truncated);
    }
  }
}

TEST_CASE("a damaged stream gives an error, or a text inside the limit and the alphabet") {
  std::mt19937 random(3);
  for (const Coder& coder : all_coders(5)) {
    const Bytes stream = compress(random_text(random, 300, 5), coder).bytes;
    for (int attempt = 0; attempt < 60; ++attempt) {
      Bytes damaged = stream;
      damaged[random() % damaged.size()] = random();
      Bytes text;
      REQUIRE(error_of([&] { text = decompress(damaged, coder, 1000); }) != ErrorCode::bad_option);
      REQUIRE(text.size() <= 1000);
      REQUIRE(std::all_of(text.begin(), text.end(), [](int symbol) { return symbol < 5; }));
    }
  }
}

TEST_CASE("tokens that point at nothing are malformed") {
  const auto malformed = [](const Tokens& tokens, const Coder& coder) {
    return error_of([&] { expand(tokens, coder); }) == ErrorCode::malformed;
  };
  const Token a{.symbol = 'a'};
  CHECK(malformed({a, {.distance = 2, .length = 1}}, {.method = Method::lz77}));
  CHECK(malformed({a, {.distance = 0, .length = 1}}, {.method = Method::lz77}));
  CHECK(malformed({a, a, {.distance = 2, .length = 1}}, {.method = Method::lzss, .window = 1}));
  CHECK(malformed({a}, {.method = Method::lzss, .alphabet = 2}));
  CHECK(malformed({a, {.phrase = 2}}, {.method = Method::lz78}));
  CHECK(malformed({{.symbol = 256}}, {.method = Method::lz78}));
  CHECK(malformed({{.symbol = 256}}, {.method = Method::lz78_run_lengths}));
  CHECK(malformed({{.phrase = 1}, {.phrase = 257}}, {.method = Method::lzw}));
}

TEST_CASE("options out of range are refused") {
  for (const Coder& coder : std::vector<Coder>{{.alphabet = 1},
                                               {.alphabet = 257},
                                               {.alphabet = 'a'},
                                               {.window = 0},
                                               {.min_length = 0},
                                               {.search_limit = 0},
                                               {.method = Method::lz78, .dictionary_size = 1},
                                               {.method = Method::lzw, .dictionary_size = 256}}) {
    CHECK(error_of([&] { compress(text_of("a"), coder); }) == ErrorCode::bad_option);
  }
}

TEST_CASE("a GIF's codes are counted up to its last pixel, its end or its damage") {
  // With a minimum code size of 2, clear is 4 and end is 5. The phrases are 1, 11, 111 and 2.
  const Bytes data = gif_codes({{4, 3}, {1, 3}, {6, 3}, {7, 3}, {4, 4}, {2, 3}, {5, 3}, {1, 3}});
  CHECK(count_gif_codes(data, 2, 100).phrases == 4);
  CHECK(count_gif_codes(data, 2, 100).clears == 2);
  CHECK(count_gif_codes(data, 2, 6).phrases == 3);
  CHECK(count_gif_codes(data, 2, 6).clears == 1);
  CHECK(count_gif_codes({data.data(), 1}, 2, 100).phrases == 1);
  CHECK(count_gif_codes(gif_codes({{1, 3}, {7, 3}, {1, 3}}), 2, 100).phrases == 1);
  CHECK(count_gif_codes(data, 12, 100).phrases == 0);
}

}  // namespace
}  // namespace gifsnug::lz::test
