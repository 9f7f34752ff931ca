#include "system/replacement.hpp"

#include "system/windows/win32.hpp"

namespace gifsnug::system {

std::optional<std::filesystem::path> follow_links(std::filesystem::path path) {
  const DWORD attributes = GetFileAttributesW(long_path(path).c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES || (attributes & FILE_ATTRIBUTE_REPARSE_POINT) == 0)
    return path;
  const std::wstring end = final_path(open_path(path, 0, OPEN_EXISTING));
  // Opening a link that leads nowhere then fails, and the link stays.
  if (end.empty()) return std::nullopt;
  return end;
}

File open_to_write(const std::filesystem::path& path) {
  const std::optional<FileStatus> status = status_of(path);
  if (status && status->kind == FileStatus::Kind::folder) {
    errno = EISDIR;
    return File();
  }
  File file = open_path(path, GENERIC_WRITE, OPEN_EXISTING);
  if (!file || GetFileType(handle_of(file)) != FILE_TYPE_DISK) return file;
  // This is a stored file that the system cannot describe, and writing over it would not be safe.
  file.close();
  errno = ENOTSUP;
  return file;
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
  return checked(
      MoveFileExW(long_path(from).c_str(), long_path(to).c_str(), MOVEFILE_REPLACE_EXISTING));
}

void remove(const std::filesystem::path& path) { DeleteFileW(long_path(path).c_str()); }

}  // namespace gifsnug::system
