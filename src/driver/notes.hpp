// What a result's user should be told. Front ends add the names of their own options.
#pragma once

#include "driver/job.hpp"

namespace gifsnug::driver {

void add_notes_on_coding(const EncodeReport& report, const EncodeOptions& asked,
                         std::vector<Note>& notes);
void add_notes_on_gif(const Job& job, const Conversion& result, std::vector<Note>& notes);

}  // namespace gifsnug::driver
