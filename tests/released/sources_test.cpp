// Frame sources and callbacks that callers write.
#include "samples.hpp"

namespace released {
namespace {

class DescribedSource : public OwnSource {
 public:
  using OwnSource::OwnSource;
  [[nodiscard]] std::optional<std::uint32_t> plays() const override { return 7; }
  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override { return 3; }
};

/// Marks a different pixel in each frame, also outside the rectangle that the GIF stored. It does
/// what frames.hpp asks, and no more: it resets the placement.
class Marker : public FrameSource {
 public:
  explicit Marker(std::unique_ptr<FrameSource> source) : source_(std::move(source)) {}

  bool next(Frame& frame) override {
    if (!source_->next(frame)) return false;
    frame.image.rgba.at(4 * marked_++ + 2) = 99;
    frame.placement.reset();
    return true;
  }

 private:
  std::unique_ptr<FrameSource> source_;
  std::size_t marked_ = 0;
};

std::vector<Frame> marked_clip() {
  std::vector<Frame> frames = clip();
  for (std::size_t i = 0; i < frames.size(); ++i) frames[i].image.rgba[4 * i + 2] = 99;
  return frames;
}

Bytes encode_all(FrameSource& source, const EncodeOptions& options = {}) {
  Bytes gif;
  const EncodeReport report = encode(source, sink_into(gif), options);
  CHECK(report.bytes == gif.size());
  return gif;
}

std::optional<std::uint32_t> plays_of(const Bytes& gif) {
  Decoder decoder(gif);
  decoder.next();
  return decoder.plays();
}

TEST_CASE("a source needs only next()") {
  OwnSource source(clip());
  CHECK((!source.plays() && !source.frame_count()));
  Bytes gif;
  CHECK(encode(source, sink_into(gif)).frames_read == 3);
  CHECK(same(frames_of(gif), clip()));
  CHECK(plays_of(gif) == play_forever);
}

TEST_CASE("a source's plays hold unless the options have their own") {
  DescribedSource source(clip());
  CHECK(static_cast<const FrameSource&>(source).frame_count() == 3);
  CHECK(plays_of(encode_all(source)) == 7);
  DescribedSource overruled(clip());
  CHECK(plays_of(encode_all(overruled, {.plays = 2})) == 2);
}

TEST_CASE("pixels that a wrapper of Decoder changes reach the output") {
  const Bytes gif = clip_gif();
  Marker exact(std::make_unique<Decoder>(gif));
  CHECK(same(frames_of(encode_all(exact)), marked_clip()));

  Marker bounded(std::make_unique<Decoder>(gif));
  const std::vector<Frame> frames = frames_of(encode_all(bounded, {.lossy = 10}));
  REQUIRE(frames.size() == 3);
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(worst_distance(frames[i].image, marked_clip()[i].image) <= 10);
  }

  const auto mark = [](std::unique_ptr<FrameSource> source) {
    return std::make_unique<Marker>(std::move(source));
  };
  CHECK(same(frames_of(optimize(gif, {.transform = mark}).bytes), marked_clip()));
}

TEST_CASE("placements keep a canvas of more than 256 colours exact") {
  const Bytes gif = many_colors_gif();
  const std::vector<Frame> frames = frames_of(gif);
  REQUIRE(count_colors(frames.back().image) == 512);
  Decoder decoder(gif);
  CHECK(same(frames_of(encode_all(decoder)), frames));

  Bytes rebuilt;
  Encoder encoder(sink_into(rebuilt));
  for (const Frame& frame : frames)
    encoder.add(Frame{frame.image, frame.duration, frame.placement});
  encoder.finish();
  CHECK(same(frames_of(rebuilt), frames));
}

TEST_CASE("a callback's exception reaches the caller unchanged") {
  struct Own {};
  OwnSource source(clip());
  CHECK_THROWS_AS(encode(source, [](std::span<const std::uint8_t>) { throw Own(); }), Own);
  CHECK_THROWS_AS(Decoder([](std::span<std::uint8_t>) -> std::size_t { throw Own(); }), Own);
}

/// Overrides all that the second release added. It takes over `reverse`, and then does nothing.
class ViewingSource : public FrameSource {
 public:
  bool next(Frame& /*frame*/) override { return false; }
  std::optional<FrameView> next_view() override {
    if (next_ == frames_.size()) return std::nullopt;
    const Frame& frame = frames_[next_++];
    return FrameView{frame.image, {0, 0, 4, 2}, frame.duration};
  }
  [[nodiscard]] std::optional<double> pixel_aspect() const override { return 2; }
  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override { return 7; }
  void take_edits(Transform& edits) override { edits.reverse = false; }

 private:
  std::vector<Frame> frames_ = clip();
  std::size_t next_ = 0;
};

TEST_CASE("a source may give views, an aspect and an estimate, and take edits") {
  ViewingSource source;
  std::optional<std::uint64_t> total;
  const Bytes gif = encode_all(source, {.on_progress = [&](const Progress& progress) {
                                 if (!total) total = progress.total_frames;
                                 return true;
                               }});
  CHECK((same(frames_of(gif), clip()) && total == 7));
  Decoder decoder(gif);
  CHECK((decoder.pixel_aspect() == 2 && decoder.info().pixel_aspect == 2));
  CHECK(decoder.next_view().value().duration == 50ms);
  const auto edited = transform(std::make_unique<ViewingSource>(), {.reverse = true});
  CHECK(edited->next_view().value().duration == 50ms);

  DescribedSource plain(clip());
  CHECK((!plain.pixel_aspect() && plain.estimated_frame_count() == 3));
  CHECK(plain.next_view().value().changed == Rect{0, 0, 4, 2});
}

}  // namespace
}  // namespace released
