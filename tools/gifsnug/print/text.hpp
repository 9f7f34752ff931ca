// Numbers, names and tables as people read them. Nothing here depends on the locale.
#pragma once

#include <cstdint>
#include <filesystem>
#include <gifsnug/frames.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/file/file_error.hpp"

namespace gifsnug::tool {

std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
/// "a, b and c", for the conjunction "and".
std::string list_text(std::vector<std::string> parts, const std::string& conjunction);

/// With control characters, and bytes that are not UTF-8, written as \xNN.
std::string printable(std::string_view text);

/// As one word of a POSIX shell.
std::string shell_word(const std::string& text);

using io::input_name;

/// "1,234,567".
std::string grouped(std::uint64_t number);
/// "1 frame", "1,200 frames".
std::string counted(std::uint64_t number, const std::string& noun);
std::string fixed(double number, int decimals);
/// With as few digits as identify it: "20", "7.5".
std::string shortest(double number);
std::string dimensions(std::uint32_t width, std::uint32_t height);
double milliseconds(Duration duration);
std::string seconds_text(Duration duration);
/// "38.2 dB", or "infinite".
std::string psnr_text(double psnr);
/// "83.4", or "-" for a picture that is too small to have one.
std::string score_text(std::optional<double> score);
/// By how many per cent `after` is smaller than `before`.
double saving_percent(std::uint64_t before, std::uint64_t after);

using TableRow = std::vector<std::string>;

/// The lines of a table whose first column is aligned left, and the others right.
std::vector<std::string> table_lines(const std::vector<TableRow>& rows);

/// Only A to Z change, whatever the locale.
std::string lower_case(std::string text);

}  // namespace gifsnug::tool
