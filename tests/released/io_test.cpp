// gifsnug::io.
#include <gifsnug/io.hpp>
#include <random>

#include "samples.hpp"

namespace released {
namespace {

namespace fs = std::filesystem;

struct Scratch {
  Scratch() { REQUIRE(fs::create_directory(folder)); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(folder, ignored);
  }

  fs::path add(const char* name, const Bytes& content) const {
    io::write_file(folder / name, content);
    return folder / name;
  }

  fs::path folder =
      fs::temp_directory_path() / ("gifsnug-released-" + std::to_string(std::random_device()()));
};

std::vector<Frame> transformed(std::vector<Frame> frames, const io::Transform& changes) {
  return frames_of(*io::transform(std::make_unique<OwnSource>(std::move(frames)), changes));
}

TEST_CASE_FIXTURE(Scratch, "pictures are told by content") {
  const Image image = picture(2, "rg.w");
  CHECK(io::read_image(add("a.jpg", io::encode_png(image))).rgba == image.rgba);
  CHECK(io::read_image(add("b", bytes_of("P3 1 1 255 0 0 255\n"))).rgba == picture(1, "b").rgba);
  const fs::path gif = add("c", clip_gif());
  CHECK(io::read_image(gif).rgba == clip()[0].image.rgba);
  CHECK(throws(ErrorCode::over_limit, [&] { io::read_image(gif, {{.max_frame_pixels = 1}}); }));
  CHECK(throws(ErrorCode::unsupported,
               [&] { io::read_image(add("d", bytes_of("plain words, and no picture"))); }));
  CHECK(throws(ErrorCode::io, [&] { io::read_image(folder / "missing"); }));
}

TEST_CASE_FIXTURE(Scratch, "an indexed view gives a palette PNG") {
  const Bytes indices{1, 0};
  const Palette palette{red, green};
  const Bytes png = io::encode_png({indices.data(), 2, 1, PixelFormat::indexed, 0, palette});
  CHECK(png.at(25) == 3);  // The colour type in IHDR.
  CHECK(io::read_image(add("a.png", png)).rgba == picture(2, "gr").rgba);
}

TEST_CASE_FIXTURE(Scratch, "a folder plays in natural order, and a list in its own") {
  const fs::path ten = add("10.png", io::encode_png(picture(1, "g")));
  const fs::path two = add("2.png", io::encode_png(picture(1, "r")));
  add(".hidden.png", io::encode_png(picture(1, "b")));
  CHECK(io::list_pictures(folder) == std::vector{two, ten});
  CHECK(io::list_pictures(ten) == std::vector{ten});
  CHECK(same(frames_of(*io::open_frames({folder})), {{picture(1, "r")}, {picture(1, "g")}}));
  CHECK(same(frames_of(*io::open_frames({ten, two})), {{picture(1, "g")}, {picture(1, "r")}}));
}

TEST_CASE_FIXTURE(Scratch, "frames can be opened again, with one warning") {
  const fs::path path = add("a.gif", damaged_gif());
  CHECK(same(frames_of(*io::reopenable_frames({path})()), clip()));
  int warnings = 0;
  const FrameSourceFactory open =
      io::reopenable_frames({path}, {.on_warning = [&](const Error&) { ++warnings; }});
  for (int pass = 0; pass < 2; ++pass) CHECK(same(frames_of(*open()), clip()));
  CHECK(warnings == 1);
  CHECK(
      throws(ErrorCode::truncated, [&] { frames_of(*io::open_frames({path}, {.strict = true})); }));
}

TEST_CASE("transform changes shape") {
  const std::vector<Frame> still{{picture(4, "rrggrrgg")}};
  CHECK(same(transformed(still, {.crop = Rect{1, 1, 2, 1}}), {{picture(2, "rg")}}));
  CHECK(transformed(still, {.width = 8}).at(0).image.height == 4);
  CHECK(transformed(still, {.height = 1}).at(0).image.width == 2);
  CHECK(same(transformed(still, {Rect{2, 0, 2, 2}, 3, 1}), {{picture(3, "ggg")}}));
  CHECK(throws(ErrorCode::bad_option, [&] { transformed(still, {.crop = Rect{9, 9, 1, 1}}); }));
  CHECK(throws(ErrorCode::over_limit, [&] {
    frames_of(
        *io::transform(std::make_unique<OwnSource>(still), {.width = 8}, {.max_frame_pixels = 31}));
  }));
}

TEST_CASE("transform changes time") {
  const Image r = picture(1, "r");
  const Image g = picture(1, "g");
  CHECK(same(transformed({{r}, {g}}, {.fps = 25}), {{r, 40ms}, {g, 40ms}}));
  const std::vector<Frame> fast{{r, 50ms}, {r, 50ms}, {g, 50ms}, {g, 50ms}};
  CHECK(same(transformed(fast, {.fps = 10}), {{r, 100ms}, {g, 100ms}}));
  CHECK(same(transformed(fast, {.delays = {20ms, 30ms}}),
             {{r, 20ms}, {r, 30ms}, {g, 30ms}, {g, 30ms}}));
  CHECK(throws(ErrorCode::bad_option, [&] { transformed(fast, {.fps = 10, .delays = {20ms}}); }));
}

TEST_CASE_FIXTURE(Scratch, "colours and palettes are read") {
  for (const char* text : {"#ff8800", "FF8800", "#F80", "f80"}) {
    CHECK(io::parse_color(text) == Color{255, 136, 0});
  }
  CHECK(!io::parse_color("#ff88g0"));
  const fs::path hex = add("a", bytes_of("#ff0000\n#0000ff\n"));
  CHECK(io::read_palette(hex) == Palette{red, blue});
  CHECK(io::read_palette(add("b", bytes_of("GIMP Palette\n0 255 0 Green\n"))) == Palette{green});
  CHECK(io::read_palette(add("c", io::encode_png(picture(2, "w.")))) == Palette{white});
  CHECK(throws(ErrorCode::over_limit, [&] { io::read_palette(hex, {{.max_metadata_bytes = 2}}); }));
}

TEST_CASE_FIXTURE(Scratch, "output appears only when it is committed") {
  const fs::path path = add("a", bytes_of("old"));
  fs::path temporary;
  {
    io::OutputFile abandoned(path);
    abandoned.write(bytes_of("lost"));
    temporary = std::as_const(abandoned).temporary_path();
    CHECK(fs::exists(temporary));
  }
  CHECK(!fs::exists(temporary));
  io::OutputFile file(path);
  file.write(bytes_of("ne"));
  file.write(bytes_of("w"));
  CHECK(io::read_file(path) == bytes_of("old"));
  file.commit();
  CHECK(io::read_file(path) == bytes_of("new"));
}

TEST_CASE_FIXTURE(Scratch, "colour tags and the matrix decide the colours") {
  Bytes png = io::encode_png(Image{1, 1, {128, 128, 128, 255}});
  const Bytes linear_gamma{0, 0, 0,    4,    'g',  'A',  'M',  'A',
                           0, 1, 0x86, 0xA0, 0x31, 0xE8, 0x96, 0x5F};
  png.insert(png.begin() + 33, linear_gamma.begin(), linear_gamma.end());  // After IHDR.
  const fs::path tagged = add("a", png);
  CHECK(io::read_image(tagged, {.color_tags = ColorTags::honor}).rgba[0] > 180);
  CHECK(io::read_image(tagged, {.color_tags = ColorTags::ignore}).rgba[0] == 128);

  // Pure red by BT.601, to which BT.709 adds green.
  const fs::path y4m = add("b", bytes_of("YUV4MPEG2 W1 H1 F10:1 C444\nFRAME\n\x51\x5A\xF0"));
  CHECK(io::read_image(y4m, {.matrix = YuvMatrix::bt601}).rgba[1] < 3);
  CHECK(io::read_image(y4m, {.matrix = YuvMatrix::bt709}).rgba[1] > 20);
}

}  // namespace
}  // namespace released
