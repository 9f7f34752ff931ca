// Errors that say which file they are about.
#pragma once

#include <filesystem>
#include <gifsnug/error.hpp>
#include <string>

namespace gifsnug::io {

/// What messages call the input `path`.
inline std::string input_name(const std::filesystem::path& path) {
  return path == "-" ? "standard input" : path.string();
}

/// The same error about the file at `path`, with `name` in front of the message.
inline Error named(const std::filesystem::path& path, const std::string& name, const Error& error) {
  ErrorDetails details = error.details();
  details.path = path.string();
  return {error.code(), details, name + ": " + error.what()};
}

inline Error named(const std::filesystem::path& input, const Error& error) {
  return named(input, input_name(input), error);
}

/// Returns what `work` does. Any Error that it throws is taken to be about `input`.
template <class Work>
auto with_name(const std::filesystem::path& input, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw named(input, error);
  }
}

}  // namespace gifsnug::io
