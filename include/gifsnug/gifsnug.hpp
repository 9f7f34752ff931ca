// The whole codec. Picture files are in <gifsnug/io.hpp>.
#pragma once

#include <gifsnug/export.h>
#include <gifsnug/version.h>

#include <gifsnug/convert.hpp>
#include <gifsnug/decode.hpp>
#include <gifsnug/encode.hpp>
#include <gifsnug/filter.hpp>
#include <gifsnug/measure.hpp>

namespace gifsnug {

/// The library's version, as "major.minor.patch".
GIFSNUG_API const char* version() noexcept;

}  // namespace gifsnug
