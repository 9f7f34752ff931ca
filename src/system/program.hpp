// What concerns the whole process. Only the tool uses this: a library must leave these things
// alone.
#pragma once

#include <cstddef>
#include <filesystem>
#include <shared_mutex>
#include <string>
#include <vector>

#include "system/file.hpp"

namespace gifsnug::system {

/// Call first, before any thread starts or any file is opened. It sets up the heap, the standard
/// streams, and what Ctrl-C and other requests to end will do.
void start_program();

/// A request to end the program waits for all who hold this shared. It is never destroyed, since
/// a request may come while the program exits.
inline std::shared_mutex& interruption_lock() {
  static auto* const lock = new std::shared_mutex;
  return *lock;
}

/// Without the program's name. On Windows they are in UTF-8, and come from the system instead.
std::vector<std::string> arguments(int count, char** values);

/// The files that `pattern` stands for on Windows, whose shells leave * and ? to the program.
/// Elsewhere, or if nothing matches, it is `pattern` itself.
std::vector<std::filesystem::path> expand_wildcards(const std::filesystem::path& pattern);

bool is_terminal(Stream stream);

/// The width of the terminal behind standard error, or 0 if there is none that can erase a line.
std::size_t terminal_columns();

/// Writes UTF-8 text, unbuffered. Returns false, with errno set, on failure.
bool write_text(Stream stream, const std::string& text);

/// Lets `copy` be read in place of the pipe at `path`, where "-" is standard input. Returns the
/// path to read, or an empty one with errno set. `copy` must stay open.
std::filesystem::path stand_in_for_pipe(const std::filesystem::path& path, const File& copy);

}  // namespace gifsnug::system
