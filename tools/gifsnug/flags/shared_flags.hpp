// The options that several commands share, and the flags that set them.
#pragma once

#include <cstdint>
#include <gifsnug/io.hpp>
#include <optional>

#include "command.hpp"
#include "flags/values.hpp"

namespace gifsnug::tool {

struct Settings {
  EncodeOptions encode{};
  DecodeOptions decode{};
  io::Transform transform{};
  std::optional<std::uint64_t> max_size{};
  bool shrink = false;
  Path palette_file{};
  /// What the readers have told, where that is kept.
  std::vector<Error> warnings{};
};

/// What --lossy and --quality take.
Quantity bound_quantity();
Quantity quality_quantity();

// The flags store into `settings`, which must outlive them.

/// --lossy, --quality, --max-size and --shrink.
FlagGroup size_flags(Settings& settings);
/// --effort, --deferred-clear, --interlace and --loop.
FlagGroup coding_flags(Settings& settings);
FlagGroup color_flags(Settings& settings);
FlagGroup alpha_flags(Settings& settings);
/// In edit_flags.cpp.
FlagGroup shape_flags(Settings& settings);
/// --strict and the limits.
FlagGroup reading_flags(Settings& settings);

/// All of the above.
std::vector<FlagGroup> encoding_flags(Settings& settings);

/// Those that every command has.
FlagGroup general_flags(Invocation& call, bool& wants_help);

/// Call once before the work. It checks flags against each other, reads the palette, takes the
/// thread count, and sends warnings to the console.
void prepare(Settings& settings, const Invocation& call);

/// `decode`, but each warning is also added to `kept`, which must outlive the result.
DecodeOptions keeping_warnings(DecodeOptions decode, std::vector<Error>& kept);

/// Says so if the bound looks like one of gifsicle's numbers.
void note_large_bound(double lossy, Console& console);

}  // namespace gifsnug::tool
