// Turns exceptions into messages that name the file, the cause and what to do next.
#pragma once

#include <gifsnug/error.hpp>
#include <string>

#include "command.hpp"
#include "print/json.hpp"

namespace gifsnug::tool {

struct Failure {
  int status = exit_failed;
  std::string message{};
  /// An object with the one member "error".
  Json json{};
};

/// Describes the exception in hand; call it only while handling one. An error that names no file
/// is taken to be about `inputs`.
Failure current_failure(const Invocation& call, const Paths& inputs);

/// The error's text with its byte offset, if it has one.
std::string located(const Error& error);

/// "a.png", or "a.png and 3 more".
std::string inputs_name(const Paths& inputs);

}  // namespace gifsnug::tool
