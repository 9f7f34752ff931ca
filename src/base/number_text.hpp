// Numbers to and from text, whatever the locale.
#pragma once

#include <cmath>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>

namespace gifsnug {

/// "1.5" or "20": to a thousandth, for a number that is not negative.
inline std::string decimal_text(double number) {
  const long long thousandths = std::llround(number * 1000);
  std::string decimals = std::to_string(1000 + thousandths % 1000).substr(1);
  decimals.erase(decimals.find_last_not_of('0') + 1);
  return std::to_string(thousandths / 1000) + (decimals.empty() ? "" : ".") + decimals;
}

/// Takes a decimal number, such as 1.5 or -2e3, off the start of `text`. What looks like one is
/// taken off even if it is none.
inline std::optional<double> take_decimal(std::string_view& text) {
  // Streams differ on hexadecimal and infinity, so those never reach one.
  const std::string digits(text.substr(0, text.find_first_not_of("0123456789.eE+-")));
  text.remove_prefix(digits.size());
  // By a stream, since libc++ has std::from_chars for doubles only from version 20 on.
  std::istringstream stream(digits);
  stream.imbue(std::locale::classic());
  double number = 0;
  if (!(stream >> number) || !stream.eof()) return std::nullopt;
  return number;
}

}  // namespace gifsnug
