// What --shrink chose, as flags that make the same file again.
#pragma once

#include <gifsnug/convert.hpp>

#include "run/batch.hpp"

namespace gifsnug::tool {

/// Adds the flags that give the same file without a search: the call's own, with what --shrink has
/// chosen in place of `asked`.
void add_chosen_flags(Outcome& outcome, const Invocation& call, const Transform& asked,
                      const Conversion& result);

}  // namespace gifsnug::tool
