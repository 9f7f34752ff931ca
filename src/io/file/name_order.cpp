#include "io/file/name_order.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "io/formats/bytes.hpp"

namespace gifsnug::io {
namespace {

/// A hyphen after one of these would be a second separator, so it is a sign.
constexpr std::string_view before_a_sign = "_=([,";
/// printf pads an exponent to two digits. Frame counters tend to be longer.
constexpr std::size_t max_exponent_digits = 2;

bool is_lower_case(char c) { return c >= 'a' && c <= 'z'; }

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// The next number of a name, as it is written.
struct Numeral {
  /// What leads up to it, without the hyphens or the plus sign.
  std::string_view text;
  std::size_t hyphens = 0;
  /// The runs of digits that dots join.
  std::vector<std::string_view> parts;
  /// The rest of the name.
  std::string_view after;
  /// Set if `after` starts with what could be one, such as "e-05".
  std::optional<int> exponent;
  std::string_view after_exponent;

  [[nodiscard]] std::string_view fraction() const { return parts.size() > 1 ? parts[1] : ""; }
};

void scan_exponent(Numeral& numeral) {
  std::string_view rest = numeral.after;
  const bool negative = rest.starts_with("e-");
  if (numeral.parts.size() > 2 || !(negative || rest.starts_with("e+"))) return;
  rest.remove_prefix(2);
  const std::string_view digits = take_digits(rest);
  if (digits.empty() || digits.size() > max_exponent_digits) return;
  numeral.exponent = std::stoi(std::string(digits)) * (negative ? -1 : 1);
  numeral.after_exponent = rest;
}

std::optional<Numeral> scan_numeral(std::string_view rest) {
  const std::size_t start = rest.find_first_of("0123456789");
  if (start == rest.npos) return std::nullopt;
  Numeral numeral;
  numeral.text = rest.substr(0, start);
  if (numeral.text.ends_with('+')) numeral.text.remove_suffix(1);
  for (; numeral.text.ends_with('-'); ++numeral.hyphens) numeral.text.remove_suffix(1);
  rest.remove_prefix(start);
  numeral.parts.push_back(take_digits(rest));
  while (rest.size() > 1 && rest[0] == '.' && is_digit(rest[1])) {
    rest.remove_prefix(1);
    numeral.parts.push_back(take_digits(rest));
  }
  numeral.after = rest;
  scan_exponent(numeral);
  return numeral;
}

/// The numbers that stand at the same place in names that are alike up to there.
using Series = std::vector<Numeral>;

template <class Test>
bool any(const Series& series, const Test& test) {
  return std::any_of(series.begin(), series.end(), test);
}

/// Whether 1.9 and 1.10 are both there, or 1.99 and 1.100.
bool has_carry(const Series& series) {
  std::set<std::pair<std::string_view, std::size_t>> nines;
  for (const Numeral& numeral : series) {
    const std::string_view fraction = numeral.fraction();
    if (!fraction.empty() && fraction.find_first_not_of('9') == fraction.npos) {
      nines.emplace(numeral.parts[0], fraction.size());
    }
  }
  return any(series, [&](const Numeral& numeral) {
    const std::string_view fraction = numeral.fraction();
    return fraction.starts_with('1') && fraction.find_first_not_of('0', 1) == fraction.npos &&
           nines.contains({numeral.parts[0], fraction.size() - 1});
  });
}

/// Whether dots are decimal points, and not separators of counters. The surest signs come first.
bool has_decimals(const Series& series) {
  const auto any_long_fraction = [&](const auto& test) {
    return any(series, [&](const Numeral& numeral) {
      return numeral.fraction().size() > 1 && test(numeral.fraction());
    });
  };
  if (any(series, [](const Numeral& numeral) { return numeral.parts.size() > 2; })) return false;
  if (has_carry(series)) return false;
  if (any_long_fraction([](std::string_view digits) { return digits.front() == '0'; })) return true;
  // A program that drops the zeros at the end of some decimals drops them from all.
  if (any_long_fraction([](std::string_view digits) { return digits.back() == '0'; })) return false;
  const std::string_view text = series[0].text;
  const bool is_version =
      text.ends_with('v') && (text.size() == 1 || !is_lower_case(text[text.size() - 2]));
  return !is_version;
}

/// The digits after a comma that follows a whole number.
std::string_view comma_fraction(const Numeral& numeral) {
  if (numeral.parts.size() > 1 || !numeral.after.starts_with(',')) return {};
  std::string_view rest = numeral.after.substr(1);
  return take_digits(rest);
}

/// A comma mostly separates counters. But those are padded alike, so 0,05 beside 0,1 is a decimal.
bool has_decimal_commas(const Series& series) {
  std::size_t padded = 0;
  for (const Numeral& numeral : series) {
    const std::string_view digits = comma_fraction(numeral);
    if (numeral.parts.size() > 1) return false;
    if (digits.starts_with('0')) padded = std::max(padded, digits.size());
  }
  return any(series, [&](const Numeral& numeral) {
    const std::size_t length = comma_fraction(numeral).size();
    return length != 0 && length < padded;
  });
}

void read_decimal_commas(Series& series) {
  for (Numeral& numeral : series) {
    const std::string_view digits = comma_fraction(numeral);
    if (digits.empty()) continue;
    numeral.parts.push_back(digits);
    numeral.after.remove_prefix(1 + digits.size());
    scan_exponent(numeral);
  }
}

/// In "scene1e-01", "scene1e-02" and so on, the "e" is only a letter.
bool has_exponents(const Series& series) {
  const Numeral& first = series[0];
  if (!any(series, [](const Numeral& numeral) { return numeral.exponent.has_value(); })) {
    return false;
  }
  // An exponent follows one digit and perhaps a fraction, as the end of a hash seldom does.
  if (any(series, [](const Numeral& one) { return one.exponent && one.parts[0].size() > 1; })) {
    return false;
  }
  return first.text.empty() || !is_lower_case(first.text.back()) ||
         any(series, [&](const Numeral& numeral) {
           return numeral.parts.size() > 1 || numeral.parts[0] != first.parts[0];
         });
}

/// How the numbers of a series are read.
struct Notation {
  Notation(const Series& series, bool starts_name)
      : exponents(has_exponents(series)), decimals(exponents || has_decimals(series)) {
    const std::string_view text = series[0].text;
    if (text.empty() ? starts_name : before_a_sign.find(text.back()) != before_a_sign.npos) return;
    separators = series[0].hyphens;
    for (const Numeral& numeral : series) separators = std::min(separators, numeral.hyphens);
  }

  bool exponents;
  bool decimals;
  /// The hyphens that every name has here. One more is a minus sign.
  std::size_t separators = 0;
};

void append_text(std::string& key, std::string_view text) {
  // The extension's dot comes first, so that "a.png" is before "a (2).png".
  for (const char c : text) key += c == '.' ? '\0' : c;
}

/// Sign, order of magnitude and digits, so that there is no limit to size or precision.
void append_number(std::string& key, bool negative, std::string_view whole,
                   std::string_view fraction = {}, int exponent = 0) {
  std::string digits = std::string(whole).append(fraction);
  const std::size_t zeros = digits.find_first_not_of('0');
  // Among letters and punctuation, a number sorts where digits do.
  key += '0';
  if (zeros == digits.npos) {
    key += '1';
    return;
  }
  digits.erase(digits.find_last_not_of('0') + 1).erase(0, zeros);
  // Names are far too short for the biased magnitude to leave 16 bits.
  const int magnitude =
      0x8000 + static_cast<int>(whole.size()) - static_cast<int>(zeros) + exponent;
  std::string size{static_cast<char>(magnitude >> 8), static_cast<char>(magnitude)};
  size.append(digits).push_back('\0');
  key += negative ? '0' : '2';
  for (const char c : size) key += negative ? static_cast<char>(~c) : c;
}

/// Returns the rest of the name.
std::string_view append_numeral(std::string& key, const Numeral& numeral,
                                const Notation& notation) {
  append_text(key, numeral.text);
  key.append(notation.separators, '-');
  const bool negative = numeral.hyphens > notation.separators;
  // Counters have no sign, so "-1.50" is a decimal in any company.
  if (numeral.parts.size() <= 2 && (notation.decimals || negative)) {
    const bool has_exponent = notation.exponents && numeral.exponent;
    append_number(key, negative, numeral.parts[0], numeral.fraction(),
                  has_exponent ? *numeral.exponent : 0);
    return has_exponent ? numeral.after_exponent : numeral.after;
  }
  append_number(key, negative, numeral.parts[0]);
  for (std::size_t i = 1; i < numeral.parts.size(); ++i) {
    // After the extension's dot, so that "1.png" is before "1.1.png".
    key += '\1';
    append_number(key, false, numeral.parts[i]);
  }
  return numeral.after;
}

/// A name whose key is being made.
struct Name {
  std::string_view rest;
  std::string* key;
};

/// Completes the keys of names that have been alike so far, but for their numbers.
void complete_keys(const std::vector<Name>& names, bool at_start) {
  std::map<std::string_view, std::pair<std::vector<Name>, Series>> by_text;
  for (const Name& name : names) {
    if (std::optional<Numeral> numeral = scan_numeral(name.rest)) {
      auto& [alike, series] = by_text[numeral->text];
      alike.push_back(name);
      series.push_back(std::move(*numeral));
    } else {
      append_text(*name.key, name.rest);
    }
  }
  for (auto& [text, group] : by_text) {
    auto& [alike, series] = group;
    if (has_decimal_commas(series)) read_decimal_commas(series);
    const Notation notation(series, at_start);
    for (std::size_t i = 0; i < alike.size(); ++i) {
      alike[i].rest = append_numeral(*alike[i].key, series[i], notation);
    }
    series = Series();
    complete_keys(alike, false);
  }
}

}  // namespace

std::vector<std::string> natural_keys(const std::vector<std::string>& names) {
  std::vector<std::string> folded = names;
  std::vector<std::string> keys(names.size());
  std::vector<Name> all;
  all.reserve(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::transform(folded[i].begin(), folded[i].end(), folded[i].begin(), to_lower);
    all.push_back({folded[i], &keys[i]});
  }
  complete_keys(all, true);
  return keys;
}

}  // namespace gifsnug::io
