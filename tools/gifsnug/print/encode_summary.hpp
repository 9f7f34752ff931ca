// What the commands that encode say about a result, as text and as JSON.
#pragma once

#include <gifsnug/encode.hpp>
#include <string>

#include "command.hpp"
#include "flags/shared_flags.hpp"
#include "print/json.hpp"

namespace gifsnug::tool {

std::string uncovered_text(const EncodeReport& report, double bound);

/// "451x300, 256 colours, worst pixel 19.9".
std::string report_text(const EncodeReport& report, const Settings& settings);
Json report_json(const EncodeReport& report);

}  // namespace gifsnug::tool
