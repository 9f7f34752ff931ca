// Files that hold what does not fit in memory, in the folder that TMPDIR names, or else in the
// system's folder for them.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <gifsnug/error.hpp>
#include <string>
#include <system_error>

#ifdef _WIN32
#include <sys/stat.h>

#include <filesystem>
#include <random>
#endif

namespace gifsnug {

#ifdef _WIN32
/// The narrow functions of Windows cannot name every folder.
inline std::filesystem::path wide_temporary_folder() {
  const wchar_t* folder = _wgetenv(L"TMPDIR");
  if (folder != nullptr && *folder != 0) return folder;
  std::error_code unknown;
  const std::filesystem::path usual = std::filesystem::temp_directory_path(unknown);
  return unknown ? "." : usual;
}

inline std::string temporary_folder() {
  const std::u8string folder = wide_temporary_folder().u8string();
  return {folder.begin(), folder.end()};
}
#else
inline std::string temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != 0 ? folder : "/tmp";
}
#endif

/// Takes the cause from errno.
[[noreturn]] inline void fail_to_keep_copy() {
  const int code = errno;
  const std::string cause = std::generic_category().message(code);
  throw Error(
      ErrorCode::io, {.reason = ErrorReason::temporary_file, .system_error = code},
      "cannot keep a copy in " + temporary_folder() + " (TMPDIR names another folder): " + cause);
}

/// Returns a descriptor. The file goes when that is closed, however the program ends.
inline int open_temporary_file() {
#ifdef _WIN32
  // An open file cannot lose its name there, so _O_TEMPORARY has the system delete it.
  constexpr int flags = _O_RDWR | _O_CREAT | _O_EXCL | _O_BINARY | _O_NOINHERIT | _O_TEMPORARY;
  std::random_device random;
  while (true) {
    const auto path = wide_temporary_folder() / ("gifsnug-" + std::to_string(random()));
    const int file = _wopen(path.c_str(), flags, _S_IREAD | _S_IWRITE);
    if (file >= 0) return file;
    if (errno != EEXIST) fail_to_keep_copy();
  }
#else
  std::string path = temporary_folder() + "/gifsnug-XXXXXX";
  const int file = mkostemp(path.data(), O_CLOEXEC);
  if (file < 0) fail_to_keep_copy();
  unlink(path.c_str());
  return file;
#endif
}

inline void seek_in_temporary_file(std::FILE* file, std::uint64_t offset) {
#ifdef _WIN32
  // There, off_t has 32 bits.
  if (_fseeki64(file, static_cast<std::int64_t>(offset), SEEK_SET) != 0) fail_to_keep_copy();
#else
  if (fseeko(file, static_cast<off_t>(offset), SEEK_SET) != 0) fail_to_keep_copy();
#endif
}

}  // namespace gifsnug
