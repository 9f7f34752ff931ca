// Files that hold what does not fit in memory. Each is gone once it is closed.
#pragma once

#include <cerrno>

#include "system/file.hpp"

namespace gifsnug {

/// Takes the cause from errno.
[[noreturn]] inline void fail_to_keep_copy() {
  const int code = errno;
  throw system::failure("cannot keep a copy in " + system::temporary_folder().string() +
                            " (TMPDIR names another folder)",
                        code, ErrorReason::temporary_file);
}

inline system::File open_temporary_file() {
  system::File file = system::File::create_unnamed(system::temporary_folder());
  if (!file) fail_to_keep_copy();
  return file;
}

}  // namespace gifsnug
