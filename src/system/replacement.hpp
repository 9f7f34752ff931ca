// The steps of putting a new file in the place of an old one. Failures are reported as in file.hpp.
#pragma once

#include <filesystem>
#include <optional>

#include "system/file.hpp"

namespace gifsnug::system {

/// Where a chain of symbolic links ends. Nothing if it leads to a file that a process has open, as
/// /dev/stdout does, and not to a name.
std::optional<std::filesystem::path> follow_links(std::filesystem::path path);

/// For a device, a pipe or an open file. A regular file is appended to.
File open_to_write(const std::filesystem::path& path);

/// Whether the file's own permissions let this process write to it.
bool may_write(const std::filesystem::path& path);

/// Fails with EEXIST if the name is taken. A private file is closed to other users.
File create_new(const std::filesystem::path& path, bool is_private);

/// As File::create_unnamed(), but with the permissions of a new file, and link() can name it. Only
/// Linux has these, and not on every file system.
File create_linkable(const std::filesystem::path& folder);
bool link(const File& linkable, const std::filesystem::path& path);

/// Waits until the bytes are on the disk, where the file system can tell.
bool sync(const File& file);

/// Replaces `to` in one step.
bool rename(const std::filesystem::path& from, const std::filesystem::path& to);

/// A failure is ignored.
void remove(const std::filesystem::path& path);

}  // namespace gifsnug::system
