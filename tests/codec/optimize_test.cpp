#include "codec/support.hpp"

namespace gifsnug::test {

TEST_CASE("any GIF is re-encoded exactly, or within the bound") {
  int past_one_palette = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    INFO(seed);
    Random random(seed);
    const Bytes input = random_gif(random);
    const Played source = play(input);
    EncodeOptions options{.effort = static_cast<int>(random.between(1, 6)),
                          .deferred_clear = random.one_in(4)};
    if (seed % 2 == 1) options.lossy = random.between(1, 50);
    if (seed % 4 == 3) options.quality = random.between(1, 100);

    // Through the encoder alone too, since optimize() may hand the input back.
    const Bytes encoded = encode_frames(decode_frames(input), options).bytes;
    const OptimizedGif optimized = optimize(input, {options});
    for (const Bytes& output : {encoded, optimized.bytes}) {
      const Played played = play(output);
      CHECK(worst_over_time(source.frames, played) <= options.lossy.value_or(0));
      CHECK(played.total() == source.total());
    }
    CHECK(play(optimized.bytes).loop_count == source.loop_count);
    CHECK((optimized.unchanged ? optimized.bytes == input : optimized.bytes.size() < input.size()));
    past_one_palette +=
        encode(source.frames.back().image, {.effort = 1}).report.worst_distance > 0 ? 1 : 0;
  }
  CHECK(past_one_palette > 30);
}

TEST_CASE("optimize keeps plays and metadata unless told to strip") {
  Random random(1);
  const std::vector<Frame> frames{{few_colors(random, 60, 60, 9, false), 50ms},
                                  {few_colors(random, 60, 60, 9, false), 50ms}};
  const Metadata metadata{.comments = {"kept"}, .icc_profile = Bytes(20, 1)};
  // The first can be improved on; the second cannot.
  for (const int effort : {1, 9}) {
    const Bytes input =
        encode_frames(frames, {.effort = effort, .plays = 4, .metadata = metadata}).bytes;
    for (const bool strip : {false, true}) {
      const OptimizedGif result =
          optimize(input, {.encode = {.effort = 10 - effort}, .strip = strip});
      RawDecoder decoder(result.bytes, {.strict = true});
      decoder.next();
      CHECK(decoder.info().plays == 4);
      CHECK(decoder.info().metadata.comments == (strip ? Metadata() : metadata).comments);
      CHECK(decoder.info().metadata.icc_profile == (strip ? Metadata() : metadata).icc_profile);
      CHECK(result.unchanged == (effort == 9 && !strip));
      CHECK(worst_over_time(frames, play(result.bytes)) == 0);
    }
  }
}

TEST_CASE("options that change nothing do not make optimize grow a file") {
  Random random(2);
  const Bytes input = encode(few_colors(random, 200, 200, 20, false), {.effort = 9}).bytes;
  const auto untouched = [](std::unique_ptr<FrameSource> source) { return source; };
  CHECK(optimize(input, {{.effort = 1, .colors = 64}}).bytes == input);
  CHECK(optimize(input, {{.effort = 1, .alpha = {.matte = Color{}}}}).bytes == input);
  CHECK(optimize(input, {.encode = {.effort = 1}, .transform = untouched}).bytes == input);
  CHECK(play(optimize(input, {{.effort = 1, .plays = 3}}).bytes).loop_count == 2);
}

TEST_CASE("optimize meets a size limit") {
  const Bytes input = encode(photo_like(160, 120)).bytes;
  const OptimizedGif result = optimize(input, {.max_bytes = input.size() / 2});
  CHECK(result.bytes.size() <= input.size() / 2);
  CHECK(result.bytes.size() >= input.size() / 2 * 95 / 100);
}

}  // namespace gifsnug::test
