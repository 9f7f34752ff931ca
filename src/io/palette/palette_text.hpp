#pragma once

#include <functional>
#include <gifsnug/error.hpp>
#include <gifsnug/image.hpp>

#include "io/formats/bytes.hpp"

namespace gifsnug::io {

/// Adds a colour unless it is there already. Throws at the 257th.
void add_color(Palette& palette, Color color);

/// The colours of a GIMP, JASC or Paint.NET palette, or of a list of hex colours. The message of
/// an error or a warning starts with "line N: ".
Palette parse_palette_text(ByteSpan file, const std::function<void(const Error&)>& on_warning);

}  // namespace gifsnug::io
