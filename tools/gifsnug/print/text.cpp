#include "print/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "system/file.hpp"

namespace gifsnug::tool {
namespace {

bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

/// Whether a terminal would act on the character: C0 and C1 controls, and the overrides of
/// writing direction, which can make a name read as another.
bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x202A && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

/// The bytes in the first character of `text`, or 0 if it is a control or not UTF-8 (RFC 3629).
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return is_control(lead) ? 0 : 1;
  if (lead < 0xC0 || lead >= 0xF8) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (text.size() < length) return 0;
  char32_t code = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if (!is_continuation(byte)) return 0;
    code = code << 6 | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> least_of_length = {0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
  const bool valid = code >= least_of_length[length] && code <= 0x10FFFF && !surrogate;
  return valid && !is_control(code) ? length : 0;
}

std::size_t columns_taken(const std::string& text) {
  return text.size() - std::count_if(text.begin(), text.end(), is_continuation);
}

template <typename... Format>
std::string number_text(double number, Format... format) {
  std::array<char, 400> digits{};  // The largest double has 309.
  char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number, format...).ptr;
  return {digits.data(), end};
}

}  // namespace

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char letter : text) {
    if (letter == separator) {
      parts.emplace_back();
    } else {
      parts.back() += letter;
    }
  }
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (&part != parts.data()) text += separator;
    text += part;
  }
  return text;
}

std::string list_text(std::vector<std::string> parts, const std::string& conjunction) {
  if (parts.size() < 2) return join(parts, "");
  const std::string last = parts.back();
  parts.pop_back();
  return join(parts, ", ") + " " + conjunction + " " + last;
}

std::string printable(std::string_view text) {
  constexpr std::string_view hex = "0123456789abcdef";
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = printable_length(text);
    if (length == 0) {
      const auto byte = static_cast<unsigned char>(text.front());
      safe += {'\\', 'x', hex[byte >> 4], hex[byte & 15]};
    } else {
      safe += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return safe;
}

std::string lower_case(std::string text) {
  for (char& letter : text) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return text;
}

std::string shell_word(const std::string& text) {
  constexpr std::string_view plain =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789%+,-./:=@_";
  if (!text.empty() && text.find_first_not_of(plain) == std::string::npos) return text;
  // No file's name holds a quotation mark there, and a backslash matters only before one.
  if (system::is_windows) return '"' + text + (text.ends_with('\\') ? "\\\"" : "\"");
  if (printable(text) == text) return "'" + join(split(text, '\''), "'\\''") + "'";
  const std::string escaped = join(split(join(split(text, '\\'), "\\\\"), '\''), "\\'");
  return "$'" + printable(escaped) + "'";
}

std::string grouped(std::uint64_t number) {
  std::string text = std::to_string(number);
  for (std::size_t end = text.size(); end > 3; end -= 3) text.insert(end - 3, 1, ',');
  return text;
}

std::string counted(std::uint64_t number, const std::string& noun) {
  return grouped(number) + " " + noun + (number == 1 ? "" : "s");
}

std::string fixed(double number, int decimals) {
  return number_text(number, std::chars_format::fixed, decimals);
}

std::string shortest(double number) { return number_text(number, std::chars_format::fixed); }

std::string dimensions(std::uint32_t width, std::uint32_t height) {
  return std::to_string(width) + "x" + std::to_string(height);
}

double milliseconds(Duration duration) {
  return std::chrono::duration<double, std::milli>(duration).count();
}

std::string seconds_text(Duration duration) {
  return fixed(std::chrono::duration<double>(duration).count(), 2) + " s";
}

std::string psnr_text(double psnr) {
  return std::isfinite(psnr) ? fixed(psnr, 1) + " dB" : "infinite";
}

std::string score_text(std::optional<double> score) { return score ? fixed(*score, 1) : "-"; }

double saving_percent(std::uint64_t before, std::uint64_t after) {
  return before == 0 ? 0 : 100 * (1 - static_cast<double>(after) / static_cast<double>(before));
}

std::vector<std::string> table_lines(const std::vector<TableRow>& rows) {
  std::vector<std::size_t> widths;
  for (const TableRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], columns_taken(printable(row[i])));
    }
  }
  std::vector<std::string> lines;
  for (const TableRow& row : rows) {
    std::string& line = lines.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = printable(row[i]);
      const std::string gap(widths[i] - columns_taken(cell), ' ');
      line += i == 0 ? cell + gap : join({"  ", gap, cell}, "");
    }
    line.erase(line.find_last_not_of(' ') + 1);
  }
  return lines;
}

}  // namespace gifsnug::tool
