// The flags that change shape and time, listed in the order in which they apply.
#include <algorithm>
#include <cmath>

#include "flags/shared_flags.hpp"
#include "flags/values.hpp"

namespace gifsnug::tool {
namespace {

// The ranges of GIF's 16-bit fields.
constexpr Range side_range{1, 65'535, "pixels"};
constexpr Range delay_range{1, 655'350, "milliseconds"};
/// Further than this, any picture that GIF can hold is a dot, or too large.
constexpr Range percent_range{0.001, 100 * side_range.most};
constexpr Range step_range{1, UINT32_MAX, "frames"};

std::vector<Duration> parse_durations(const std::string& text, const Range& range) {
  const Quantity time{.range = range, .units = time_units(), .examples = "40, 40ms or 2s"};
  std::vector<Duration> durations;
  for (const double ms : time.parse_list(text)) durations.emplace_back(std::llround(ms * 1000));
  return durations;
}

void set_holds(Transform& edits, const std::string& text) {
  const std::vector<Duration> holds = parse_durations(text, allowed::hold);
  if (holds.size() > 2) throw UsageError("expected two times, such as 0,2s, or one for both ends");
  edits.hold_first = holds.front();
  edits.hold_last = holds.back();
}

Transform::Box parse_pad(const std::string& text) {
  const Transform::Box box = parse_box(text);
  if (!side_range.holds(std::max(box.width, box.height)))
    throw UsageError("expected sides " + side_range.text());
  return box;
}

double parse_speed(const std::string& text) {
  return Quantity{allowed::speed, Quantity::Form::fraction, {{"x"}, {"%", 1, 100}}, "2, 2x or 50%"}
      .parse(text);
}

double parse_fps(const std::string& text) {
  return Quantity{allowed::fps, Quantity::Form::fraction, {{"fps"}, {"hz"}}, "25 or 30000/1001"}
      .parse(text);
}

int parse_rotation(const std::string& text) {
  const Quantity angle{{-270, 270}, Quantity::Form::whole, {{"deg"}, {"\xC2\xB0"}}};
  const std::optional<double> degrees = angle.read(text);
  if (!degrees || static_cast<int>(*degrees) % 90 != 0)
    throw UsageError("expected 0, 90, 180 or 270 degrees, or -90 to turn left");
  return (static_cast<int>(*degrees) + 360) % 360;
}

/// It takes no "2x", since ImageMagick reads "64x" as a width in pixels.
Flag side_flag(const char* name, const char* help, std::optional<std::uint32_t>& side,
               std::optional<double>& scale) {
  return {name, literal("PIXELS|N%"), help, [&side, &scale](const std::string& text) {
            const Quantity percentage{.range = percent_range, .units = {{"%"}}};
            if (const auto percent = text.ends_with('%') ? percentage.read(text) : std::nullopt) {
              scale = *percent / 100;
            } else {
              side =
                  Quantity{
                      side_range, Quantity::Form::whole, {{"px"}}, "480, or a share such as 50%"}
                      .parse(text);
            }
          }};
}

}  // namespace

FlagGroup shape_flags(Settings& settings) {
  using Text = const std::string&;
  using Flip = Transform::Flip;
  using Resample = Transform::Resample;
  Transform& edits = settings.transform;
  return {
      "Shape and time",
      {{"--start", literal("TIME"), "Begin at this time of the source: seconds, or 1:23.5",
        [&](Text text) { edits.start = parse_time(text); },
        "The edits apply in the order of this list."},
       {"--end", literal("TIME"), "Stop at this time of the source",
        [&](Text text) { edits.end = parse_time(text); }},
       {"--delay", literal("MS[,MS...]"),
        "Milliseconds for each frame; the last holds for the rest",
        [&](Text text) { edits.delays = parse_durations(text, delay_range); },
        "A time may have its own unit, as in 2s."},
       {"--speed", literal("X"), "Play X times as fast, " + allowed::speed.ends(),
        [&](Text text) { edits.speed = parse_speed(text); }},
       {"--fps", literal("RATE"),
        "Frames a second (default 10 for pictures). A source with its own timing drops frames "
        "and keeps its duration",
        [&](Text text) { edits.fps = parse_fps(text); },
        "A still stays a still. A fraction such as 30000/1001 works too."},
       {"--every", literal("N"), "Keep every Nth frame, and the duration",
        [&](Text text) {
          edits.every = Quantity{step_range, Quantity::Form::whole}.parse(text);
        }},
       {"--crop", literal("WxH+X+Y"), "Keep this rectangle, before any turning or resizing",
        [&](Text text) { edits.crop = parse_rectangle(text); }, "X,Y+WxH and W:H:X:Y work too."},
       {"--rotate", literal("DEGREES", {"0", "90", "180", "270"}),
        "Turn clockwise by 90, 180 or 270",
        [&](Text text) { edits.rotate = parse_rotation(text); }},
       choice_flag<Flip>(
           "--flip", "WAY", "horizontal swaps left and right, vertical top and bottom",
           {{"horizontal", Flip::horizontal}, {"vertical", Flip::vertical}}, edits.flip),
       side_flag("--width", "Resize; alone, it keeps the aspect ratio", edits.width,
                 edits.width_scale),
       side_flag("--height", "The same; with --width, exactly that size", edits.height,
                 edits.height_scale),
       {"--fit", literal("WxH"),
        "Shrink to within this box, keeping the aspect ratio; never enlarge",
        [&](Text text) { edits.fit = parse_box(text); }, "One number means a square."},
       choice_flag<Resample>("--resample", "KIND",
                             "smooth or nearest (default: smooth for photographs, and few colours "
                             "for drawings)",
                             {{"smooth", Resample::smooth}, {"nearest", Resample::nearest}},
                             edits.resample),
       {"--pad", literal("WxH"), "Centre the picture in this box, on transparency or the matte",
        [&](Text text) { edits.pad = parse_pad(text); },
        "A larger picture is refused; the same box for --fit shrinks it first."},
       switch_flag("--reverse", "Play backwards", edits.reverse),
       switch_flag("--bounce", "Play forwards and then backwards", edits.bounce),
       {"--hold", literal("FIRST,LAST"), "Add milliseconds to the first frame and to the last",
        [&](Text text) { set_holds(edits, text); },
        "One time alone goes to both ends. A still stays a still."}}};
}

}  // namespace gifsnug::tool
