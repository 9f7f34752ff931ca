#include "io/palette/palette_text.hpp"

#include <algorithm>
#include <charconv>
#include <gifsnug/io.hpp>
#include <string>

#include "io/palette/plain_text.hpp"

namespace gifsnug::io {
namespace {

/// Between colours: what lists, spreadsheets, CSS and JSON arrays put there, and DOS's end mark.
constexpr std::string_view separators = " \t,;|\"'[]\x1A";
constexpr std::string_view blanks = " \t\x1A";
/// A message shows no more of a word than this.
constexpr std::size_t shown_length = 24;

void skip(std::string_view& text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
}

std::string_view take_until(std::string_view& text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_of(characters));
  text.remove_prefix(taken.size());
  return taken;
}

bool starts_with_word(std::string_view text, std::string_view lower_case) {
  return text.size() >= lower_case.size() &&
         std::equal(lower_case.begin(), lower_case.end(), text.begin(),
                    [](char a, char b) { return a == to_lower(b); });
}

[[noreturn]] void fail(const std::string& fault, const std::string& remedy = "correct that line") {
  throw Error(ErrorCode::malformed, {ErrorReason::bad_palette}, fault + "; " + remedy);
}

std::string in_quotes(std::string_view word) {
  return '"' + std::string(word.substr(0, shown_length)) + '"';
}

bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

/// Nothing unless all of `word` is a number that fits.
template <class Number>
std::optional<Number> parse_number(std::string_view word, int base = 10) {
  Number value = 0;
  const char* end = word.data() + word.size();
  const auto result = std::from_chars(word.data(), end, value, base);
  if (result.ec != std::errc{} || result.ptr != end) return std::nullopt;
  return value;
}

/// The lines that are not blank, with their numbers for messages.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  /// Empty at the end.
  std::string_view next() {
    for (std::size_t number = number_ + 1; !rest_.empty(); ++number) {
      std::string_view line = take_until(rest_, "\n");
      if (!rest_.empty()) rest_.remove_prefix(1);
      skip(line, blanks);
      if (line.empty()) continue;
      number_ = number;
      return line;
    }
    return {};
  }

  [[nodiscard]] std::size_t number() const { return number_; }

 private:
  std::string_view rest_;
  std::size_t number_ = 0;
};

/// The next line that is neither a comment nor a spreadsheet's empty row.
std::string_view next_row(Lines& lines) {
  for (;;) {
    const std::string_view line = lines.next();
    if (line.empty()) return line;
    const bool comment = line.starts_with('#') || line.starts_with(';') || line.starts_with("//");
    if (!comment && line.find_first_not_of(separators) != line.npos) return line;
  }
}

/// "R G B", and then perhaps alpha or a name. As in a picture, what is fully transparent has no
/// colour.
void add_decimal_row(Palette& palette, std::string_view line, const std::string& format,
                     bool has_alpha) {
  const auto take_number = [&line] {
    skip(line, blanks);
    return parse_number<std::uint8_t>(take_until(line, blanks));
  };
  std::array<std::uint8_t, 3> rgb{};
  for (std::uint8_t& value : rgb) {
    const auto number = take_number();
    if (!number) fail("a colour in a " + format + " palette is three numbers from 0 to 255");
    value = *number;
  }
  if (!has_alpha || take_number() != 0) add_color(palette, {rgb[0], rgb[1], rgb[2]});
}

Palette read_gimp(Lines& lines) {
  Palette palette;
  // Without Aseprite's header, a fourth number is the colour's name.
  bool has_alpha = false;
  for (std::string_view line = next_row(lines); !line.empty(); line = next_row(lines)) {
    const auto headers = {"gimp palette", "name:", "columns:", "channels:"};
    const bool is_header = std::any_of(headers.begin(), headers.end(), [line](auto start) {
      return starts_with_word(line, start);
    });
    if (starts_with_word(line, "channels:")) has_alpha = line.find("RGBA") != line.npos;
    if (!is_header) add_decimal_row(palette, line, "GIMP", has_alpha);
  }
  return palette;
}

/// "JASC-PAL", the version, the number of colours, and a row for each.
Palette read_jasc(Lines& lines) {
  const auto next_number = [&lines] {
    std::string_view line = next_row(lines);
    const auto number = parse_number<std::size_t>(take_until(line, blanks));
    skip(line, blanks);
    if (!number || !line.empty())
      fail("JASC-PAL is followed by 0100 and the number of colours, on a line each");
    return *number;
  };
  next_row(lines);
  next_number();
  const std::size_t declared = next_number();
  Palette palette;
  std::size_t rows = 0;
  for (std::string_view line = next_row(lines); !line.empty(); line = next_row(lines), ++rows) {
    add_decimal_row(palette, line, "JASC", true);
  }
  if (rows != declared) {
    fail("the header gives the number of colours as " + std::to_string(declared) + ", but it is " +
             std::to_string(rows),
         "correct the header or the rows");
  }
  return palette;
}

/// A Paint.NET colour, AARRGGBB.
std::optional<std::uint32_t> parse_argb(std::string_view line) {
  const std::string_view word = take_until(line, separators);
  return word.size() == 8 ? parse_number<std::uint32_t>(word, 16) : std::nullopt;
}

/// Eight hex digits could have their alpha at either end. Paint.NET has it first, and shows by
/// its name in the opening comment, or else by colours that are only all opaque when read so.
bool is_paint_net(Lines lines) {
  Lines rows = lines;
  std::string_view row = next_row(rows);
  if (!parse_argb(row)) return false;
  for (std::string_view line = lines.next(); lines.number() < rows.number(); line = lines.next()) {
    for (; !line.empty(); line.remove_prefix(1)) {
      if (starts_with_word(line, "paint.net")) return true;
    }
  }
  bool could_be_last = true;
  for (; !row.empty(); row = next_row(rows)) {
    const auto argb = parse_argb(row);
    if (!argb || *argb >> 24 != 0xFF) return false;
    could_be_last = could_be_last && (*argb & 0xFF) == 0xFF;
  }
  return !could_be_last;
}

/// As in a picture, what is fully transparent has no colour.
std::optional<Color> color_of_argb(std::uint32_t argb) {
  const auto byte = [argb](int place) -> std::uint8_t { return argb >> (8 * place); };
  return byte(3) != 0 ? std::optional(Color{byte(2), byte(1), byte(0)}) : std::nullopt;
}

Palette read_paint_net(Lines& lines) {
  Palette palette;
  for (std::string_view line = next_row(lines); !line.empty(); line = next_row(lines)) {
    for (line = take_until(line, ";#/"); !line.empty(); skip(line, separators)) {
      const std::string_view word = take_until(line, separators);
      const auto argb = parse_argb(word);
      if (!argb) fail(in_quotes(word) + " is not a Paint.NET colour like FFFF8800");
      if (const auto color = color_of_argb(*argb)) add_color(palette, *color);
    }
  }
  return palette;
}

bool could_be_decimal(std::string_view word) {
  return word.size() <= 3 && std::all_of(word.begin(), word.end(), is_digit);
}

std::optional<Color> parse_hex_word(std::string_view word) {
  return parse_color(starts_with_word(word, "0x") ? word.substr(2) : word);
}

Color read_hex_word(std::string_view word) {
  if (could_be_decimal(word) && word != "000") {
    fail(in_quotes(word) + " could be a decimal number",
         "write colours in hex, like #ff8800 or #f80");
  }
  if (const auto color = parse_hex_word(word)) return *color;
  const std::string fault = in_quotes(word) + " is not a hex colour like #ff8800 or #f80";
  if (parse_argb(word.substr(word.starts_with('#') ? 1 : 0))) {
    fail(fault, "its alpha could be at either end, so leave that out");
  }
  fail(fault, "correct it, or start a comment with \"# \"");
}

/// Whether `text` starts with a "#" that is no part of a colour.
bool starts_with_lone_hash(std::string_view text) {
  return text.starts_with('#') && (text.size() == 1 || !(is_digit(text[1]) || is_letter(text[1])));
}

/// Blanks out /* */ comments, which may span lines, and cuts off any other. `in_block` carries
/// over from line to line. `cut_off`, unless it is null, gets that other comment.
std::string without_comments(std::string_view line, bool& in_block,
                             std::string_view* cut_off = nullptr) {
  std::string kept;
  while (!line.empty()) {
    if (line.starts_with(in_block ? "*/" : "/*")) {
      in_block = !in_block;
      line.remove_prefix(2);
      kept += ' ';
      continue;
    }
    if (!in_block) {
      // A semicolon that touches the colour before it is a separator.
      const bool stands_free =
          kept.find_first_not_of(separators) == kept.npos || is_space(kept.back());
      if (line.starts_with("//") || starts_with_lone_hash(line) ||
          (line[0] == ';' && stands_free)) {
        break;
      }
      kept += line[0];
    }
    line.remove_prefix(1);
  }
  if (cut_off != nullptr) *cut_off = line;
  return kept;
}

/// As in "#ff0000; bad": a word of the letters a to f, written unlike the colour before it.
bool could_be_remark(std::string_view word, std::string_view previous) {
  return word.size() != previous.size() && std::all_of(word.begin(), word.end(), is_letter) &&
         word.find_first_not_of(word[0]) != word.npos;
}

Palette read_hex_list(Lines& lines) {
  Palette palette;
  bool in_block = false;
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    const std::string text = without_comments(line, in_block);
    std::string_view rest = text;
    std::string_view previous;
    for (skip(rest, separators); !rest.empty(); skip(rest, separators)) {
      const std::string_view word = take_until(rest, separators);
      const Color color = read_hex_word(word);
      if (!previous.empty() && could_be_remark(word, previous)) {
        fail(in_quotes(word) + " could be a colour or a remark", "put \"#\" or \"# \" before it");
      }
      add_color(palette, color);
      // A comma promises another colour.
      previous = rest.starts_with(',') ? "" : word;
    }
  }
  if (in_block) fail("a comment that starts with /* has no end", "close it with */");
  return palette;
}

/// The text between a line's comment marks, where there is any.
std::vector<std::string_view> split_at_comment_marks(std::string_view line) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0, at = 0; at <= line.size(); ++at) {
    const std::string_view rest = line.substr(at);
    const bool is_mark =
        rest.starts_with(';') || rest.starts_with("//") || starts_with_lone_hash(rest);
    if (!rest.empty() && !is_mark) continue;
    const std::string_view part = line.substr(start, at - start);
    if (part.find_first_not_of(separators) != part.npos) parts.push_back(part);
    if (rest.starts_with("//")) ++at;
    start = at + 1;
  }
  return parts;
}

/// The first colour of `part` that `palette` lacks, if `part` is nothing but colours. With any
/// other word, it is a remark that mentions them. `model` is how the line spells its first colour.
std::string_view missing_color(std::string_view part, std::string_view model,
                               const Palette& palette) {
  std::string_view missing;
  for (skip(part, separators); !part.empty(); skip(part, separators)) {
    const std::string_view word = take_until(part, separators);
    const auto argb = parse_argb(word.substr(word.starts_with('#') ? 1 : 0));
    // Eight digits with another alpha may as well be a date.
    const auto color = argb && *argb >> 24 == 0xFF ? color_of_argb(*argb) : parse_hex_word(word);
    const bool is_remark = !argb && could_be_remark(word, model);
    if (!color || could_be_decimal(word) || is_remark) return {};
    if (missing.empty() && std::find(palette.begin(), palette.end(), *color) == palette.end())
      missing = word;
  }
  return missing;
}

/// Finds a colour that is not in `palette` because a separator, or a space after its "#", made it a
/// comment. Colours that were commented out on purpose, by a mark before their row or by /* */, do
/// not count.
std::optional<Error> find_color_in_comment(Lines lines, const Palette& palette) {
  bool in_block = false;
  for (std::string_view whole = lines.next(); !whole.empty(); whole = lines.next()) {
    std::string_view comment;
    std::string line = without_comments(whole, in_block, &comment);
    line += comment;
    const std::vector<std::string_view> parts = split_at_comment_marks(line);
    if (parts.empty()) continue;
    std::string_view first = parts.front();
    skip(first, separators);
    const bool is_commented_out = line.starts_with("//") ||
                                  (line.starts_with(';') && parts.size() == 1) ||
                                  (starts_with_lone_hash(line) && first.starts_with('#'));
    if (is_commented_out) continue;
    const bool starts_with_comment = line.starts_with(';') || starts_with_lone_hash(line);
    const std::string_view model = starts_with_comment ? "" : take_until(first, separators);
    for (const std::string_view part : parts) {
      const std::string_view word = missing_color(part, model, palette);
      if (word.empty()) continue;
      return Error(ErrorCode::unsupported, {ErrorReason::colors_in_comment},
                   "line " + std::to_string(lines.number()) + ": " + in_quotes(word) +
                       " is taken for a comment, and left out of the palette; if it is a colour, "
                       "put each colour on a line of its own, spelled as the first one is");
    }
  }
  return std::nullopt;
}

Palette read_any_format(Lines lines) {
  Lines ahead = lines;
  const std::string_view first = next_row(ahead);
  try {
    if (starts_with_word(first, "gimp palette")) return read_gimp(lines);
    if (starts_with_word(first, "jasc-pal")) return read_jasc(lines);
    return is_paint_net(lines) ? read_paint_net(lines) : read_hex_list(lines);
  } catch (const Error& error) {
    throw Error(error.code(), error.details(),
                "line " + std::to_string(lines.number()) + ": " + error.what());
  }
}

}  // namespace

std::optional<Color> parse_color(std::string_view text) {
  if (text.starts_with('#')) text.remove_prefix(1);
  if (text.size() != 3 && text.size() != 6) return std::nullopt;
  std::uint32_t value = 0;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, value, 16).ptr != end) return std::nullopt;
  const auto channel = [&](int place) -> std::uint8_t {
    return text.size() == 6 ? value >> (8 * place) : (value >> (4 * place) & 0xF) * 0x11;
  };
  return Color{channel(2), channel(1), channel(0)};
}

void add_color(Palette& palette, Color color) {
  if (std::find(palette.begin(), palette.end(), color) != palette.end()) return;
  if (palette.size() == 256) {
    throw Error(ErrorCode::unsupported, {ErrorReason::too_many_colors},
                "there are more than the 256 colours that a palette holds");
  }
  palette.push_back(color);
}

Palette parse_palette_text(ByteSpan file, const std::function<void(const Error&)>& on_warning) {
  const std::string text = plain_text(file);
  Palette palette = read_any_format(Lines(text));
  // An empty palette is an error, whose message says the same.
  const auto note = palette.empty() ? std::nullopt : find_color_in_comment(Lines(text), palette);
  if (note) on_warning(*note);
  return palette;
}

}  // namespace gifsnug::io
