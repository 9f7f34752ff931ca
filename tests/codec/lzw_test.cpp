#include "codec/support.hpp"
#include "gif/format.hpp"
#include "gif/writer.hpp"
#include "lzw/decoder.hpp"
#include "lzw/exact_parser.hpp"
#include "lzw/exact_search.hpp"

namespace gifsnug::test {
namespace {

lzw::Segments parse(const Bytes& symbols, unsigned size, lzw::ExactEffort effort = {},
                    bool deferred = false) {
  ThreadPool pool(1);
  return lzw::parse_exact({symbols}, {{size}, effort, deferred}, pool);
}

/// Through our decoder, which must meet the end code exactly, and through giflib.
void check_round_trip(const Bytes& symbols, unsigned size, const lzw::Segments& segments) {
  const Bytes codes = lzw::pack(segments, {size});
  CHECK(codes.size() == (lzw::packed_bits(segments, {size}) + 7) / 8);

  Bytes padded = codes;
  padded.resize(codes.size() + lzw::decoder_padding);
  Bytes decoded(symbols.size());
  const lzw::Decoded result = lzw::decode(std::span(padded).first(codes.size()), size, decoded);
  CHECK(result.stop == lzw::Stop::end_code);
  CHECK(result.symbols == symbols.size());
  CHECK(decoded == symbols);

  const auto width = static_cast<unsigned>(symbols.size());
  Bytes gif = gif::header_blocks({width, 1, std::vector<Pixel>(1U << size)}, {});
  const Bytes frame = gif::frame_blocks(
      {.placement = {{0, 0, width, 1}}, .min_code_size = size, .lzw_data = codes}, {});
  gif.insert(gif.end(), frame.begin(), frame.end());
  gif.push_back(gif::trailer);
  CHECK(play(gif).raw.at(0).indices == symbols);
}

}  // namespace

TEST_CASE("exact LZW round-trips at every code size, effort and clear rule") {
  Random random(1);
  for (unsigned size = 2; size <= 8; ++size) {
    for (const unsigned count : {1, 2, 70, 5000, 65535}) {
      const Bytes symbols = random.symbols(count, random.between(1U << (size - 1), 1U << size));
      const lzw::Segments greedy = parse(symbols, size);
      check_round_trip(symbols, size, greedy);
      for (const bool deferred : {false, true}) {
        const lzw::Segments searched = parse(symbols, size, {8, 4}, deferred);
        check_round_trip(symbols, size, searched);
        CHECK(lzw::packed_bits(searched, {size}) <= lzw::packed_bits(greedy, {size}));
        for (const lzw::Segment& segment : searched) {
          CHECK((deferred || segment.size() <= lzw::CodeSpace{size}.phrases_to_fill()));
        }
      }
    }
  }
}

TEST_CASE("on enlarged pixel art, one trial beats cutting phrases for a fixed gain") {
  constexpr unsigned scale = 12;
  constexpr unsigned side = 30;
  const lzw::CodeSpace space{3};
  Random random(1);
  Bytes symbols;
  for (unsigned y = 0; y < side; ++y) {
    Bytes row;
    for (unsigned x = 0; x < side; ++x)
      row.insert(row.end(), scale, x > 0 && !random.one_in(3) ? row.back() : random.between(0, 6));
    for (unsigned i = 0; i < scale; ++i) symbols.insert(symbols.end(), row.begin(), row.end());
  }
  const lzw::Segments searched = parse(symbols, 3, {1, 1});
  for (const unsigned gain : {0, 1, 2}) {
    const lzw::Segments fixed =
        lzw::ExactParser(space).parse_all(symbols, {4, gain}, space.phrases_to_fill());
    CHECK(lzw::packed_bits(searched, space) < 0.99 * lzw::packed_bits(fixed, space));
  }
}

TEST_CASE("pixels that may be skipped are spelled either way, and mixing the ways pays") {
  ThreadPool pool(1);
  std::uint64_t bits_apart = 0;
  std::uint64_t bits_mixed = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    INFO(seed);
    Random random(seed);
    const lzw::CodeSpace space{random.between(2, 8)};
    const auto skip = static_cast<std::uint8_t>(space.clear() - 1);
    const Bytes painted = random.symbols(random.between(1, 40'000), space.clear());
    Bytes skipped = random.symbols(painted.size(), 2);
    for (std::size_t i = 0; i < painted.size(); ++i)
      skipped[i] = skipped[i] != 0 ? skip : painted[i];
    const lzw::ExactText text{painted, skipped, skip};
    const lzw::Segments segments = lzw::parse_exact(text, {space, {4, 1, 2}, seed % 4 == 0}, pool);
    bits_mixed += lzw::packed_bits(segments, space);
    bits_apart +=
        lzw::packed_bits(lzw::parse_exact(text, {space, {4, 1, 0}, seed % 4 == 0}, pool), space);

    Bytes codes = lzw::pack(segments, space);
    lzw::pad(codes, space, seed);
    const std::size_t size = codes.size();
    codes.resize(size + lzw::decoder_padding);
    Bytes decoded(painted.size());
    REQUIRE(lzw::decode(std::span(codes).first(size), space.min_code_size, decoded).symbols ==
            painted.size());
    for (std::size_t i = 0; i < painted.size(); ++i)
      REQUIRE((decoded[i] == painted[i] || decoded[i] == skipped[i]));
  }
  CHECK(bits_mixed < bits_apart);
}

TEST_CASE("the end code has the right width on both sides of every width boundary") {
  Random random(2);
  for (unsigned size = 2; size <= 8; ++size) {
    const lzw::CodeSpace space{size};
    for (unsigned width = size + 1; width <= 12; ++width) {
      for (unsigned last = (1U << width) - 2; last <= (1U << width) + 2; ++last) {
        // A parse into single symbols has exactly as many phrases as symbols.
        Bytes symbols(last - space.end());
        for (std::uint8_t& symbol : symbols) symbol = random.between(0, space.clear() - 1);
        check_round_trip(symbols, size, {lzw::Segment(symbols.begin(), symbols.end())});
      }
    }
  }
}

TEST_CASE("a flat run uses each entry as soon as it is started") {
  const Bytes symbols(55, 3);
  const lzw::Segments segments = parse(symbols, 2);
  CHECK(segments == lzw::Segments{{3, 6, 7, 8, 9, 10, 11, 12, 13, 14}});
  check_round_trip(symbols, 2, segments);
  check_round_trip(Bytes(65535, 0), 8, parse(Bytes(65535, 0), 8));
}

TEST_CASE("a full dictionary is kept where that is shorter, and only when allowed") {
  Random random(3);
  Bytes tile(3000);
  for (std::uint8_t& symbol : tile) symbol = random.byte();
  Bytes symbols;
  for (int i = 0; i < 20; ++i) symbols.insert(symbols.end(), tile.begin(), tile.end());
  const lzw::Segments kept = parse(symbols, 8, {4, 0}, true);
  check_round_trip(symbols, 8, kept);
  CHECK(kept.at(0).size() > lzw::code_count);
  CHECK(lzw::packed_bits(kept, {8}) < lzw::packed_bits(parse(symbols, 8, {4, 0}), {8}) * 9 / 10);
}

}  // namespace gifsnug::test
