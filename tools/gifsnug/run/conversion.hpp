// Between the flags and the library's convert(): its options, and what the tool says of its result.
#pragma once

#include <gifsnug/convert.hpp>

#include "flags/shared_flags.hpp"
#include "run/batch.hpp"

namespace gifsnug::tool {

ConvertOptions convert_options(const Settings& settings, const Task& task);

/// Throws, saying what to reduce, if the result is past --max-size. Otherwise prints its notes.
void accept(const Conversion& result, const Settings& settings, const Task& task, Console& console);

/// `warnings` are those of the readers, which the library's notes do not include.
Json notes_json(const Conversion& result, const std::vector<Error>& warnings);

}  // namespace gifsnug::tool
