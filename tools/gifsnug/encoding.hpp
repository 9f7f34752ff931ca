// What the commands that encode have in common: the size limit, and reporting the result.
#pragma once

#include <gifsnug/encode.hpp>
#include <string>

#include "command.hpp"
#include "json.hpp"
#include "settings.hpp"

namespace gifsnug::tool {

/// Encodes under all of the settings, --max-size too, with `options` for `settings.encode`.
EncodedGif encode_in_memory(const FrameSourceFactory& open, const Settings& settings,
                            const EncodeOptions& options);

/// Throws, saying what to reduce, if a GIF of `bytes` is past --max-size.
void refuse_too_large(std::uint64_t bytes, const EncodeReport& report, const Settings& settings);

/// Says so if frames were dropped.
void note_dropped_frames(const EncodeReport& report, const Paths& inputs, Console& console);

std::string uncovered_text(const EncodeReport& report, double bound);

/// "451x300, 256 colours, worst pixel 19.9".
std::string report_text(const EncodeReport& report, const Settings& settings);
Json report_json(const EncodeReport& report);

}  // namespace gifsnug::tool
