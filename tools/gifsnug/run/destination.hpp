// Where each output goes, and the rules that keep outputs from clashing with inputs or each other.
#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace gifsnug::tool {

/// One result: the files that it is made from, and where it goes.
struct Job {
  Paths inputs{};
  Path output{};
};

struct Destination {
  Path file{};
  Path folder{};
  bool force = false;
};

Flag output_flag(const char* help, Path& file);
Flag out_dir_flag(const char* help, Destination& destination);
Flag force_flag(Destination& destination);

/// "photo" for "a/photo.png", and "frames" for the folder "a/frames/".
std::string base_name(const Path& input);

/// Throws UsageError if two jobs have one output, or if an output is an input, a frame in an input
/// folder, or `palette`. `advice` ends the message about an input.
void refuse_clashes(const std::vector<Job>& jobs, const Path& palette, const std::string& advice);

/// Throws UsageError if two jobs have one output.
void refuse_shared_outputs(const std::vector<Job>& jobs);

bool is_stdout(const Path& output);

/// If `output` is standard output, keeps results off it, and refuses it if it is a terminal.
void claim_stdout(const Path& output, Console& console);

/// Makes a folder with its parents, and in the end removes those that it made if they are still
/// empty. An empty path is the current folder.
class OutputFolder {
 public:
  explicit OutputFolder(const Path& folder);
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;
  ~OutputFolder() { remove_if_empty(); }

 private:
  void remove_if_empty() const;

  /// Those that did not exist before, the innermost first.
  Paths missing_;
};

std::string output_name(const Path& output);

}  // namespace gifsnug::tool
