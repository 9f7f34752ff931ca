// gifsnug compare: exact beside lossy.
#include <algorithm>
#include <chrono>
#include <memory>

#include "base/byte_sink.hpp"
#include "base/ranges.hpp"
#include "flags/values.hpp"
#include "print/console.hpp"
#include "print/encode_summary.hpp"
#include "print/failure.hpp"
#include "print/html_report/html_report.hpp"
#include "print/variant_rows.hpp"
#include "run/batch.hpp"
#include "run/conversion.hpp"
#include "run/output.hpp"
#include "run/sources.hpp"

namespace gifsnug::tool {
namespace {

struct CompareRequest {
  Settings settings{};
  Destination destination{};
  std::vector<double> bounds{};
  std::vector<double> qualities{};
  Path html{};
  bool each = false;
};

/// The size of each variant, for one input.
using Sizes = std::vector<std::uint64_t>;

std::vector<double> without_repeats(const std::vector<double>& values) {
  std::vector<double> kept;
  for (const double value : values) {
    if (std::count(kept.begin(), kept.end(), value) == 0) kept.push_back(value);
  }
  return kept;
}

std::vector<Variant> variants_of(const CompareRequest& request) {
  std::vector<double> bounds = request.bounds;
  std::vector<double> qualities = request.qualities;
  if (bounds.empty() && qualities.empty()) {
    // Each from hard to see, through a fair trade, to plainly visible.
    bounds = {8, 16, 32};
    qualities = {90, 70, 50};
  }
  std::vector<Variant> variants(1);
  for (const double bound : without_repeats(bounds)) variants.push_back({.lossy = bound});
  for (const double quality : without_repeats(qualities)) {
    variants.push_back({.quality = quality});
  }
  return variants;
}

std::optional<double> score_against(FrameSource& source, const Bytes& gif,
                                    const AlphaOptions& alpha) {
  Decoder decoder(gif, {.limits = no_limits});
  return ssimulacra2(source, decoder, {.alpha = alpha, .times_a_as_gif = true});
}

class Comparer {
 public:
  Comparer(const CompareRequest& request, const Invocation& call)
      : request_(request), call_(call), variants_(variants_of(request)) {}

  void check_outputs(const std::vector<Job>& jobs) const {
    std::vector<Job> outputs;
    for (const Job& job : jobs) {
      for (const Path& gif : kept_gifs(job)) outputs.push_back({job.inputs, gif});
    }
    if (!request_.html.empty()) outputs.push_back({call_.inputs, request_.html});
    refuse_clashes(outputs, request_.settings.palette_file, "choose another name or folder");
  }

  /// Prints the table, unless there is a row for each file to come. `sizes` is set on success.
  Outcome compare(const Task& task, Sizes& sizes) const {
    const Paths& inputs = task.job.inputs;
    std::vector<OutputGuard> kept;
    for (const Path& gif : kept_gifs(task.job))
      kept.emplace_back(gif, gif_format, request_.destination);
    const FrameSourceFactory open = opener(inputs, request_.settings, /*several_passes=*/true);
    // Opened first, so that a wrong folder shows before the long wait.
    std::optional<Output> html;
    if (!request_.html.empty()) {
      html.emplace(OutputGuard(request_.html, html_format,
                               {.file = request_.html, .force = request_.destination.force}));
    }
    const std::vector<ComparedRow> rows = encode_variants(task, open);

    if (html) {
      const std::string page =
          html_report(inputs_name(inputs), inputs.front(), rows, *edited(open(), request_.settings),
                      request_.settings.encode.alpha);
      html->write(Bytes(page.begin(), page.end()));
      html->commit();
    }
    std::vector<Json> json;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      json.push_back(row_json(rows[i]));
      if (kept.empty()) continue;
      write_output(kept[i], rows[i].gif.bytes);
      json.back().add(Json::object({{"output", kept[i].path().string()}}));
    }
    for (const ComparedRow& row : rows) sizes.push_back(row.gif.bytes.size());
    return {request_.each ? std::vector<std::string>{} : comparison_lines(rows),
            Json::object({{"rows", Json::array(json)}})};
  }

  /// Prints a row for each job that has sizes, and their total. Returns the total.
  [[nodiscard]] Json summarize(const std::vector<Job>& jobs, const std::vector<Sizes>& all) const {
    std::vector<TableRow> table = {{"file"}};
    for (const Variant& variant : variants_) {
      table[0].push_back(variant.label());
      if (&variant != variants_.data()) table[0].emplace_back("saving");
    }
    Sizes total(variants_.size());
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      if (all[job].empty()) continue;
      table.push_back(sizes_row(inputs_name(jobs[job].inputs), all[job]));
      for (std::size_t i = 0; i < total.size(); ++i) total[i] += all[job][i];
    }
    if (table.size() > 1) {
      table.push_back(sizes_row("total", total));
      call_.console.result(table_lines(table));
    }
    std::vector<Json> json;
    for (std::size_t i = 0; i < total.size(); ++i) {
      json.push_back(Json::object({{"setting", variants_[i].label()},
                                   {"bytes", total[i]},
                                   {"saving_percent", saving_percent(total[0], total[i])}}));
    }
    return Json::object({{"total", Json::array(json)}});
  }

 private:
  static TableRow sizes_row(const std::string& name, const Sizes& sizes) {
    TableRow row = {name, grouped(sizes[0])};
    for (std::size_t i = 1; i < sizes.size(); ++i) {
      row.insert(row.end(),
                 {grouped(sizes[i]), fixed(saving_percent(sizes[0], sizes[i]), 1) + "%"});
    }
    return row;
  }

  [[nodiscard]] Paths kept_gifs(const Job& job) const {
    Paths gifs;
    if (request_.destination.folder.empty()) return gifs;
    for (const Variant& variant : variants_) {
      gifs.push_back(request_.destination.folder / variant.file_name(job.inputs.front()));
    }
    return gifs;
  }

  [[nodiscard]] std::vector<ComparedRow> encode_variants(const Task& task,
                                                         const FrameSourceFactory& open) const {
    using Clock = std::chrono::steady_clock;
    ConvertOptions options = convert_options(request_.settings, task);
    EncodeOptions& how = options.encode;
    std::vector<ComparedRow> rows;
    for (const Variant& variant : variants_) {
      how.lossy = variant.lossy;
      how.quality = variant.quality;
      ComparedRow& row = rows.emplace_back();
      const Clock::time_point start = Clock::now();
      const Conversion result = convert(open, append_to(row.gif.bytes), options);
      row.gif.report = result.report;
      row.seconds = std::chrono::duration<double>(Clock::now() - start).count();
      // The exact row's notes hold for all, and the table shows how each row keeps its bound.
      if (rows.size() == 1) accept(result, request_.settings, task, call_.console);
      row.ssimulacra2 = score_against(*edited(open(), request_.settings), row.gif.bytes, how.alpha);
      row.variant = variant;
      row.saving = saving_percent(rows.front().gif.bytes.size(), row.gif.bytes.size());
      row.command = encode_command_line(task.job.inputs, variant, call_.flags);
    }
    return rows;
  }

  const CompareRequest& request_;
  const Invocation& call_;
  std::vector<Variant> variants_;
};

int run(CompareRequest& request, const Invocation& call) {
  if (request.each && !request.html.empty()) {
    throw UsageError("--html shows one picture or animation, so it does not go with --each");
  }
  if (is_stdout(request.html)) call.console.keep_stdout_free();
  const std::vector<Job> jobs =
      request.each ? job_for_each_picture(call.inputs) : std::vector<Job>{{call.inputs}};
  const Comparer comparer(request, call);
  comparer.check_outputs(jobs);
  prepare(request.settings, call);
  if (!request.bounds.empty() && request.qualities.empty()) {
    note_large_bound(*std::max_element(request.bounds.begin(), request.bounds.end()), call.console);
  }
  const OutputFolder folder(request.destination.folder);

  std::vector<Sizes> sizes(jobs.size());
  BatchResult batch = run_batch(
      call, jobs, [&](const Task& task) { return comparer.compare(task, sizes[task.index]); });
  if (request.each) batch.json.add(comparer.summarize(jobs, sizes));
  call.console.json(batch.json);
  return batch.status;
}

Flag list_flag(const char* name, const char* value_name, const char* help,
               std::vector<double>& list, const Quantity& quantity) {
  return {name, literal(value_name), help,
          [&list, quantity](const std::string& text) { list = quantity.parse_list(text); }};
}

}  // namespace

Command compare_command() {
  const auto request = std::make_shared<CompareRequest>();
  Settings& settings = request->settings;
  const FlagGroup rows = {
      "Rows",
      {list_flag("--lossy", "T[,T...]", "A row for each bound (default 8,16,32 without --quality)",
                 request->bounds, bound_quantity()),
       list_flag("--quality", "Q[,Q...]",
                 "A row for each quality (default 90,70,50 without --lossy)", request->qualities,
                 quality_quantity()),
       switch_flag("--each", "Take each picture by itself: a row for each file, and a total",
                   request->each)}};
  const FlagGroup output = {
      "Output",
      {file_flag("--html", "Write a page that shows each result beside the source", request->html)
           .with_manual_note("It is one file, and works offline."),
       out_dir_flag("Keep the GIFs in this folder", request->destination),
       force_flag(request->destination)}};
  return {"compare",
          "Show what each setting saves, and what it costs",
          "INPUT... [--lossy 8,16,32] [--quality 90,70] [OPTIONS]",
          "It prints bytes, saving, worst pixel, PSNR, SSIMULACRA 2 and time. The first row is "
          "exact LZW, and "
          "savings are measured against it. SSIMULACRA 2 tells best how a row looks: 100 is the "
          "same, 70 good and 50 fair. Several inputs, or a folder, are the frames of one "
          "animation unless --each is given.",
          {"gifsnug compare photo.png --html report.html",
           "gifsnug compare clip.gif --lossy 12,24 --quality 90,70,50 --out-dir tries",
           "gifsnug compare photos/ --each --quality 70"},
          {rows, output, coding_flags(settings), color_flags(settings), alpha_flags(settings),
           shape_flags(settings), reading_flags(settings)},
          [request](const Invocation& call) { return run(*request, call); }};
}

}  // namespace gifsnug::tool
