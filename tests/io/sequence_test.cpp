// Several inputs, folders, pipes, GIF inputs, and files that are not pictures.
#include <unistd.h>

#include "files.hpp"

namespace gifsnug::test {
namespace {

TEST_CASE("a folder gives its pictures in natural order") {
  const Folder folder;
  const std::vector<std::string> names{
      "f.png", "f1.png", "F2.PNG", "f03.jpg", "f10", "f99999999999999999999.png", "é 100%d.png"};
  for (std::size_t i = 0; i < names.size(); ++i) folder.add(names[i], png(1, {grey(int(i))}));
  folder.add(".hidden.png", png(1, {red}));
  folder.add("notes.txt", "not a picture");
  folder.add("source.mp4", be(24, 4) + "ftypisom");
  fs::create_directory(folder.path / "f5.png");
  const Result result = drain(*io::open_frames({folder.path}));
  REQUIRE(result.frames.size() == names.size());
  CHECK(result.frame_count == names.size());
  for (std::size_t i = 0; i < names.size(); ++i) CHECK(result.pixels(i)[0] == grey(int(i)));

  folder.add("f4.png", "");
  CHECK(fails([&] { drain(*io::open_frames({folder.path})); }, ErrorCode::truncated,
              "f4.png: the file is empty"));
}

TEST_CASE("a folder's numbers are read as its names together suggest") {
  const std::vector<std::vector<std::string>> orders{
      // Decimals.
      {"t0", "t0.05", "t0.1", "t0.15", "t0.2", "t1", "t1.5", "t10.0"},
      {"0.25", "0.30000000000000004", "0.5", "0.75", "1.0"},
      {"t0.05", "t0.10", "t0.125", "t0.2"},
      {"v0.05", "v0.1", "v0.15", "v0.2"},
      {"elev1.25", "elev1.5"},
      {"t0", "t0,05", "t0,1", "t0,15", "t1"},
      // Signs.
      {"t-10", "t-1.5", "t-1.25", "t-1", "t-0.5", "t0", "t0.5", "t+1", "t2"},
      {"x_-10", "x_-2", "x_-1"},
      {"-2", "-1"},
      {"frame--2", "frame--1", "frame-0", "frame-1"},
      {"t-1.50", "t-1.25", "t-0.75", "t0.50"},
      {"x-1_y-1", "x-1_y1", "x1_y-1", "x1_y1"},
      // Separators.
      {"frame", "frame-1", "frame-2", "frame-10"},
      {"frame--1", "frame--2"},
      {"t-0.25", "t-0.5", "t-1.0"},
      {"2023-12-31", "2024-01-09", "2024-01-10", "2024-2-1"},
      {"a1", "a1-1", "a1-2", "a2"},
      // Counters.
      {"shot.1", "shot.1.2", "shot.1.9", "shot.1.10", "shot.1.11", "shot.2.1"},
      {"s1.01", "s1.11", "s1.99", "s1.100", "s1.101"},
      {"s1.5", "s1.10", "s1.15"},
      {"v1.2", "v1.11"},
      {"tile0,0", "tile0,2", "tile0,11", "tile1,0"},
      {"tile0,05", "tile0,11", "tile0,100"},
      {"r1.2", "r1.2.9", "r1.2.10", "r1.11"},
      {"at 9.59.59", "at 10.05.09", "at 10.05.10", "at 10.10.00"},
      // Exponents.
      {"lr1e-06", "lr1e-05", "lr2.5e-05", "lr0.0001", "lr0.1", "lr1e+02"},
      {"dt_1e-07", "dt_1e-06"},
      {"t-1.0e+01", "t-2.0e-01", "t0.0e+00", "t9.0e-01", "t1.0e+00"},
      {"scene1d-01", "scene1e-01", "scene1e-02"},
      {"7f31e-01", "7f31e-02", "7f52e-01"},
      {"s1e2", "s1e10", "s2e1"},
      // Each place in each series is decided by itself.
      {"a1.9_t0.15", "a1.9_t0.2", "a1.10_t0.05", "b1.15", "b1.2"}};
  for (const auto& order : orders) {
    const Folder folder;
    std::string expected;
    for (const std::string& stem : order) {
      expected += folder.add(stem + ".png", "").filename().string() + " ";
    }
    std::string found;
    for (const auto& path : io::list_pictures(folder.path)) found += path.filename().string() + " ";
    CHECK(found == expected);
  }
}

TEST_CASE("a broken WebP frame is not left out of its folder") {
  const Folder folder;
  const fs::path path = folder.add("1.WebP", "");
  CHECK(io::list_pictures(folder.path) == std::vector{path});
}

TEST_CASE("inputs that are missing, empty or of different sizes are named") {
  const Folder folder;
  CHECK(fails([&] { io::open_frames({}); }, ErrorCode::bad_option, "no input"));
  CHECK(fails([&] { io::open_frames({folder.path}); }, ErrorCode::io, "holds no pictures"));
  CHECK(fails([&] { io::read_image(folder.path); }, ErrorCode::io, "Is a directory"));
  const fs::path small = folder.add("a.png", png(1, {red}));
  CHECK(fails(
      [&] {
        io::open_frames({small, folder.path / "gone"});
      },
      ErrorCode::io, "gone: cannot open: No such"));
  const fs::path wide = folder.add("b.png", png(2, {red, red}));
  CHECK(fails(
      [&] {
        drain(*io::open_frames({small, wide}));
      },
      ErrorCode::unsupported, "b.png: this picture is 2 x 1, but"));
}

TEST_CASE("limits count over all inputs") {
  const Folder folder;
  const fs::path path = folder.add("a.gif", gif(2, 2, 2, 5));
  CHECK(fails(
      [&] {
        drain(*io::open_frames({path, path}, {{.max_total_pixels = 15}}));
      },
      ErrorCode::over_limit, "total pixels"));
}

TEST_CASE("a GIF keeps its placements, but its plays only when it is alone") {
  const Folder folder;
  const fs::path path = folder.add("a.gif", gif(2, 1, 2, 5));
  const Result alone = drain(*io::open_frames({path}));
  CHECK(alone.pixels(1) == Pixels{red, clear});
  CHECK(alone.durations() == std::vector{50000us, 50000us});
  CHECK(alone.frames[1].placement.value().rect == Rect{0, 0, 1, 1});
  CHECK(alone.plays == 3);
  CHECK(alone.frame_count == 2);
  const Result joined = drain(*io::open_frames({path, path}));
  CHECK(joined.frame_count == 4);
  CHECK(!joined.plays);
  for (const Frame& frame : joined.frames) CHECK(frame.placement);
  CHECK(read(gif(1, 1, 1, 0)).durations() == std::vector{0us});
}

TEST_CASE("a GIF file past a limit is refused before its first frame") {
  const Folder folder;
  const fs::path path = folder.add("a.gif", gif(15000, 15000, 100, 5));
  CHECK(fails([&] { io::open_frames({path}); }, ErrorCode::over_limit, "a.gif: "));
}

TEST_CASE("a pipe can be read again and side by side, with each warning given once") {
  std::string no_trailer = gif(1, 1, 3, 5);
  no_trailer.pop_back();
  const FilledPipe pipe(no_trailer);
  int warnings = 0;
  const auto open =
      io::reopenable_frames({pipe.path()}, {.on_warning = [&](auto&) { ++warnings; }});
  const auto first = open();
  CHECK(drain(*open()).frames.size() == 3);
  CHECK(drain(*first).frames.size() == 3);
  CHECK(warnings == 1);
}

TEST_CASE("a dash is standard input") {
  const FilledPipe pipe(png(1, {blue}));
  const int saved = dup(STDIN_FILENO);
  dup2(pipe.fd, STDIN_FILENO);
  CHECK(pixels_of(io::read_image("-")) == Pixels{blue});
  CHECK(fails([] { io::read_image("-"); }, ErrorCode::truncated, "standard input: "));
  dup2(saved, STDIN_FILENO);
  close(saved);
}

TEST_CASE("an error holds its reason, its file and the system's code") {
  const auto details_of = [](const std::vector<fs::path>& paths, const Limits& limits = {}) {
    try {
      for (const auto source = io::open_frames(paths, {limits}); source->next_view();) {
      }
    } catch (const Error& error) {
      return error.details();
    }
    return ErrorDetails{.path = "no error"};
  };
  const Folder folder;
  CHECK(details_of({folder.path}).reason == ErrorReason::no_pictures);
  CHECK(details_of({folder.path / "gone"}).system_error == ENOENT);
  CHECK(details_of({folder.path / "gone"}).path == folder.path / "gone");
  CHECK(details_of({folder.add("empty", "")}).reason == ErrorReason::empty_file);
  const fs::path small = folder.add("small", png(1, {red}));
  const fs::path wide = folder.add("wide", png(2, {red, red}));
  CHECK(details_of({small, wide}).reason == ErrorReason::mixed_sizes);
  CHECK(details_of({small, wide}).path == wide);
  CHECK(details_of({small, small}, {.max_frames = 1}).reason == ErrorReason::max_frames);
  // The reason outlasts the words "picture 2" that are put in front.
  const fs::path both = folder.add("both", png(1, {red}) + png(2, {red, red}));
  CHECK(details_of({both}, {.max_frame_pixels = 1}).reason == ErrorReason::max_frame_pixels);
}

TEST_CASE("read_file gives all of a file or a pipe") {
  const std::string content = std::string(100000, 'a') + "end";
  CHECK(text_of(io::read_file(Folder().add("file", content))) == content);
  CHECK(text_of(io::read_file(FilledPipe("piped").path())) == "piped");
}

TEST_CASE("other files are named for what they are, with a way forward") {
  const std::vector<std::pair<std::string, std::string>> files{
      {be(28, 4) + "ftypavif", "AVIF"},
      {be(28, 4) + "ftypmif1" + be(0, 4) + "mif1avif", "AVIF"},
      {be(24, 4) + "ftypheic", "HEIC"},
      {"II*\0"s, "TIFF"},
      {"<?xml version='1.0'?>\n<!-- drawn -->\n<svg><title>", "SVG"},
      {"\xEF\xBB\xBF\n<!DOCTYPE HTML><svg>", "HTML page, not a picture; open it in a browser"},
      {"BMW owners' club minutes", "not a picture in a known format"}};
  for (const auto& [content, words] : files) CHECK(refused(content, ErrorCode::unsupported, words));
  CHECK(fails([] { io::read_image(Folder().add("it's.tif", "II*\0"s)); }, ErrorCode::unsupported,
              "/it'\\''s.tif' "));
}

}  // namespace
}  // namespace gifsnug::test
