#include "flags/values.hpp"

#include <charconv>
#include <cmath>
#include <gifsnug/io.hpp>
#include <locale>
#include <optional>
#include <sstream>
#include <utility>

#include "command.hpp"
#include "print/text.hpp"

namespace gifsnug::tool {
namespace {

template <typename Number>
std::optional<Number> read_all(const std::string& text) {
  Number number{};
  const char* end = text.data() + text.size();
  const std::from_chars_result result = std::from_chars(text.data(), end, number);
  if (result.ec != std::errc{} || result.ptr != end) return std::nullopt;
  return number;
}

/// By a stream, since libc++ has std::from_chars for doubles only from version 20 on.
template <>
std::optional<double> read_all(const std::string& text) {
  // Streams differ on hexadecimal and infinity, and all would take a plus sign or a space.
  if (text.starts_with('+') || text.find_first_not_of("0123456789.eE+-") != text.npos) return {};
  std::istringstream stream(text);
  stream.imbue(std::locale::classic());
  double number = 0;
  if (!(stream >> number) || !stream.eof()) return std::nullopt;
  return number;
}

/// What a unit such as "", "k", "kb" or "kib" multiplies by.
std::optional<double> unit_factor(std::string unit) {
  if (unit.starts_with(' ')) unit.erase(0, 1);
  if (unit.ends_with('b')) unit.pop_back();
  if (unit.empty()) return 1;
  const std::size_t step = std::string_view("kmgt").find(unit.front());
  const std::string rest = unit.substr(1);
  if (step == std::string_view::npos || (!rest.empty() && rest != "i")) return std::nullopt;
  return std::pow(rest.empty() ? 1000.0 : 1024.0, static_cast<double>(step + 1));
}

}  // namespace

std::uint64_t parse_integer(const std::string& text, std::uint64_t least, std::uint64_t most) {
  const auto number = read_all<std::uint64_t>(text);
  if (!number || *number < least || *number > most) {
    throw UsageError("expected a whole number from " + std::to_string(least) + " to " +
                     std::to_string(most));
  }
  return *number;
}

double parse_number(const std::string& text, double least, double most) {
  const auto number = read_all<double>(text);
  if (!number || *number < least || *number > most) {
    throw UsageError("expected a number from " + shortest(least) + " to " + shortest(most));
  }
  return *number;
}

std::vector<double> parse_numbers(const std::string& text, double least, double most) {
  std::vector<double> numbers;
  for (const std::string& part : split(text, ',')) {
    numbers.push_back(parse_number(part, least, most));
  }
  return numbers;
}

std::uint64_t parse_amount(const std::string& text) {
  constexpr double most = 1e19;  // Fits in 64 bits.
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const auto number = read_all<double>(text.substr(0, digits));
  const auto factor = unit_factor(lower_case(text.substr(digits)));
  if (!number || !factor || *number * *factor > most) {
    throw UsageError("expected an amount such as 200000, 500K, 1.5MB or 2MiB");
  }
  return static_cast<std::uint64_t>(std::round(*number * *factor));
}

Duration parse_time(const std::string& text) {
  // Three years; it keeps sums of microseconds far from overflow.
  constexpr double most_seconds = 1e8;
  const std::vector<std::string> parts = split(text, ':');
  double seconds = 0;
  try {
    for (const std::string& part : parts) {
      const double most = &part == parts.data() ? most_seconds : std::nextafter(60.0, 0.0);
      const double value = parse_number(part, 0, most);
      if (&part != &parts.back() && value != std::floor(value)) throw UsageError(part);
      seconds = seconds * 60 + value;
    }
    if (parts.empty() || parts.size() > 3 || seconds > most_seconds) throw UsageError(text);
  } catch (const UsageError&) {
    throw UsageError("expected a time in seconds, such as 83.5, or with minutes, such as 1:23.5");
  }
  return Duration(std::llround(seconds * Duration::period::den));
}

Rect parse_rectangle(const std::string& text) {
  std::string separators;
  std::string spaced = lower_case(text);
  for (char& letter : spaced) {
    if (letter < '0' || letter > '9') separators += std::exchange(letter, ' ');
  }
  std::vector<std::uint32_t> numbers;
  for (const std::string& part : split(spaced, ' ')) {
    if (const auto number = read_all<std::uint32_t>(part)) numbers.push_back(*number);
  }
  Rect rect;
  if (numbers.size() == separators.size() + 1) {
    if (separators == "x") rect = {0, 0, numbers[0], numbers[1]};
    if (separators == "x++") rect = {numbers[2], numbers[3], numbers[0], numbers[1]};
    if (separators == ",+x") rect = {numbers[0], numbers[1], numbers[2], numbers[3]};
  }
  if (rect.width == 0 || rect.height == 0) {
    throw UsageError("expected WIDTHxHEIGHT+LEFT+TOP, such as 320x240+10+20");
  }
  return rect;
}

Color parse_named_color(const std::string& text) {
  const std::string name = lower_case(text);
  if (name == "white") return {255, 255, 255};
  if (name == "black") return {0, 0, 0};
  if (const auto color = io::parse_color(text)) return *color;
  throw UsageError("expected white, black or a hex colour such as ff8800");
}

}  // namespace gifsnug::tool
