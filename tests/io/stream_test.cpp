// Pictures one after another, and what only looks like a further one.
#include "files.hpp"

namespace gifsnug::test {
namespace {

std::string dot() { return png(1, {red}); }
std::string pgm(int level) { return "P5 1 1 255\n" + bytes({level}); }
std::string tga(int level) {
  return bytes({0, 0, 3}) + le(0, 9) + le(1, 2) + le(1, 2) + bytes({8, 0, level});
}
std::string tga_footer(int extension) { return le(extension, 8) + "TRUEVISION-XFILE.\0"s; }
std::string bmp(int level, const std::string& tail) {
  return "BM" + le(58 + tail.size(), 8) + le(54, 4) + le(40, 4) + le(1, 4) + le(1, 4) + le(1, 2) +
         le(24, 2) + le(0, 24) + bytes({level, level, level, 0}) + tail;
}
std::string camera() { return segment(0xE1, "Exif\0\0"s + exif(1)); }
std::string multi_picture(int tag, int value) {
  return segment(0xE2, "MPF\0MM\0*"s + be(8, 4) + be(1, 2) + be(tag, 2) + be(4, 2) + be(1, 4) +
                           be(value, 4) + be(0, 4));
}

/// Checks the first pixel of each frame, from a file and from a pipe, and the counts of both.
void check_frames(const std::string& content, const Pixels& expected) {
  const DecodeOptions strict{.strict = true};
  const FilledPipe pipe(content);
  const Result from_pipe = drain(*io::open_frames({pipe.path()}, strict));
  const Result from_file = read(content, strict);
  for (const Result* result : {&from_file, &from_pipe}) {
    Pixels found;
    for (std::size_t i = 0; i < result->frames.size(); ++i) found.push_back(result->pixels(i)[0]);
    CHECK(found == expected);
  }
  CHECK(from_file.warnings.empty());
  CHECK(from_file.frame_count == expected.size());
  CHECK(from_pipe.frame_count.value_or(0) == (expected.size() == 1 ? 1 : 0));
}

TEST_CASE("stream: formats may be mixed, with padding between them") {
  check_frames(
      dot() + pgm(1) + gif(1, 1, 2, 5) + "\0\0\n"s + "P2 1 1 255 4 # note\n" + dot() + "\n",
      {red, grey(1), red, red, grey(4), red});
  check_frames(jpeg({{10}}) + "\xFF\xFF\0"s + jpeg({{20}}, "", true), {grey(10), grey(20)});
}

TEST_CASE(
    "stream: BMP and TGA mix with other formats, and what follows their pixels is passed over" *
    doctest::skip(!has_stb)) {
  check_frames(tga(1) + tga_footer(0) + tga(2) + le(495, 2) + std::string(493, 'x') +
                   tga_footer(19) + bmp(3, "a profile") + bmp(4, ""),
               {grey(1), grey(2), grey(3), grey(4)});
  check_frames(dot() + "\0\0\n"s + bmp(2, "") + tga(3) + pgm(4), {red, grey(2), grey(3), grey(4)});
  check_frames(tga(7) + tga_footer(0), {grey(7)});
}

TEST_CASE("stream: a still with other data after it stays a still") {
  check_frames(dot() + "a note", {red});
  // The one warning is the note about the video. The JPEG in that is no lost frame.
  const Result motion_photo =
      read(jpeg({{10}}, camera()) + be(24, 4) + "ftypisom" + jpeg({{20}}), {.strict = true});
  CHECK(motion_photo.frames.size() == 1);
  CHECK(motion_photo.frame_count == 1);
  CHECK(motion_photo.pixels()[0] == grey(10));
  CHECK(motion_photo.warnings.size() == 1);
}

TEST_CASE("stream: a preview that no list announces is left out with a warning") {
  const std::string photo = jpeg({{10}, {10}}, camera()) + jpeg({{20}});
  const Result result = read(photo + photo);
  CHECK(result.frames.size() == 2);
  CHECK(result.frame_count == 2);
  CHECK(result.warnings.size() == 1);
}

TEST_CASE("stream: a photo's gain maps and second views are not frames, but the next photo is") {
  const std::string index = camera() + multi_picture(0xB001, 3);
  const std::string photo =
      jpeg({{10}}, index) + jpeg({{20}}) + jpeg({{30}}, camera() + multi_picture(0xB101, 2));
  check_frames(photo, {grey(10)});
  check_frames(photo + photo + jpeg({{40}}), {grey(10), grey(10), grey(40)});
  check_frames(photo.substr(0, photo.size() - 3), {grey(10)});
  // An editor has dropped the attachments.
  check_frames(jpeg({{10}}, index) + jpeg({{20}}, index) + jpeg({{30}}, camera()),
               {grey(10), grey(20), grey(30)});
  const std::string item = "<Container:Item Item:Mime=\"image/jpeg\"/>";
  check_frames(jpeg({{10}}, segment(0xE1, item + item)) + jpeg({{20}}), {grey(10)});
}

TEST_CASE("stream: depth maps that a photo lists are not frames, in any format or XMP syntax") {
  const auto photo = [](const std::string& item) {
    return jpeg({{10}}, segment(0xE1, "<C:Item Item:Mime='image/jpeg' Item:Length='0'/>" + item));
  };
  const std::string depth = png(8, Pixels(64, blue));
  for (const char* item : {"<C:Item Item:Mime=\"image/png\"/>", "<C:Item Item:Mime = 'image/png'/>",
                           "<Item:Mime>image/png</Item:Mime>"}) {
    CAPTURE(item);
    check_frames(photo(item) + depth, {grey(10)});
    check_frames(photo(item) + depth.substr(0, 50), {grey(10)});
    check_frames(photo(item).append(depth).append(depth), {grey(10), blue});
    // An editor has dropped the map.
    check_frames(photo(item) + jpeg({{20}}), {grey(10), grey(20)});
  }
  const std::string mixed =
      photo("Item:Mime='image/webp' Item:Mime='image/jpeg' Item:Mime='image/png'");
  check_frames(mixed + webp_file(webp_dot(red)) + jpeg({{20}}) + depth, {grey(10)});
  check_frames(photo("Item:Mime='image/jpeg'") + depth, {grey(10), blue});

  const std::string unedited = jpeg({{20}}, camera());
  const auto listing = [&](std::size_t length) {
    return photo("Item:Mime='image/jpeg' Item:Length='" + std::to_string(length) + "'");
  };
  check_frames(listing(unedited.size()) + unedited, {grey(10)});
  check_frames(listing(unedited.size() + 1) + unedited, {grey(10), grey(20)});
}

TEST_CASE("stream: pictures that are not read are reported") {
  const std::string headless = "????" + png(1, {blue}).substr(20);
  for (const std::string& content :
       {dot() + headless + dot(), dot() + dot() + headless, pgm(1) + "?" + "P5\n1 1\n255\nx",
        (has_stb ? bmp(1, "") : dot()) + "?" + bmp(2, ""), dot() + "II*\0"s,
        gif(1, 1, 1, 5) + '\0'}) {
    const Result result = read(content);
    CHECK(result.warnings.size() == 1);
    CHECK(result.frame_count == result.frames.size());
    CHECK(refused(content, ErrorCode::malformed, "after", {.strict = true}));
  }
  const std::string photo = jpeg({{10}}, camera());
  CHECK(read(photo + "a video" + photo).warnings.size() == 1);
}

TEST_CASE("stream: an error says which picture it is about") {
  CHECK(refused(dot() + dot() + dot().substr(0, 45), ErrorCode::truncated, "picture 3: "));
  CHECK(refused(dot() + png(2, {red, red}), ErrorCode::unsupported,
                "picture 2: this picture is 2 x 1"));
}

TEST_CASE("stream: a JPEG that breaks off does not take the next with it") {
  const std::string whole = jpeg({{10}, {20}});
  const std::string cut = whole.substr(0, whole.size() - 3);
  const Result result = read(cut + cut + whole);
  REQUIRE(result.frames.size() == 3);
  CHECK(result.pixels(2).back() == grey(20));
  CHECK(result.warnings.size() == 1);
}

TEST_CASE("stream: frames count together against the limits, and metadata for each picture") {
  const std::string noted = png(1, {red}, chunk("tEXt", std::string(60, 'x')));
  CHECK(read(noted + noted, {{.max_metadata_bytes = 100}}).frames.size() == 2);
  CHECK(refused(noted + noted, ErrorCode::over_limit, "frames", {{.max_frames = 1}}));
}

}  // namespace
}  // namespace gifsnug::test
