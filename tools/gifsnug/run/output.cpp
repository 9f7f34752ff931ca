#include "run/output.hpp"

#include <algorithm>
#include <array>
#include <shared_mutex>
#include <utility>

#include "print/failure.hpp"
#include "print/text.hpp"
#include "run/sources.hpp"
#include "system/program.hpp"

namespace gifsnug::tool {
namespace {

/// In lower case, and of the file that a link leads to.
std::string extension_of(const Path& path) {
  std::error_code error;
  const Path real = std::filesystem::canonical(path, error);
  return lower_case((error ? path : real).extension().string());
}

/// The name counts too, since a picture may be damaged, or of a kind that cannot be read here.
bool is_picture_or_video(const Path& path) {
  constexpr auto extensions = std::to_array<std::string_view>(
      {".apng", ".avi",  ".avif", ".bmp",  ".gif",  ".heic", ".heif", ".m4v",
       ".mpg",  ".jpeg", ".jpg",  ".jxl",  ".mkv",  ".mov",  ".mp4",  ".png",
       ".psd",  ".svg",  ".tif",  ".tiff", ".webm", ".webp"});
  if (std::count(extensions.begin(), extensions.end(), extension_of(path)) != 0) return true;
  try {
    // The limit stops the reader at the header.
    io::open_frames({path}, {.limits = {.max_frame_pixels = 1}});
    return true;
  } catch (const Error& error) {
    return error.code() == ErrorCode::over_limit ||
           error.details().reason == ErrorReason::needs_conversion;
  }
}

bool holds_other_picture(const Path& path, const OutputFormat& format) {
  const std::optional<system::FileStatus> status = system::status_of(path);
  return status && status->kind == system::FileStatus::Kind::regular && status->size != 0 &&
         extension_of(path) != format.extension && !file_starts_with(path, format.signature) &&
         is_picture_or_video(path);
}

bool still_holds(const Path& path, const Bytes& original) {
  const std::optional<system::FileStatus> status = system::status_of(path);
  // A pipe or a device cannot be read twice, and is not replaced either.
  if (status && status->kind == system::FileStatus::Kind::other) return true;
  return status && status->size == original.size() && io::read_file(path) == original;
}

}  // namespace

OutputGuard::OutputGuard(Path path, const OutputFormat& format, const Destination& destination)
    : path_(std::move(path)),
      format_(format),
      is_named_(path_ == destination.file),
      force_(destination.force) {
  check();
}

OutputGuard::OutputGuard(Path path, const Bytes& original)
    : path_(std::move(path)), original_(&original) {}

void OutputGuard::check() const {
  if (force_ || is_stdout(path_)) return;
  if (original_ != nullptr) {
    if (still_holds(path_, *original_)) return;
    throw file_error(ErrorCode::io, path_,
                     "it was changed while gifsnug worked on it, so it was left as it is now; run "
                     "the command again");
  }
  if (is_named_) {
    if (!holds_other_picture(path_, format_)) return;
    throw UsageError(path_.string() + ": this picture would be replaced by " +
                     std::string(format_.name) + "; name a " + std::string(format_.extension) +
                     " after " + std::string(format_.flag) + ", or add --force");
  }
  std::error_code unknown;
  if (system::status_of(path_) || std::filesystem::is_symlink(path_, unknown)) {
    throw file_error(
        ErrorCode::io, path_,
        "already exists; add --force to replace it, or choose another place with --out-dir");
  }
}

void Output::commit() {
  // The file has a temporary name meanwhile, which a signal must not leave behind.
  const std::shared_lock finish_first(system::interruption_lock());
  file_.commit_after([this] { guard_.check(); });
}

void write_output(const OutputGuard& guard, std::span<const std::uint8_t> bytes) {
  Output output(guard);
  output.write(bytes);
  output.commit();
}

}  // namespace gifsnug::tool
