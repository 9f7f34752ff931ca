// The values of flags, as people type them. Each function throws a UsageError that says what it
// expected.
#pragma once

#include <cstdint>
#include <gifsnug/filter.hpp>
#include <optional>
#include <string>
#include <vector>

#include "base/ranges.hpp"

namespace gifsnug::tool {

/// What may follow a number, which is then multiplied by `times` and divided by `over`.
struct Unit {
  /// In lower case.
  std::string_view suffix;
  double times = 1;
  double over = 1;
};

/// What a flag takes. A number without a suffix is in the unit of the range.
struct Quantity {
  enum class Form {
    decimal,
    whole,
    /// A decimal, or one over another. Elsewhere "80/100" would be misread.
    fraction,
  };

  Range range;
  Form form = Form::decimal;
  std::vector<Unit> units{};
  /// For the message, if there are units to show.
  std::string_view examples{};

  /// Nothing for a wrong form, a unit that is not listed, or a value out of range.
  [[nodiscard]] std::optional<double> read(std::string_view text) const;
  [[nodiscard]] double parse(std::string_view text) const;
  /// Values with commas between them.
  [[nodiscard]] std::vector<double> parse_list(std::string_view text) const;
};

/// For a range in milliseconds, or in some `multiple` of them.
std::vector<Unit> time_units(double multiple = 1);

/// A size or a count, such as 500K, 500kb, 1.5MB or 2MiB. K is 1000 and KiB is 1024.
std::uint64_t parse_amount(const std::string& text);

/// Seconds, a time with its unit, minutes:seconds or hours:minutes:seconds: 83.5, 200ms or 1:23.5.
Duration parse_time(const std::string& text);

/// WxH+X+Y as in ImageMagick, X,Y+WxH as in gifsicle, W:H:X:Y as in ffmpeg, or WxH from the top
/// left corner.
Rect parse_rectangle(const std::string& text);

/// WxH, or the side of a square.
Transform::Box parse_box(const std::string& text);

/// A hex colour, "white" or "black".
Color parse_named_color(const std::string& text);

}  // namespace gifsnug::tool
