#include "run/sources.hpp"

#include <algorithm>
#include <utility>

#include "print/text.hpp"
#include "system/program.hpp"

namespace gifsnug::tool {
namespace {

constexpr std::string_view signature = "GIF8";

void refuse_keyboard(const Paths& inputs) {
  if (std::count(inputs.begin(), inputs.end(), "-") != 0 &&
      system::is_terminal(system::Stream::input)) {
    throw UsageError("standard input is a terminal; pipe a picture into it, or name a file");
  }
}

}  // namespace

bool starts_as_gif(const Bytes& bytes) {
  return bytes.size() >= signature.size() &&
         std::equal(signature.begin(), signature.end(), bytes.begin());
}

bool file_starts_with(const Path& path, std::string_view start) {
  Bytes found(start.size());
  return system::File::open_to_read(path).read(found) == std::ssize(start) &&
         std::equal(found.begin(), found.end(),
                    reinterpret_cast<const std::uint8_t*>(start.data()));
}

bool is_gif_file(const Path& path) {
  std::error_code unknown;
  if (path == "-" || std::filesystem::is_fifo(path, unknown)) return true;
  return std::filesystem::is_regular_file(path, unknown) && file_starts_with(path, signature);
}

Paths files_of(const Path& input) {
  try {
    return io::list_pictures(input);
  } catch (const Error&) {
    return {input};
  }
}

FrameSourceFactory opener(const Paths& inputs, const Settings& settings, bool several_passes) {
  refuse_keyboard(inputs);
  if (several_passes) return io::reopenable_frames(inputs, settings.decode);
  return [inputs, decode = settings.decode] { return io::open_frames(inputs, decode); };
}

std::unique_ptr<FrameSource> edited(std::unique_ptr<FrameSource> source, const Settings& settings) {
  if (settings.transform.empty()) return source;
  return transform(std::move(source), settings.transform, settings.decode.limits);
}

Bytes read_gif(const Path& input) {
  refuse_keyboard({input});
  return io::read_gif(input);
}

DecodeOptions gif_decode_options(const Path& input, const Settings& settings) {
  DecodeOptions options = settings.decode;
  options.on_warning = [name = input_name(input), warn = options.on_warning](const Error& damage) {
    warn(Error(damage.code(), name + ": " + damage.what(), damage.offset()));
  };
  return options;
}

}  // namespace gifsnug::tool
