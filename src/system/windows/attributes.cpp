#include "system/attributes.hpp"

#include <vector>

#include "system/windows/win32.hpp"

namespace gifsnug::system {
namespace {

constexpr DWORD kept_attributes =
    FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_NOT_CONTENT_INDEXED;

bool copy_acl(const std::wstring& old_path, const File& file) {
  DWORD size = 0;
  GetFileSecurityW(old_path.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  std::vector<std::uint8_t> security(size);
  if (checked(GetFileSecurityW(old_path.c_str(), DACL_SECURITY_INFORMATION, security.data(), size,
                               &size))) {
    const File owner = owned(ReOpenFile(handle_of(file), READ_CONTROL | WRITE_DAC, share_all, 0));
    if (owner && checked(SetKernelObjectSecurity(handle_of(owner), DACL_SECURITY_INFORMATION,
                                                 security.data()))) {
      return true;
    }
  }
  // FAT has no ACLs, and a share may let nobody but its administrator see or set one.
  return errno == EACCES || GetLastError() == ERROR_NOT_SUPPORTED ||
         GetLastError() == ERROR_INVALID_FUNCTION;
}

}  // namespace

bool copy_attributes(const std::filesystem::path& old_path, const File& file) {
  const std::wstring old = long_path(old_path);
  const DWORD attributes = GetFileAttributesW(old.c_str());
  if (attributes != INVALID_FILE_ATTRIBUTES && (attributes & kept_attributes) != 0) {
    FILE_BASIC_INFO facts{};
    facts.FileAttributes = (attributes & kept_attributes) | FILE_ATTRIBUTE_ARCHIVE;
    SetFileInformationByHandle(handle_of(file), FileBasicInfo, &facts, sizeof facts);
  }
  return copy_acl(old, file);
}

}  // namespace gifsnug::system
