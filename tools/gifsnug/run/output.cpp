#include "run/output.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <shared_mutex>
#include <utility>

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

/// The files that this run has written. Only the file system knows which names lead to one file: it
/// may ignore case or how accents are spelled, and a link may lead to a file that is yet to come.
class WrittenFiles {
 public:
  /// Hold it from refuse_again() to add(), so that two outputs cannot both pass.
  std::mutex mutex;

  void refuse_again(const Path& path) const {
    const std::optional<system::FileStatus> status = system::status_of(path);
    const auto earlier = status ? paths_.find(status->id) : paths_.end();
    if (earlier == paths_.end()) return;
    throw UsageError(earlier->second.string() + " and " + path.string() +
                     " are one file here, so only the first was written; rename an input, or "
                     "write them to separate folders");
  }

  void add(const Path& path) {
    if (const auto status = system::status_of(path)) paths_.emplace(status->id, path);
  }

 private:
  std::map<system::FileStatus::Id, Path> paths_;
};

WrittenFiles& written_files() {
  static WrittenFiles files;
  return files;
}

}  // namespace

OutputGuard::OutputGuard(Path path, const OutputFormat& format, const Destination& destination)
    : path_(std::move(path)),
      format_(format),
      is_named_(path_ == destination.file),
      force_(destination.force),
      folder_(destination.folder) {
  {
    // Otherwise, the advice would be to add --force.
    const std::lock_guard lock(written_files().mutex);
    written_files().refuse_again(path_);
  }
  check();
}

OutputGuard::OutputGuard(Path path, const Bytes& original)
    : path_(std::move(path)), original_(&original) {}

void OutputGuard::check() const {
  if (force_ || is_stdout(path_)) return;
  if (original_ != nullptr) {
    if (still_holds(path_, *original_)) return;
    throw io::named(path_,
                    {ErrorCode::io,
                     "it was changed while gifsnug worked on it, so it was left as it is now; run "
                     "the command again"});
  }
  if (is_named_) {
    if (!holds_other_picture(path_, format_)) return;
    throw UsageError(path_.string() + ": this picture would be replaced by " +
                     std::string(format_.name) + "; name a " + std::string(format_.extension) +
                     " after " + std::string(format_.flag) + ", or add --force");
  }
  std::error_code unknown;
  if (system::status_of(path_) || std::filesystem::is_symlink(path_, unknown)) {
    throw io::named(
        path_,
        {ErrorCode::io,
         "already exists; add --force to replace it, or choose another place with --out-dir"});
  }
}

Output::Output(const OutputGuard& guard)
    : guard_(guard), folder_(guard.folder()), file_(guard.path()) {}

void Output::commit() {
  // The file has no name yet, so another run that failed may have taken the folder for empty.
  const OutputFolder folder(guard_.folder());
  // The file has a temporary name meanwhile, which a signal must not leave behind.
  const std::shared_lock finish_first(system::interruption_lock());
  WrittenFiles& written = written_files();
  std::unique_lock one_at_a_time(written.mutex, std::defer_lock);
  file_.commit_after([&] {
    if (!one_at_a_time) one_at_a_time.lock();
    written.refuse_again(guard_.path());
    guard_.check();
  });
  // Devices and pipes get no check, and can take any number of outputs.
  if (one_at_a_time) written.add(guard_.path());
}

void write_output(const OutputGuard& guard, std::span<const std::uint8_t> bytes) {
  Output output(guard);
  output.write(bytes);
  output.commit();
}

}  // namespace gifsnug::tool
