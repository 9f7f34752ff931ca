// Output files that leave nothing behind, even when a signal ends the program.
#pragma once

#include <cstdint>
#include <gifsnug/io.hpp>
#include <optional>
#include <span>

#include "command.hpp"

namespace gifsnug::tool {

/// Call first, before any thread starts. SIGINT, SIGTERM and SIGHUP then remove the temporary
/// files of all SafeOutputs before they end the program, and a closed pipe or a file size limit
/// becomes a failed write.
void handle_signals();

/// Call before any file is opened. Were standard error closed, an output would get its number,
/// and messages would land in the picture.
void reserve_standard_descriptors();

/// An io::OutputFile whose temporary file the signal handling knows of.
class SafeOutput {
 public:
  explicit SafeOutput(const Path& path);
  SafeOutput(const SafeOutput&) = delete;
  SafeOutput& operator=(const SafeOutput&) = delete;
  ~SafeOutput();

  void write(std::span<const std::uint8_t> bytes) { file_->write(bytes); }
  void commit() { file_->commit(); }

 private:
  std::optional<io::OutputFile> file_;
  Path temporary_;
};

}  // namespace gifsnug::tool
