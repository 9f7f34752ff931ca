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

/// The settings' changes to shape and time, as far as they are meant for `source`.
Transform edits_for(const FrameSource& source, const Settings& settings);

/// `source` after the changes to shape and time.
std::unique_ptr<FrameSource> reshape(std::unique_ptr<FrameSource> source, const Settings& settings);

/// The reshaped frames of `inputs`, for one pass.
std::unique_ptr<FrameSource> open_source(const Paths& inputs, const Settings& settings);

/// The same for several passes. `settings` must outlive it.
class Reopenable {
 public:
  Reopenable(const Paths& inputs, const Settings& settings);

  std::unique_ptr<FrameSource> operator()() const;

  FrameSourceFactory unedited;

 private:
  const Settings& settings_;
};

/// The bytes of a file that has to be a GIF. Any other kind is named in the error.
Bytes read_gif(const Path& input);

/// `settings.decode` for the codec, which does not know the file's name to put in warnings.
DecodeOptions gif_decode_options(const Path& input, const Settings& settings);

}  // namespace gifsnug::tool
