#include "run/destination.hpp"

#include <gifsnug/error.hpp>
#include <map>
#include <optional>
#include <set>

#include "print/console.hpp"
#include "print/failure.hpp"
#include "run/sources.hpp"
#include "system/program.hpp"

namespace gifsnug::tool {
namespace {

using FileId = system::FileStatus::Id;

/// That of a regular file, where "-" is whatever `stream` has open.
std::optional<FileId> stored_file_id(const Path& path, system::Stream stream) {
  const auto status = system::status_of(path, stream);
  if (!status || status->kind != system::FileStatus::Kind::regular) return std::nullopt;
  return status->id;
}

/// Without links and dots, as far as the path exists.
Path resolved(const Path& path) {
  std::error_code error;
  const Path whole = std::filesystem::absolute(path, error);
  const Path plain = std::filesystem::weakly_canonical(whole, error);
  return error ? whole.lexically_normal() : plain;
}

}  // namespace

Flag output_flag(const char* help, Path& file) {
  return file_flag("--output", help, file).with_short_name("-o");
}

Flag out_dir_flag(const char* help, Destination& destination) {
  return folder_flag("--out-dir", help, destination.folder);
}

Flag force_flag(Destination& destination) {
  return switch_flag("--force",
                     "Replace files whose names gifsnug chose, and pictures of another format",
                     destination.force);
}

std::string base_name(const Path& input) {
  std::error_code unknown;
  if (!std::filesystem::is_directory(input, unknown)) return input.stem().string();
  return resolved(input).filename().string();
}

void refuse_shared_outputs(const std::vector<Job>& jobs) {
  std::map<Path, const Job*> owners;
  for (const Job& job : jobs) {
    const auto [owner, is_new] = owners.emplace(resolved(job.output), &job);
    if (is_new) continue;
    throw UsageError(inputs_name(owner->second->inputs) + " and " + inputs_name(job.inputs) +
                     " would both be written to " + job.output.string() +
                     "; rename one, or run them separately");
  }
}

void refuse_clashes(const std::vector<Job>& jobs, const Path& palette, const std::string& advice) {
  std::map<FileId, const Job*> outputs;
  for (const Job& job : jobs) {
    if (const auto id = stored_file_id(job.output, system::Stream::output))
      outputs.emplace(*id, &job);
  }
  const auto refuse_if_output = [&outputs](const Path& input, const std::string& rest) {
    const auto id = stored_file_id(input, system::Stream::input);
    if (!id || !outputs.contains(*id)) return;
    throw UsageError(output_name(outputs.at(*id)->output) + ": the output is also an input" + rest);
  };
  refuse_if_output(palette, "; name another");
  std::set<Path> inputs;
  for (const Job& job : jobs) inputs.insert(job.inputs.begin(), job.inputs.end());
  for (const Path& input : inputs) {
    refuse_if_output(input, "; " + advice);
    for (const Path& frame : files_of(input)) {
      refuse_if_output(frame, ", as a frame of its folder; remove it, or write elsewhere");
    }
  }
  refuse_shared_outputs(jobs);
}

bool is_stdout(const Path& output) { return output == "-" || output == "/dev/stdout"; }

void claim_stdout(const Path& output, Console& console) {
  if (!is_stdout(output)) return;
  if (system::is_terminal(system::Stream::output)) {
    throw UsageError("standard output is a terminal; redirect it, or name a file with -o");
  }
  console.keep_stdout_free();
}

OutputFolder::OutputFolder(const Path& folder) {
  if (folder.empty()) return;
  std::error_code error;
  for (Path part = resolved(folder); part.has_relative_path(); part = part.parent_path()) {
    if (std::filesystem::symlink_status(part, error).type() !=
        std::filesystem::file_type::not_found)
      break;
    missing_.push_back(part);
  }
  std::filesystem::create_directories(folder, error);
  if (!error) return;
  remove_if_empty();
  throw Error(ErrorCode::io,
              {.system_error = error.default_error_condition().value(), .path = folder.string()},
              folder.string() + ": cannot make the folder: " + error.message());
}

void OutputFolder::remove_if_empty() const {
  std::error_code not_empty;
  for (const Path& part : missing_) {
    if (std::filesystem::is_directory(part, not_empty)) std::filesystem::remove(part, not_empty);
  }
}

std::string output_name(const Path& output) {
  return output == "-" ? "standard output" : output.string();
}

}  // namespace gifsnug::tool
