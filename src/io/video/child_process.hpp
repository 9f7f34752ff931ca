// Another program, run without a shell, whose output is read through pipes.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "io/file/descriptor.hpp"

namespace gifsnug::io {

/// The path of an executable file on PATH.
std::optional<std::string> find_program(const std::string& name);

/// The child ends with this object, and on Linux with this process, however that dies. It has its
/// own process group, so a terminal's Ctrl-C cannot make it end its output early as if complete.
class ChildProcess {
 public:
  /// The name under which a child can open `input` as a file, and seek in it.
  static std::string input_name(const Descriptor& input);

  /// `command` starts with the program's path. `input` becomes the child's standard input.
  ChildProcess(const std::vector<std::string>& command, const Descriptor& input);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  /// Fills `buffer` from standard output, or a part of it at the end. Returns how much. Standard
  /// error has then been read at least up to where the child was when it wrote that.
  std::size_t read(std::span<std::uint8_t> buffer);

  /// All that came on standard error since the last call. It may end within a line.
  std::string take_messages() { return std::exchange(messages_, {}); }

  /// Call once read() has met the end. Returns how the child failed, if it did.
  std::optional<std::string> wait();

 private:
  /// Reads what is ready on standard error. Returns whether standard output is ready.
  bool gather(int timeout_ms);

  Descriptor output_;
  Descriptor message_pipe_;
  std::string messages_;
  /// Until it is reaped.
  pid_t child_ = 0;
  /// Linux ties a child to the thread that made it, so that thread lives as long as the child.
  std::thread parent_;
};

}  // namespace gifsnug::io
