// Runs a GIF through the pipeline, and keeps the result only if it is better than the input's own
// pixel data.
#pragma once

#include "driver/input_gif.hpp"

namespace gifsnug::encoding {

using GifBytes = std::span<const std::uint8_t>;

/// With what the input supplies, and without what would change nothing in it.
EncodeOptions options_for(const InputGif& input, const OptimizeOptions& options);

OptimizedGif result_of(GifBytes gif, const InputGif& input, ShrunkGif result);

/// It takes the options as they are, and does not shrink. `likely_quality` saves time.
OptimizedGif recoded(GifBytes gif, const OptimizeOptions& options,
                     std::optional<double> likely_quality = {});

}  // namespace gifsnug::encoding
