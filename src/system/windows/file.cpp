#include "system/file.hpp"

#include <algorithm>
#include <random>

#include "system/large_pages.hpp"
#include "system/windows/win32.hpp"

namespace gifsnug::system {
namespace {

/// Network drives refuse much larger reads and writes.
constexpr std::size_t most_bytes_per_call = 16 << 20;

int errno_of(DWORD error) {
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME:
      return ENOENT;
    case ERROR_ACCESS_DENIED:
      return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
      return EBUSY;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
      return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
      return ENOSPC;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED:
      return EPIPE;
    case ERROR_WRITE_PROTECT:
      return EROFS;
    case ERROR_DIRECTORY:
      return ENOTDIR;
    case ERROR_FILENAME_EXCED_RANGE:
      return ENAMETOOLONG;
    case ERROR_INVALID_HANDLE:
      return EBADF;
    case ERROR_BAD_EXE_FORMAT:
    case ERROR_EXE_MACHINE_TYPE_MISMATCH:
      return ENOEXEC;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
      return ENOMEM;
    default:
      return EIO;
  }
}

DWORD step_of(std::size_t size) { return static_cast<DWORD>(std::min(size, most_bytes_per_call)); }

std::int64_t read_from(const File& file, std::span<std::uint8_t> buffer, OVERLAPPED* place) {
  DWORD count = 0;
  if (checked(ReadFile(handle_of(file), buffer.data(), step_of(buffer.size()), &count, place)))
    return count;
  return errno == EPIPE || GetLastError() == ERROR_HANDLE_EOF ? 0 : -1;
}

}  // namespace

bool checked(BOOL succeeded) {
  if (succeeded != FALSE) return true;
  const DWORD error = GetLastError();
  errno = errno_of(error);
  SetLastError(error);
  return false;
}

File owned(HANDLE handle) {
  const bool is_valid = checked(handle != nullptr && handle != INVALID_HANDLE_VALUE ? TRUE : FALSE);
  return File(is_valid ? reinterpret_cast<std::intptr_t>(handle) : -1);
}

std::wstring long_path(const std::filesystem::path& path) {
  std::wstring full(GetFullPathNameW(path.c_str(), 0, nullptr, nullptr), L'\0');
  if (full.size() < MAX_PATH) return path.native();
  full.resize(GetFullPathNameW(path.c_str(), full.size(), full.data(), nullptr));
  if (full.starts_with(LR"(\\?\)") || full.starts_with(LR"(\\.\)")) return full;
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

File open_path(const std::filesystem::path& path, DWORD access, DWORD disposition, DWORD flags) {
  return owned(CreateFileW(long_path(path).c_str(), access, share_all, nullptr, disposition, flags,
                           nullptr));
}

std::wstring final_path(const File& file) {
  std::wstring path(GetFinalPathNameByHandleW(handle_of(file), nullptr, 0, 0), L'\0');
  path.resize(GetFinalPathNameByHandleW(handle_of(file), path.data(), path.size(), 0));
  return path;
}

std::wstring environment_variable(const wchar_t* name) {
  std::wstring value(GetEnvironmentVariableW(name, nullptr, 0), L'\0');
  value.resize(GetEnvironmentVariableW(name, value.data(), value.size()));
  return value;
}

HANDLE standard_handle(Stream stream) {
  if (stream == Stream::input) return GetStdHandle(STD_INPUT_HANDLE);
  return GetStdHandle(stream == Stream::output ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

std::wstring widened(const std::string& text) {
  // UTF-16 never needs more units than UTF-8 has bytes.
  std::wstring wide(text.size(), L'\0');
  const int size = static_cast<int>(text.size());
  wide.resize(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size));
  return wide;
}

std::optional<FileStatus> status_of(const std::filesystem::path& path) {
  // Opening a named pipe would use up its connection.
  if (path.native().starts_with(LR"(\\.\pipe\)")) return FileStatus{FileStatus::Kind::other, 0, {}};
  const File file = open_path(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
  return file ? file.status() : std::nullopt;
}

File File::open_to_read(const std::filesystem::path& path) {
  // The flag lets a folder be opened, so that the caller can say what it is.
  return open_path(path, GENERIC_READ, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

File File::standard(Stream stream) {
  HANDLE shared = standard_handle(stream);
  if (stream == Stream::input && GetFileType(shared) == FILE_TYPE_DISK) {
    // With a position of its own, read_at() does not move the start for the next reader.
    LARGE_INTEGER start{};
    File own = owned(ReOpenFile(shared, GENERIC_READ, share_all, 0));
    if (own && checked(SetFilePointerEx(shared, {}, &start, FILE_CURRENT)) &&
        checked(SetFilePointerEx(handle_of(own), start, nullptr, FILE_BEGIN))) {
      return own;
    }
  }
  HANDLE copy = nullptr;
  DuplicateHandle(GetCurrentProcess(), shared, GetCurrentProcess(), &copy, 0, FALSE,
                  DUPLICATE_SAME_ACCESS);
  return owned(copy);
}

File File::create_unnamed(const std::filesystem::path& folder) {
  // An open file cannot lose its name here, so it is hidden, and the system deletes it. Without the
  // right to write elsewhere, each write goes to the end wherever a read has left the position.
  std::random_device random;
  for (;;) {
    File file = open_path(
        folder / (".gifsnug-" + std::to_string(random())), GENERIC_READ | FILE_APPEND_DATA,
        CREATE_NEW, FILE_ATTRIBUTE_HIDDEN | FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE);
    if (file || errno != EEXIST) return file;
  }
}

std::optional<FileStatus> File::status() const {
  using Kind = FileStatus::Kind;
  if (!*this) return std::nullopt;
  BY_HANDLE_FILE_INFORMATION facts{};
  // What the system cannot describe can still be read in order, like a pipe.
  if (GetFileType(handle_of(*this)) != FILE_TYPE_DISK ||
      GetFileInformationByHandle(handle_of(*this), &facts) == FALSE) {
    return FileStatus{Kind::other, 0, {}};
  }
  const auto joined = [](std::uint64_t high, DWORD low) { return high << 32 | low; };
  return FileStatus{
      (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0 ? Kind::folder : Kind::regular,
      joined(facts.nFileSizeHigh, facts.nFileSizeLow),
      {facts.dwVolumeSerialNumber, joined(facts.nFileIndexHigh, facts.nFileIndexLow)},
      (facts.dwFileAttributes & FILE_ATTRIBUTE_HIDDEN) != 0};
}

std::uint64_t File::position() const {
  LARGE_INTEGER position{};
  SetFilePointerEx(handle_of(*this), {}, &position, FILE_CURRENT);
  return position.QuadPart;
}

std::int64_t File::read(std::span<std::uint8_t> buffer) const {
  return read_from(*this, buffer, nullptr);
}

std::int64_t File::read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset);
  place.OffsetHigh = static_cast<DWORD>(offset >> 32);
  return read_from(*this, buffer, &place);
}

bool File::write(std::span<const std::uint8_t> bytes) const {
  for (DWORD count = 0; !bytes.empty(); bytes = bytes.subspan(count)) {
    if (!checked(WriteFile(handle_of(*this), bytes.data(), step_of(bytes.size()), &count, nullptr)))
      return false;
  }
  return true;
}

bool File::close() {
  const bool closed = !*this || checked(CloseHandle(handle_of(*this)));
  handle_ = -1;
  return closed;
}

std::filesystem::path temporary_folder() {
  if (std::wstring folder = environment_variable(L"TMPDIR"); !folder.empty()) return folder;
  std::error_code unknown;
  const std::filesystem::path usual = std::filesystem::temp_directory_path(unknown);
  return unknown ? "." : usual;
}

/// Large pages need a privilege here.
void advise_large_pages(void* /*start*/, std::size_t /*size*/) {}

}  // namespace gifsnug::system
