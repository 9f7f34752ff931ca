// Opens the inputs as the settings ask.
#pragma once

#include <gifsnug/io.hpp>
#include <memory>

#include "command.hpp"
#include "flags/shared_flags.hpp"

namespace gifsnug::tool {

/// A folder's pictures, or else `input` itself, also if it cannot be listed: opening it says why.
Paths files_of(const Path& input);

bool starts_as_gif(const Bytes& bytes);

/// False for what cannot be read.
bool file_starts_with(const Path& path, std::string_view start);

/// False for what cannot be read. A pipe, which cannot be looked into, is taken for a GIF.
bool is_gif_file(const Path& path);

/// Opens the frames of `inputs`, before any edits. Only if there are `several_passes` may it be
/// called more than once, and is a pipe copied.
FrameSourceFactory opener(const Paths& inputs, const Settings& settings, bool several_passes);

/// `source` after the changes to shape and time.
std::unique_ptr<FrameSource> edited(std::unique_ptr<FrameSource> source, const Settings& settings);

/// The bytes of a file that has to be a GIF. Any other kind is named in the error.
Bytes read_gif(const Path& input);

/// `settings.decode` for the codec, which does not know the file's name to put in warnings.
DecodeOptions gif_decode_options(const Path& input, const Settings& settings);

}  // namespace gifsnug::tool
