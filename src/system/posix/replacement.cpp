#include "system/replacement.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "system/posix/descriptor.hpp"

namespace gifsnug::system {
namespace {

/// Linux gives up on a chain of links at the same length.
constexpr int max_links = 40;
/// The umask narrows it.
constexpr mode_t new_file_mode = 0666;

std::string path_through_proc(const File& file) {
  return "/proc/self/fd/" + std::to_string(file.handle());
}

bool names_open_file(const std::filesystem::path& path) {
  std::error_code unknown;
  const std::filesystem::path folder = std::filesystem::canonical(path.parent_path(), unknown);
  // Linux has them as links in /proc, and macOS as entries of /dev/fd.
  return folder == "/dev/fd" ||
         (folder.native().starts_with("/proc/") && std::filesystem::is_symlink(path, unknown));
}

}  // namespace

std::optional<std::filesystem::path> follow_links(std::filesystem::path path) {
  std::error_code error;
  for (int links = 0; links < max_links; ++links) {
    if (names_open_file(path)) return std::nullopt;
    const std::filesystem::path target = std::filesystem::read_symlink(path, error);
    if (error) break;
    path = path.parent_path() / target;
  }
  return path;
}

File open_to_write(const std::filesystem::path& path) {
  const std::optional<FileStatus> status = status_of(path);
  const int position = status && status->kind == FileStatus::Kind::regular ? O_APPEND : 0;
  return File(open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY | position));
}

bool may_write(const std::filesystem::path& path) {
  return faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
}

File create_new(const std::filesystem::path& path, bool is_private) {
  return File(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC,
                   is_private ? S_IRUSR | S_IWUSR : new_file_mode));
}

File create_linkable([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef O_TMPFILE
  File file(open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, new_file_mode));
  if (file && access(path_through_proc(file).c_str(), F_OK) == 0) return file;
#endif
  errno = ENOTSUP;
  return File();
}

bool link(const File& linkable, const std::filesystem::path& path) {
  return linkat(AT_FDCWD, path_through_proc(linkable).c_str(), AT_FDCWD, path.c_str(),
                AT_SYMLINK_FOLLOW) == 0;
}

bool sync(const File& file) {
#ifdef F_FULLFSYNC
  // On macOS, fsync() leaves the bytes in the drive's cache.
  if (fcntl(descriptor_of(file), F_FULLFSYNC) == 0) return true;
#endif
  while (fsync(descriptor_of(file)) != 0) {
    // Some file systems have no way to sync.
    if (errno != EINTR) return errno == EINVAL || errno == ENOTSUP || errno == ENOSYS;
  }
  return true;
}

bool rename(const std::filesystem::path& from, const std::filesystem::path& to) {
  return std::rename(from.c_str(), to.c_str()) == 0;
}

void remove(const std::filesystem::path& path) { unlink(path.c_str()); }

}  // namespace gifsnug::system
