// Undamaged input whose result may surprise.
#include "files.hpp"

namespace gifsnug::test {
namespace {

/// Gathers the notes of one reason. Reading is strict, since a note is no damage.
struct Notes {
  explicit Notes(ErrorReason reason) {
    options.on_warning = [this, reason](const Error& note) {
      CHECK(note.code() == ErrorCode::unsupported);
      CHECK(note.details().reason == reason);
      CHECK(!note.details().path.empty());
      messages.emplace_back(note.what());
    };
  }

  [[nodiscard]] bool is_one_with(const std::string& words) const {
    if (messages.size() == 1 && messages[0].find(words) != std::string::npos) return true;
    for (const std::string& message : messages) MESSAGE(message);
    return false;
  }

  DecodeOptions options{.strict = true};
  std::vector<std::string> messages;
};

Notes notes_of(ErrorReason reason, const std::string& content) {
  Notes notes(reason);
  const Folder folder;
  drain(*io::open_frames({folder.add("input", content)}, notes.options));
  return notes;
}

std::string deep_png(int sample, int alpha = 65535) {
  return png_start(2, 1, 16, 4) +
         chunk("IDAT", deflated('\0' + be(0, 2) + be(65535, 2) + be(sample, 2) + be(alpha, 2))) +
         chunk("IEND", "");
}

std::string deep_pgm(int sample) { return "P5\n2 1\n65535\n" + be(0, 2) + be(sample, 2); }

/// A frame of one pixel, and of one second, for each sample.
std::string deep_y4m(std::initializer_list<int> samples) {
  std::string file = "YUV4MPEG2 W1 H1 F1:1 Cmono16\n";
  for (const int sample : samples) file += "FRAME\n" + le(sample, 2);
  return file;
}

TEST_CASE("notes: counts of up to 12 bits in 16 are nearly black") {
  for (const std::string& file : {deep_png(1023), deep_pgm(1023), deep_y4m({100, 1023, 500})})
    CHECK(notes_of(ErrorReason::nearly_black, file).is_one_with("comes out as 4 of 255"));
  CHECK(notes_of(ErrorReason::nearly_black, deep_png(4095)).is_one_with("multiply 15 "));
  CHECK(notes_of(ErrorReason::nearly_black, deep_png(5)).is_one_with("multiply 510 "));
  CHECK(notes_of(ErrorReason::nearly_black, deep_pgm(9) + deep_pgm(1023)).is_one_with("val*56"));

  Notes still(ErrorReason::nearly_black);
  io::read_image(Folder().add("still", deep_png(1023)), still.options);
  CHECK(still.is_one_with("multiply 56 "));
}

TEST_CASE("notes: fades, dark pictures and black drawings are as they were meant") {
  for (const std::string& file :
       {deep_png(17 * 257), deep_png(0, 0), png(1, {grey(2)}), deep_y4m({0, 100, 30000}),
        deep_y4m({30000, 100, 0}), deep_pgm(0) + deep_pgm(30000), "P2\n1 1\n1023\n1000\n"s}) {
    CHECK(notes_of(ErrorReason::nearly_black, file).messages.empty());
  }
  Notes first_frame(ErrorReason::nearly_black);
  io::read_image(Folder().add("fade", deep_y4m({0, 30000})), first_frame.options);
  CHECK(first_frame.messages.empty());
}

TEST_CASE("notes: a cut is judged where it ends") {
  Notes notes(ErrorReason::nearly_black);
  const Folder folder;
  const fs::path file = folder.add("clip", deep_y4m({100, 1023, 500, 500}));
  CHECK(drain(*transform(io::open_frames({file}, notes.options), {.end = 2s})).frames.size() == 2);
  CHECK(notes.is_one_with("comes out as 4 of 255"));
}

std::string camera_data() { return segment(0xE1, "Exif\0\0"s + exif(1)); }
std::string small_mp4() { return be(32, 4) + "ftypisom" + std::string(20, '\1'); }

TEST_CASE("notes: a folder gets one, however often it is read") {
  const Folder dark;
  const Folder moving;
  for (const int number : {1, 2, 3}) {
    dark.add(std::to_string(number) + ".png", deep_png(number == 2 ? 1023 : 100));
    moving.add(std::to_string(number) + ".jpg", jpeg({{10}}, camera_data()) + small_mp4());
  }
  const auto check = [](const Folder& folder, ErrorReason reason, const std::string& words) {
    Notes once(reason);
    drain(*io::open_frames({folder.path}, once.options));
    CHECK(once.is_one_with(words));
    Notes twice(reason);
    const FrameSourceFactory open = io::reopenable_frames({folder.path}, twice.options);
    drain(*open());
    drain(*open());
    CHECK(twice.is_one_with(words));
  };
  check(dark, ErrorReason::nearly_black, "multiply 56 " + dark.path.string() + "/*.png");
  check(moving, ErrorReason::motion_photo, "1.jpg > motion.mp4");
}

TEST_CASE("notes: a motion photo's video is found wherever the phone put it") {
  const std::string photo = jpeg({{10}}, camera_data());
  const auto samsung_block = [](const std::string& name) {
    return bytes({0, 0, 0x30, 0x0A}) + le(name.size(), 4) + name;
  };
  const std::string two_jpegs = segment(0xE1, "Item:Mime='image/jpeg' Item:Mime='image/jpeg'");
  for (const std::string& before : {photo, jpeg({{10}}), photo + std::string(40'000, 'x'),
                                    jpeg({{10}, {10}}, camera_data() + two_jpegs) + jpeg({{99}}),
                                    photo + samsung_block("MotionPhoto_Data"),
                                    photo + samsung_block("MotionPhoto_AutoPlay") + small_mp4() +
                                        samsung_block("MotionPhoto_Data")}) {
    CHECK(notes_of(ErrorReason::motion_photo, before + small_mp4() + "SEFT")
              .is_one_with("tail -c +" + std::to_string(before.size() + 1) + " "));
  }
  const std::string edited = jpeg({{10}}, segment(0xE1, "GCamera:MicroVideoOffset='32'"));
  for (const std::string& file : {edited, photo + "ftyp and other words"})
    CHECK(notes_of(ErrorReason::motion_photo, file).messages.empty());
}

Notes palette_notes(const std::string& content) {
  Notes notes(ErrorReason::colors_in_comment);
  io::read_palette(Folder().add("colours", content), notes.options);
  return notes;
}

TEST_CASE("notes: a palette's comment that is nothing but colours") {
  for (const auto& [text, words] : std::initializer_list<std::pair<std::string, std::string>>{
           {"#000000 ; #ffffff ; #ff8800", "line 1: \"#ffffff\""},
           {"#000000 ;#ffffff ;#ff8800", "\"#ffffff\""},
           {"000000\t;\taabbcc", "\"aabbcc\""},
           {"#000 // #fff, #f80", "\"#fff\""},
           {"000000 # 336699 # ff8800", "\"336699\""},
           {"#000 ; black ; #f80 ; orange", "\"#f80\""},
           {"\"#000\" ; \"#f80\"", "\"#f80\""},
           {"#000000\n\n# ff8800\n# 336699", "line 3: \"ff8800\""},
           {"#000\n;#111;#222", "line 2: \"#111\""},
           {"/* a\n#111 ; #222 */\n#000 /* black */ ; #f80", "line 3: \"#f80\""},
           {"FF000000 ; FFFF8800", "\"FFFF8800\""},
           {"FF000000;FFFF8800", "\"FFFF8800\""},
           {"FF000000\n#FFFF8800", "\"#FFFF8800\""},
           {"GIMP Palette\n0 0 0\n#ff8800", "line 3: \"#ff8800\""},
           {"JASC-PAL\n0100\n1\n0 0 0\n#ff8800", "line 5: \"#ff8800\""}}) {
    const std::string content = text;
    CAPTURE(content);
    CHECK(palette_notes(content).is_one_with(words));
  }
}

TEST_CASE("notes: a palette's true comments get none") {
  for (const std::string text :
       {"#000 ; was #fff", "#000 // like #111, #222", "#000 ; bad", "#000000 # facade",
        "#000 # 100", "#ffffff ; 255 255 255", "#f80 ; #ff8800", "#000\n; #fff",
        "#000\n// #fff ; #111", "#000\n# #fff", "#000 /* #fff */", "# 20240131\n# faded\n#000",
        "#000;#fff; #f80", "#000 // https://example.org/palettes/a1b2c3",
        "; Colors: 2\nFFFF8800 ; #ff8800",
        "GIMP Palette\n#\n#Colors: 2\n255 136   0 ff8800\n100 100 100 ; 200 200 200"}) {
    CAPTURE(text);
    CHECK(palette_notes(text).messages.empty());
  }
}

}  // namespace
}  // namespace gifsnug::test
