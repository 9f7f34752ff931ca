#include "flags/shared_flags.hpp"

#include "print/console.hpp"
#include "print/failure.hpp"
#include "print/text.hpp"

namespace gifsnug::tool {
namespace {

using Text = const std::string&;

/// Past this bound most photographs look blotchy, yet gifsicle's users start at 80.
constexpr double large_bound = 48;

/// Far above any machine's cores: it only catches slips.
constexpr Range thread_range{0, 1024, "threads"};
constexpr Range alpha_range{0, 255, "levels of alpha"};

int parse_whole(Text text, const Range& range, std::vector<Unit> units = {}) {
  return static_cast<int>(Quantity{range, Quantity::Form::whole, std::move(units)}.parse(text));
}

std::vector<std::string> effort_words() {
  std::vector<std::string> words;
  for (auto effort = static_cast<int>(allowed::effort.least); allowed::effort.holds(effort);
       ++effort) {
    words.push_back(std::to_string(effort));
  }
  return words;
}

std::uint32_t parse_plays(Text text) {
  if (text == "forever") return play_forever;
  if (const auto plays = Quantity{allowed::plays, Quantity::Form::whole, {{"x"}}}.read(text))
    return static_cast<std::uint32_t>(*plays);
  throw UsageError("expected forever, or " + allowed::plays.text());
}

std::uint64_t parse_max_size(Text text) {
  const std::uint64_t bytes = parse_amount(text);
  if (bytes == 0) throw UsageError("expected a size above zero, such as 500K");
  return bytes;
}

Flag limit_flag(const char* name, const std::string& help, std::uint64_t& limit) {
  return {name, literal("N"), help + " (default " + grouped(limit) + ")",
          [&limit](Text text) { limit = parse_amount(text); }};
}

}  // namespace

Quantity bound_quantity() { return {allowed::lossy}; }

Quantity quality_quantity() { return {.range = allowed::quality, .units = {{"%"}}}; }

FlagGroup size_flags(Settings& settings) {
  return {
      "Size",
      {{"--lossy", literal("T"),
        "Keep every pixel within RGB distance T of the source, " + allowed::lossy.ends() +
            "; try 8 to 32",
        [&](Text text) { settings.encode.lossy = bound_quantity().parse(text); },
        "Alone, it spends about 5% more bytes than it must on smooth areas; add --quality 1 for "
        "the smallest "
        "file within the bound. The distance is Euclidean, and not on "
        "gifsicle's scale. Pixels that no palette colour covers are counted in the report."},
       {"--quality", literal("Q"),
        "Aim for the best look per byte, " + allowed::quality.ends() + "; --lossy still holds",
        [&](Text text) { settings.encode.quality = quality_quantity().parse(text); }},
       {"--max-size", literal("SIZE"),
        "Find the best quality that fits, such as 500K or 1.5MB (K is 1000, KiB is 1024)",
        [&](Text text) { settings.max_size = parse_max_size(text); },
        "If nothing fits, nothing is written."},
       switch_flag("--shrink", "Let --max-size lower the picture's size and frame rate too",
                   settings.shrink)
           .with_manual_note("It picks what looks best at the original size, and prints the flags "
                             "that make the same file again.")}};
}

FlagGroup coding_flags(Settings& settings) {
  EncodeOptions& encode = settings.encode;
  return {
      "Coding",
      {{"--effort", literal("N", effort_words()),
        "More time for fewer bytes, " + allowed::effort.ends() + " (default " +
            std::to_string(encode.effort) + ")",
        [&](Text text) { encode.effort = parse_whole(text, allowed::effort); }},
       switch_flag("--deferred-clear",
                   "Keep a full dictionary where that is smaller. Browsers read this, but "
                   "some other decoders do not",
                   encode.deferred_clear)
           .with_manual_note("Among those are several versions of Java, wxWidgets and stb_image."),
       switch_flag("--interlace", "Store rows so that the picture sharpens as it loads",
                   encode.interlace),
       {"--loop", literal("forever|PLAYS", {"forever"}),
        "How often to play (default: as the source, or forever)",
        [&](Text text) { encode.plays = parse_plays(text); }, "1 plays once."}}};
}

FlagGroup color_flags(Settings& settings) {
  EncodeOptions& encode = settings.encode;
  return {
      "Colour",
      {{"--colors", literal("N"), "The most colours in a frame, " + allowed::colors.ends(),
        [&](Text text) { encode.colors = parse_whole(text, allowed::colors); },
        "Transparency counts as one."},
       file_flag("--palette",
                 "Use only the colours of a picture, a GIMP, JASC or Paint.NET palette, or a list "
                 "of hex colours",
                 settings.palette_file),
       choice_flag<Dither>(
           "--dither", "KIND", "none, diffusion or ordered (default: diffusion)",
           {{"none", Dither::none}, {"diffusion", Dither::diffusion}, {"ordered", Dither::ordered}},
           encode.dither)}};
}

FlagGroup alpha_flags(Settings& settings) {
  AlphaOptions& alpha = settings.encode.alpha;
  return {"Transparency",
          {{"--matte", literal("COLOR", {"white", "black"}),
            "Blend onto this background: white, black or hex such as ff8800",
            [&](Text text) { alpha.matte = parse_named_color(text); }},
           {"--alpha-threshold", literal("N"),
            "Pixels with less alpha become transparent, 0 to 255 (default 128, or 0 with --matte)",
            [&](Text text) {
              alpha.threshold = parse_whole(text, alpha_range, {{"%", alpha_range.most, 100}});
            }},
           switch_flag("--alpha-dither", "Render soft alpha, such as a shadow, as a steady pattern",
                       alpha.dither)}};
}

FlagGroup reading_flags(Settings& settings) {
  Limits& limits = settings.decode.limits;
  return {"Reading",
          {choice_flag<YuvMatrix>("--matrix", "NAME",
                                  "bt601 or bt709, for Y4M and video (default: the file's own, or "
                                  "bt709 from 1280 x 720 up)",
                                  {{"bt601", YuvMatrix::bt601}, {"bt709", YuvMatrix::bt709}},
                                  settings.decode.matrix),
           choice_flag<ColorTags>(
               "--color-tags", "USE",
               "honor (default) converts tagged colours to sRGB; ignore keeps the stored values",
               {{"honor", ColorTags::honor}, {"ignore", ColorTags::ignore}},
               settings.decode.color_tags),
           switch_flag("--strict", "Refuse damaged files that a browser would show",
                       settings.decode.strict)
               .with_manual_note(
                   "The message gives the byte offset. The options below are limits on an input."),
           limit_flag("--max-pixels", "Pixels in one frame", limits.max_frame_pixels),
           limit_flag("--max-total-pixels", "Pixels in all frames", limits.max_total_pixels),
           limit_flag("--max-frames", "Frames", limits.max_frames),
           limit_flag("--max-metadata", "Bytes of metadata", limits.max_metadata_bytes),
           limit_flag("--max-pixels-per-byte", "Pixels for each byte of input",
                      limits.max_pixels_per_byte),
           limit_flag("--max-held", "Bytes of frames held on disk to reverse them",
                      limits.max_held_bytes)}};
}

std::vector<FlagGroup> encoding_flags(Settings& settings) {
  return {size_flags(settings),  coding_flags(settings), color_flags(settings),
          alpha_flags(settings), shape_flags(settings),  reading_flags(settings)};
}

FlagGroup general_flags(Invocation& call, bool& wants_help) {
  return {"General",
          {{"--json",
            {},
            "Print the results as JSON",
            [&](Text) { call.console.use_json(); },
            "They form one document."},
           Flag{"--quiet",
                {},
                "Print only errors",
                [&](Text) { call.console.be_quiet(); },
                "JSON is still printed if that was asked for."}
               .with_short_name("-q"),
           {"--threads", literal("N"), "The most threads to use (default 0: one per core)",
            [&](Text text) { call.threads = parse_whole(text, thread_range); },
            "The output does not depend on it."},
           switch_flag("--help", "Print the command's options, with examples", wants_help)
               .with_short_name("-h")}};
}

void prepare(Settings& settings, const Invocation& call) {
  if (settings.transform.fps && !settings.transform.delays.empty()) {
    throw UsageError("--fps and --delay both set the timing; give only one");
  }
  if (settings.shrink && !settings.max_size)
    throw UsageError("--shrink needs a limit, such as --max-size 500K");
  settings.encode.threads = call.threads;
  settings.decode.on_warning = [&console = call.console](const Error& warning) {
    console.warning(located(warning));
  };
  if (settings.encode.lossy && !settings.encode.quality && !settings.max_size) {
    note_large_bound(*settings.encode.lossy, call.console);
  }
  if (!settings.palette_file.empty()) {
    settings.encode.palette = io::read_palette(
        settings.palette_file, keeping_warnings(settings.decode, settings.warnings));
  }
}

DecodeOptions keeping_warnings(DecodeOptions decode, std::vector<Error>& kept) {
  decode.on_warning = [&kept, tell = decode.on_warning](const Error& warning) {
    kept.push_back(warning);
    tell(warning);
  };
  return decode;
}

void note_large_bound(double lossy, Console& console) {
  if (lossy <= large_bound) return;
  console.note("--lossy " + shortest(lossy) +
               " is a very large RGB distance, not gifsicle's scale; for a small file that looks "
               "good, try --quality 70");
}

}  // namespace gifsnug::tool
