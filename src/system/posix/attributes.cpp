#include "system/attributes.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string>

#include "system/posix/descriptor.hpp"

#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

namespace gifsnug::system {
namespace {

/// Only root may give a file away. Returns whether the group, at least, is the same.
bool copy_owner(const struct stat& old, int fd) {
  return fchown(fd, old.st_uid, old.st_gid) == 0 ||
         fchown(fd, static_cast<uid_t>(-1), old.st_gid) == 0;
}

/// It may fail, since FAT has no modes.
void copy_mode(const struct stat& old, int fd, bool same_group) {
  mode_t mode = old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
  // Another group gets no more than everyone had.
  if (!same_group) mode &= ~S_IRWXG | (mode & S_IRWXO) << 3;
  fchmod(fd, mode);
}

#ifdef __linux__

constexpr const char* posix_acl = "system.posix_acl_access";
constexpr const char* nfs_acl = "system.nfs4_acl";

/// False, with errno set, if the attribute cannot be read.
bool read_attribute(const char* path, const char* name, std::string& value) {
  value.resize(XATTR_SIZE_MAX);
  const ssize_t size = getxattr(path, name, value.data(), value.size());
  if (size >= 0) value.resize(size);
  return size >= 0;
}

bool write_attribute(int fd, const char* name, const std::string& value) {
  return fsetxattr(fd, name, value.data(), value.size(), 0) == 0;
}

bool is_absent(int code) { return code == ENODATA || code == ENOTSUP; }

/// What is not there, or not this user's to read or set, is left out.
bool copy_if_allowed(const char* path, const char* name, int fd) {
  std::string value;
  if (read_attribute(path, name, value) && write_attribute(fd, name, value)) return true;
  return is_absent(errno) || errno == EPERM || errno == EACCES || errno == EINVAL;
}

/// These grant privileges to the old content, or vouch for it.
bool belongs_to_content(std::string_view name) {
  return name == "security.capability" || name == "security.ima" || name == "security.evm";
}

/// All but the ACLs, which are in the "system" namespace.
bool copy_extended_attributes(const char* path, int fd) {
  std::string names(XATTR_LIST_MAX, '\0');
  const ssize_t size = listxattr(path, names.data(), names.size());
  if (size < 0) return is_absent(errno) || errno == EACCES;
  for (ssize_t at = 0; at < size;) {
    const std::string_view name = &names[at];
    const bool wanted = !name.starts_with("system.") && !belongs_to_content(name);
    if (wanted && !copy_if_allowed(path, &names[at], fd)) return false;
    at += std::ssize(name) + 1;
  }
  return true;
}

/// Leaves the owning group no more than everyone has. By linux/posix_acl_xattr.h, a version of
/// four bytes is followed by entries: a little-endian tag and permissions of two bytes, and an id.
void narrow_owning_group(std::string& acl, mode_t mode) {
  constexpr std::size_t header_size = 4;
  constexpr std::size_t entry_size = 8;
  constexpr char owning_group_tag = 0x04;
  for (std::size_t at = header_size; at + entry_size <= acl.size(); at += entry_size) {
    if (acl[at] == owning_group_tag) acl[at + 2] = static_cast<char>(acl[at + 2] & mode & S_IRWXO);
  }
}

bool copy_access(const char* path, const struct stat& old, int fd, bool same_group) {
  if (std::string acl; read_attribute(path, posix_acl, acl)) {
    if (!same_group) narrow_owning_group(acl, old.st_mode);
    // This sets the mode too. The mode alone would give the group all that the ACL's mask allows.
    return write_attribute(fd, posix_acl, acl);
  }
  if (!is_absent(errno)) return false;
  // The folder's default ACL was inherited, and the mode would bring its entries into force.
  if (fgetxattr(fd, posix_acl, nullptr, 0) > 0 && fremovexattr(fd, posix_acl) != 0) return false;
  copy_mode(old, fd, same_group);
  return !same_group || copy_if_allowed(path, nfs_acl, fd);
}

#endif

}  // namespace

bool copy_attributes(const std::filesystem::path& old_path, const File& file) {
  struct stat old {};
  if (stat(old_path.c_str(), &old) != 0) return false;
#ifdef __linux__
  // These come first: setting one needs the right to write, which the old mode may not give us.
  return copy_extended_attributes(old_path.c_str(), descriptor_of(file)) &&
         copy_access(old_path.c_str(), old, descriptor_of(file),
                     copy_owner(old, descriptor_of(file)));
#else
  copy_mode(old, descriptor_of(file), copy_owner(old, descriptor_of(file)));
  return true;
#endif
}

}  // namespace gifsnug::system
