// What to do about an error. The libraries know nothing of flags, so their messages cannot say.
#pragma once

#include <gifsnug/error.hpp>
#include <string>

#include "command.hpp"

namespace gifsnug::tool {

/// The next step, or nothing if the message has its own or there is none. `file` is the path that
/// the error is about.
std::string advice_for(const Error& error, const std::string& file, const Invocation& call);

}  // namespace gifsnug::tool
