// What the files of this folder share.
#pragma once

#include <unistd.h>

#include "system/file.hpp"

namespace gifsnug::system {

inline int descriptor_of(const File& file) { return static_cast<int>(file.handle()); }

inline int descriptor_of(Stream stream) {
  if (stream == Stream::input) return STDIN_FILENO;
  return stream == Stream::output ? STDOUT_FILENO : STDERR_FILENO;
}

}  // namespace gifsnug::system
