#include "system/replacement.hpp"

#include "system/windows/win32.hpp"

namespace gifsnug::system {
namespace {

/// Virus scanners and indexers open a new file for a moment, and a rename fails meanwhile. This
/// waits for up to half a second.
constexpr int rename_tries = 10;
constexpr DWORD rename_pause_ms = 50;

}  // namespace

std::optional<std::filesystem::path> follow_links(std::filesystem::path path) {
  const DWORD attributes = GetFileAttributesW(long_path(path).c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES || (attributes & FILE_ATTRIBUTE_REPARSE_POINT) == 0)
    return path;
  const std::wstring end = final_path(open_path(path, 0, OPEN_EXISTING));
  return end.empty() ? path : std::filesystem::path(end);
}

File open_to_write(const std::filesystem::path& path) {
  const std::optional<FileStatus> status = status_of(path);
  if (status && status->kind == FileStatus::Kind::folder) {
    errno = EISDIR;
    return File();
  }
  return open_path(path, GENERIC_WRITE, OPEN_EXISTING);
}

bool may_write(const std::filesystem::path& path) {
  return static_cast<bool>(open_path(path, GENERIC_WRITE, OPEN_EXISTING));
}

/// It has its folder's ACL until copy_attributes() is called.
File create_new(const std::filesystem::path& path, bool /*is_private*/) {
  return open_path(path, GENERIC_WRITE, CREATE_NEW);
}

File create_linkable(const std::filesystem::path& /*folder*/) {
  errno = ENOTSUP;
  return File();
}

bool link(const File& /*linkable*/, const std::filesystem::path& /*path*/) {
  errno = ENOTSUP;
  return false;
}

bool sync(const File& file) {
  return checked(FlushFileBuffers(handle_of(file))) || GetLastError() == ERROR_INVALID_FUNCTION;
}

bool rename(const std::filesystem::path& from, const std::filesystem::path& to) {
  for (int tries = 1;; ++tries) {
    if (checked(MoveFileExW(long_path(from).c_str(), long_path(to).c_str(),
                            MOVEFILE_REPLACE_EXISTING))) {
      return true;
    }
    if ((errno != EBUSY && errno != EACCES) || tries == rename_tries) return false;
    Sleep(rename_pause_ms);
  }
}

void remove(const std::filesystem::path& path) { DeleteFileW(long_path(path).c_str()); }

}  // namespace gifsnug::system
