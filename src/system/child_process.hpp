// Another program, run without a shell, whose output is read as it comes.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "system/file.hpp"

namespace gifsnug::system {

/// The path of an executable file on PATH. The current folder, where the input may have come from,
/// is not searched.
std::optional<std::string> find_program(const std::string& name);

/// The child ends with this object. On Linux and Windows it also ends with this process, however
/// that dies; elsewhere, at its next write. A terminal's Ctrl-C does not reach it, and so cannot
/// make it end its output early as if that were complete.
class ChildProcess {
 public:
  /// The URL under which ffmpeg, as a child, can open the regular file `input` and seek in it.
  static std::string input_url(const File& input);

  /// `command` starts with the program's path. `input` becomes the child's standard input.
  ChildProcess(const std::vector<std::string>& command, const File& input);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Fills `buffer` from standard output, or a part of it at the end. Returns how much. Standard
  /// error has then been read at least up to where the child was when it wrote that.
  std::size_t read(std::span<std::uint8_t> buffer);

  /// All that came on standard error since the last call. It may end within a line.
  std::string take_messages();

  /// Call once read() has met the end. Returns how the child failed, if it did.
  std::optional<std::string> wait();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace gifsnug::system
