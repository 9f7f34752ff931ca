// Picture files (gifsnug::io). A file's format is told by its content. A path of "-" is standard
// input or output. Messages of errors and warnings start with the file's name.
// Functions may run at once; one thread at a time may use an object.
#pragma once

#include <gifsnug/export.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <gifsnug/gifsnug.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace gifsnug::io {

/// Reads PNG, APNG, JPEG, WebP, BMP, TGA, PNM, GIF or Y4M, upright and in sRGB. Several paths play
/// one after the other, and a folder stands for its pictures in natural order (2 before 10).
/// Pictures that follow each other in one file or pipe are its frames. Frames are read on demand,
/// and a still picture's frame has no duration.
///
/// Video, AVIF, HEIC and TIFF are read by the ffprobe and ffmpeg on PATH, as child processes that
/// end with the source. If the source goes directly to transform(), ffmpeg does the seeking, frame
/// dropping and scaling.
GIFSNUG_API std::unique_ptr<FrameSource> open_frames(
    const std::vector<std::filesystem::path>& paths, const DecodeOptions& options = {});

/// Each call of the factory reads the frames again from the start. What comes from a pipe is kept
/// in a temporary file, and each warning is given once.
GIFSNUG_API FrameSourceFactory reopenable_frames(const std::vector<std::filesystem::path>& paths,
                                                 const DecodeOptions& options = {});

/// The files that `path` stands for: a folder's pictures in natural order, without hidden files
/// and subfolders, or else just `path`. Throws if it does not exist, or holds no picture.
GIFSNUG_API std::vector<std::filesystem::path> list_pictures(const std::filesystem::path& path);

/// The first frame of a file.
GIFSNUG_API Image read_image(const std::filesystem::path& path, const DecodeOptions& options = {});

using gifsnug::Transform;
using gifsnug::transform;

/// The colours of a picture of at most 256, of a GIMP, JASC or Paint.NET palette, or of a list of
/// hex colours.
GIFSNUG_API Palette read_palette(const std::filesystem::path& path,
                                 const DecodeOptions& options = {});

/// Reads "#rrggbb" or "#rgb", in either case, with or without the "#".
GIFSNUG_API std::optional<Color> parse_color(std::string_view text);

/// An indexed view gives a palette PNG.
GIFSNUG_API Bytes encode_png(const ImageView& image);

GIFSNUG_API Bytes read_file(const std::filesystem::path& path);

/// The same for a file that has to be a GIF. Anything else is refused from its first bytes, and the
/// error says what it is.
GIFSNUG_API Bytes read_gif(const std::filesystem::path& path);

/// Writes a file whole or not at all, through OutputFile.
GIFSNUG_API void write_file(const std::filesystem::path& path, std::span<const std::uint8_t> bytes);

/// Output that appears only when it is complete: bytes go to a file without a name in the target's
/// folder, which commit() puts in place. A replacement is synced to disk first, and keeps the old
/// file's permissions, its ACL on Linux and Windows, and its extended attributes on Linux. A
/// symbolic link is followed. Devices and pipes are written directly.
class GIFSNUG_API OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::span<const std::uint8_t> bytes);
  void commit();
  /// The same, but `last_check` is called just before the file is put in place. If that throws,
  /// whatever is at the path stays.
  void commit_after(const std::function<void()>& last_check);

  /// Gives the unfinished file a name, which the destructor removes. Empty if the output is written
  /// directly.
  [[nodiscard]] const std::filesystem::path& temporary_path() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gifsnug::io
