// What optimize() does so that resizing a GIF does not make its file larger.
#pragma once

#include "driver/recode.hpp"

namespace gifsnug::encoding {

/// As recoded(), with the defaults that suit the options' resizing. Where it chooses how to
/// resample, the result's edits say so.
OptimizedGif recoded_for_its_size(GifBytes gif, OptimizeOptions options,
                                  std::optional<double> likely_quality = {});

}  // namespace gifsnug::encoding
