#include "print/variant_rows.hpp"

#include <algorithm>
#include <array>

#include "print/encode_summary.hpp"
#include "run/destination.hpp"
#include "system/file.hpp"

namespace gifsnug::tool {
namespace {

/// Whether a flag of `compare` is one that `encode` needs in order to make the same file.
bool carries_over(const GivenFlag& flag) {
  constexpr std::array<std::string_view, 9> of_compare_alone = {
      "--lossy", "--quality", "--html",  "--out-dir", "--force",
      "--each",  "--json",    "--quiet", "--threads"};
  return std::count(of_compare_alone.begin(), of_compare_alone.end(), flag.name) == 0;
}

std::string path_word(const Path& path) {
  const bool looks_like_flag = path != "-" && path.string().starts_with('-');
  return shell_word(looks_like_flag ? "./" + path.string() : path.string());
}

}  // namespace

std::string Variant::label() const {
  if (lossy) return "lossy " + shortest(*lossy);
  return quality ? "quality " + shortest(*quality) : "exact";
}

Path Variant::file_name(const Path& input) const {
  return system::path_of((input == "-" ? "stdin" : base_name(input)) + "." +
                         join(split(label(), ' '), "-") + ".gif");
}

std::string ComparedRow::remark() const {
  const EncodeReport& report = gif.report;
  if (variant.lossy && report.uncovered_pixels != 0) {
    return variant.label() + ": " + uncovered_text(report, *variant.lossy);
  }
  if (variant.lossy || variant.quality || report.worst_distance == 0) return "";
  return "exact: the source has more colours than the palette, so this row has an error too";
}

std::string encode_command_line(const Paths& inputs, const Variant& variant,
                                const std::vector<GivenFlag>& compare_flags) {
  std::vector<std::string> words = {"gifsnug", "encode"};
  for (const Path& input : inputs) words.push_back(path_word(input));
  words.insert(words.end(), {"-o", path_word(variant.file_name(inputs.front()))});
  if (variant.lossy || variant.quality) words.push_back("--" + variant.label());
  for (const GivenFlag& flag : compare_flags) {
    if (!carries_over(flag)) continue;
    words.push_back(flag.name);
    if (!flag.value.empty()) words.push_back(shell_word(flag.value));
  }
  return join(words, " ");
}

std::vector<TableRow> comparison_table(const std::vector<ComparedRow>& rows) {
  std::vector<TableRow> table = {
      {"setting", "bytes", "saving", "worst pixel", "PSNR", "SSIMULACRA 2", "time"}};
  for (const ComparedRow& row : rows) {
    const EncodeReport& report = row.gif.report;
    table.push_back({row.variant.label(), grouped(report.bytes),
                     &row == rows.data() ? "-" : fixed(row.saving, 1) + "%",
                     fixed(report.worst_distance, 1), psnr_text(report.psnr),
                     score_text(row.ssimulacra2), fixed(row.seconds, 2) + " s"});
  }
  return table;
}

std::vector<std::string> comparison_lines(const std::vector<ComparedRow>& rows) {
  std::vector<std::string> lines = table_lines(comparison_table(rows));
  for (const ComparedRow& row : rows) {
    if (const std::string remark = row.remark(); !remark.empty()) lines.push_back("* " + remark);
  }
  return lines;
}

Json row_json(const ComparedRow& row) {
  return Json::object({{"setting", row.variant.label()}, {"lossy", row.variant.lossy}})
      .add(report_json(row.gif.report))
      .add(Json::object({{"ssimulacra2", row.ssimulacra2},
                         {"saving_percent", row.saving},
                         {"time_ms", 1000 * row.seconds},
                         {"command", row.command}}));
}

}  // namespace gifsnug::tool
