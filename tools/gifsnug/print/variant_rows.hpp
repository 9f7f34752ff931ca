// One source encoded in several ways: the rows that `compare` prints and draws.
#pragma once

#include <gifsnug/encode.hpp>
#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "print/json.hpp"
#include "print/text.hpp"

namespace gifsnug::tool {

/// One way to encode: exact, or with a bound, or with a quality.
struct Variant {
  std::optional<double> lossy{};
  std::optional<double> quality{};

  /// "exact", "lossy 16" or "quality 70".
  [[nodiscard]] std::string label() const;
  /// "photo.lossy-16.gif".
  [[nodiscard]] Path file_name(const Path& input) const;
};

struct ComparedRow {
  Variant variant{};
  EncodedGif gif{};
  double seconds = 0;
  /// In per cent of the exact row's size.
  double saving = 0;
  /// The command line that makes the same bytes.
  std::string command{};
  std::optional<double> ssimulacra2{};

  /// Why the worst pixel is further off than the label suggests, or nothing.
  [[nodiscard]] std::string remark() const;
};

/// The `encode` command for a variant of `inputs`, under the other flags of a `compare`.
std::string encode_command_line(const Paths& inputs, const Variant& variant,
                                const std::vector<GivenFlag>& compare_flags);

/// With its heading.
std::vector<TableRow> comparison_table(const std::vector<ComparedRow>& rows);
/// The table, then the rows' remarks.
std::vector<std::string> comparison_lines(const std::vector<ComparedRow>& rows);
Json row_json(const ComparedRow& row);

}  // namespace gifsnug::tool
