// What a replacement takes over from the file that it replaces.
#pragma once

#include <filesystem>

#include "system/file.hpp"

namespace gifsnug::system {

/// Gives `file` the owner, permissions and attributes of the file at `old_path`, as far as the
/// system allows, and never wider access. Fails if the ACL cannot be kept or there is no room for
/// an attribute.
bool copy_attributes(const std::filesystem::path& old_path, const File& file);

}  // namespace gifsnug::system
