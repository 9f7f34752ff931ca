// Open files and pipes. This folder holds all of the project's system calls: each header has its
// functions in a file of the same name in posix/ and in windows/.
//
// A function that can fail returns -1, false or an empty object, and leaves the cause in errno.
#pragma once

#include <cstdint>
#include <filesystem>
#include <gifsnug/error.hpp>
#include <optional>
#include <span>
#include <string>
#include <system_error>
#include <utility>

namespace gifsnug::system {

/// For what differs only in wording, such as how a shell quotes.
#ifdef _WIN32
inline constexpr bool is_windows = true;
#else
inline constexpr bool is_windows = false;
#endif

enum class Stream { input, output, error };

struct FileStatus {
  enum class Kind { regular, folder, other };
  /// Tells a file from all others, by whatever name or link it is reached.
  using Id = std::pair<std::uint64_t, std::uint64_t>;

  Kind kind;
  std::uint64_t size;
  Id id;
  /// By an attribute, as on Windows, and not by its name.
  bool is_hidden = false;
};

/// Follows links.
std::optional<FileStatus> status_of(const std::filesystem::path& path);

/// Owns a descriptor, or a handle on Windows. Children do not inherit it, and bytes pass unchanged.
class File {
 public:
  explicit File(std::intptr_t handle = -1) : handle_(handle) {}
  File(File&& other) noexcept : handle_(std::exchange(other.handle_, -1)) {}
  File& operator=(File&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~File() { close(); }

  static File open_to_read(const std::filesystem::path& path);
  /// Closing it leaves the stream open.
  static File standard(Stream stream);
  /// A private file in `folder`, to append to and to read with read_at(). It is gone once it is
  /// closed, however the program ends.
  static File create_unnamed(const std::filesystem::path& folder);

  [[nodiscard]] std::intptr_t handle() const { return handle_; }
  explicit operator bool() const { return handle_ != -1; }

  [[nodiscard]] std::optional<FileStatus> status() const;
  /// Of a regular file.
  [[nodiscard]] std::uint64_t position() const;

  /// These return 0 at the end. After read_at(), the position is unknown.
  [[nodiscard]] std::int64_t read(std::span<std::uint8_t> buffer) const;
  [[nodiscard]] std::int64_t read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const;
  /// A closed pipe or a file size limit is a failure like any other: it raises no signal.
  [[nodiscard]] bool write(std::span<const std::uint8_t> bytes) const;
  bool close();

 private:
  std::intptr_t handle_;
};

/// As status_of(), but "-" is whatever `stream` has open.
inline std::optional<FileStatus> status_of(const std::filesystem::path& path, Stream stream) {
  return path == "-" ? File::standard(stream).status() : status_of(path);
}

/// The folder that TMPDIR names, or else the system's folder for temporary files.
std::filesystem::path temporary_folder();

/// The path that a text names. On Windows the text is UTF-8, as path::string() gives it; the
/// constructor of path would read it in another encoding.
inline std::filesystem::path path_of(const std::string& text) {
  return std::u8string(text.begin(), text.end());
}

/// "`what`: " and the system's words for the errno `code`.
inline Error failure(const std::string& what, int code, ErrorReason reason = ErrorReason::none) {
  return {ErrorCode::io,
          {.reason = reason, .system_error = code},
          what + ": " + std::generic_category().message(code)};
}

}  // namespace gifsnug::system
