#include "flags/values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <gifsnug/io.hpp>
#include <utility>

#include "command.hpp"
#include "print/text.hpp"

namespace gifsnug::tool {
namespace {

/// The numbers of a size or a rectangle, and what stands between them: "x++" in 4x3+2+1.
struct Geometry {
  std::vector<std::uint32_t> numbers;
  std::string separators;
};

/// Without numbers if one is missing or too large.
Geometry read_geometry(const std::string& typed) {
  const std::string lower = lower_case(typed);
  std::string_view text = lower;
  if (text.ends_with("px")) text.remove_suffix(2);
  Geometry found;
  for (;;) {
    const auto [end, error] =
        std::from_chars(text.data(), text.data() + text.size(), found.numbers.emplace_back());
    if (error != std::errc{}) return {};
    text.remove_prefix(end - text.data());
    if (text.empty()) return found;
    found.separators += text.front();
    text.remove_prefix(1);
  }
}

std::optional<double> clock_seconds(const std::vector<std::string>& parts) {
  double seconds = 0;
  for (const std::string& part : parts) {
    const Quantity field{&part == parts.data() ? allowed::time
                                               : Range{0, std::nextafter(60.0, 0.0)}};
    const std::optional<double> value = field.read(part);
    if (!value || (&part != &parts.back() && *value != std::floor(*value))) return std::nullopt;
    seconds = seconds * 60 + *value;
  }
  if (parts.size() > 3 || !allowed::time.holds(seconds)) return std::nullopt;
  return seconds;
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

std::optional<double> Quantity::read(std::string_view text) const {
  std::optional<double> value = text.starts_with('+') ? std::nullopt : take_decimal(text);
  if (!value) return value;
  if (form == Form::fraction && text.starts_with('/')) {
    text.remove_prefix(1);
    const double below = take_decimal(text).value_or(0);
    if (below <= 0) return std::nullopt;
    *value /= below;
  }
  if (form == Form::whole && *value != std::floor(*value)) return std::nullopt;
  if (!text.empty()) {
    const std::string suffix = lower_case(std::string(text.substr(text.starts_with(' ') ? 1 : 0)));
    const auto unit = std::find_if(units.begin(), units.end(),
                                   [&](const Unit& known) { return known.suffix == suffix; });
    if (unit == units.end()) return std::nullopt;
    value = *value * unit->times / unit->over;
  }
  if (!range.holds(*value)) return std::nullopt;
  return form == Form::whole ? std::round(*value) : *value;
}

double Quantity::parse(std::string_view text) const {
  if (const std::optional<double> value = read(text)) return *value;
  throw UsageError(std::string("expected a ") + (form == Form::whole ? "whole " : "") + "number " +
                   range.text() + (examples.empty() ? "" : ", such as ") + std::string(examples));
}

std::vector<double> Quantity::parse_list(std::string_view text) const {
  std::vector<double> values;
  for (const std::string& part : split(text, ',')) values.push_back(parse(part));
  return values;
}

std::vector<Unit> time_units(double multiple) {
  return {{"ms", 1, multiple},     {"cs", 10, multiple},      {"s", 1000, multiple},
          {"sec", 1000, multiple}, {"min", 60'000, multiple}, {"h", 3'600'000, multiple}};
}

std::uint64_t parse_amount(const std::string& text) {
  constexpr double most = 1e19;  // Fits in 64 bits.
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const auto number = Quantity{{0, most}}.read(text.substr(0, digits));
  const auto factor = unit_factor(lower_case(text.substr(digits)));
  if (!number || !factor || *number * *factor > most) {
    throw UsageError("expected an amount such as 200000, 500K, 1.5MB or 2MiB");
  }
  return static_cast<std::uint64_t>(std::round(*number * *factor));
}

Duration parse_time(const std::string& text) {
  const std::vector<std::string> parts = split(text, ':');
  const std::optional<double> seconds =
      parts.size() > 1 ? clock_seconds(parts)
                       : Quantity{.range = allowed::time, .units = time_units(1000)}.read(text);
  if (!seconds) {
    throw UsageError(
        "expected a time in seconds, such as 83.5, with a unit, such as 200ms, or with minutes, "
        "such as 1:23.5");
  }
  return Duration(std::llround(*seconds * Duration::period::den));
}

Rect parse_rectangle(const std::string& text) {
  const auto [numbers, separators] = read_geometry(text);
  Rect rect;
  if (separators == "x") rect = {0, 0, numbers[0], numbers[1]};
  if (separators == "x++" || separators == ":::")
    rect = {numbers[2], numbers[3], numbers[0], numbers[1]};
  if (separators == ",+x") rect = {numbers[0], numbers[1], numbers[2], numbers[3]};
  if (rect.width == 0 || rect.height == 0) {
    throw UsageError("expected WIDTHxHEIGHT+LEFT+TOP in pixels, such as 320x240+10+20");
  }
  return rect;
}

Transform::Box parse_box(const std::string& text) {
  const auto [sides, separators] = read_geometry(text);
  if (sides.empty() || (!separators.empty() && separators != "x") || sides.front() == 0 ||
      sides.back() == 0) {
    throw UsageError(
        "expected a width and a height in pixels, such as 128x96, or 128 for a square");
  }
  return {sides.front(), sides.back()};
}

Color parse_named_color(const std::string& text) {
  const std::string name = lower_case(text);
  if (name == "white") return {255, 255, 255};
  if (name == "black") return {0, 0, 0};
  if (const auto color = io::parse_color(text)) return *color;
  throw UsageError("expected white, black or a hex colour such as ff8800");
}

}  // namespace gifsnug::tool
