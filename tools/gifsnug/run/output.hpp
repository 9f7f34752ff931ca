// The one way in which the tool writes a file, and the rules for what that file may replace.
#pragma once

#include <cstdint>
#include <gifsnug/io.hpp>
#include <span>
#include <string_view>

#include "command.hpp"
#include "run/destination.hpp"

namespace gifsnug::tool {

struct OutputFormat {
  std::string_view name;
  std::string_view extension;
  /// How a file of this format starts.
  std::string_view signature;
  /// The flag that names such an output.
  std::string_view flag = "-o";
};

inline constexpr OutputFormat gif_format{"a GIF", ".gif", "GIF8"};
inline constexpr OutputFormat png_format{"a PNG", ".png", "\x89PNG"};
inline constexpr OutputFormat html_format{"a web page", ".html", "<!DOCTYPE html>", "--html"};

/// An output that may be written only while that loses nothing:
/// - If gifsnug chose its name, no file may be there, unless --force is given.
/// - If the user named it, no picture or video of another format may be there, unless --force is
///   given. The shell makes `-o a.png b.png` of `-o *.png`.
/// - In place, the file must still hold the bytes that were read from it.
/// - It may never be a file that this run has already written.
class OutputGuard {
 public:
  /// Throws if the rules are broken already, so that nobody waits to learn it.
  OutputGuard(Path path, const OutputFormat& format, const Destination& destination);
  /// For an output in place. `original` must outlive the guard.
  OutputGuard(Path path, const Bytes& original);

  [[nodiscard]] const Path& path() const { return path_; }
  /// That of --out-dir, or empty.
  [[nodiscard]] const Path& folder() const { return folder_; }
  /// Throws if writing now would break the rules.
  void check() const;

 private:
  Path path_;
  OutputFormat format_ = gif_format;
  bool is_named_ = false;
  bool force_ = false;
  Path folder_;
  const Bytes* original_ = nullptr;
};

/// A file that appears whole or not at all, whatever signal comes.
class Output {
 public:
  explicit Output(const OutputGuard& guard);

  void write(std::span<const std::uint8_t> bytes) { file_.write(bytes); }
  /// Checks the guard again at the last moment, since a run can take minutes.
  void commit();

 private:
  OutputGuard guard_;
  OutputFolder folder_;
  io::OutputFile file_;
};

void write_output(const OutputGuard& guard, std::span<const std::uint8_t> bytes);

}  // namespace gifsnug::tool
