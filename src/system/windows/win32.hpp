// What the files of this folder share.
#pragma once

#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include <cerrno>
#include <string>

#include "system/file.hpp"

namespace gifsnug::system {

/// As on other systems, an open file may still be written, renamed and deleted by others.
inline constexpr DWORD share_all = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

inline HANDLE handle_of(const File& file) {
  return reinterpret_cast<HANDLE>(file.handle());  // NOLINT(performance-no-int-to-ptr)
}

/// Sets errno from GetLastError() unless a call `succeeded`.
bool checked(BOOL succeeded);

/// Takes over what a call has returned, and sets errno if that is no handle.
File owned(HANDLE handle);

/// CreateFileW, for paths of any length.
File open_path(const std::filesystem::path& path, DWORD access, DWORD disposition, DWORD flags = 0);

/// `path` in a form that the system takes even if it is longer than MAX_PATH.
std::wstring long_path(const std::filesystem::path& path);

/// The absolute path of an open file, without links. Empty if it has none.
std::wstring final_path(const File& file);

/// Empty if it is not set.
std::wstring environment_variable(const wchar_t* name);

HANDLE standard_handle(Stream stream);

/// A byte that is not part of valid UTF-8 becomes U+FFFD.
std::wstring widened(const std::string& text);

}  // namespace gifsnug::system
