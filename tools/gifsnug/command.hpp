// What a command is: its help, its flags, and the function that does its work.
#pragma once

#include <filesystem>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace gifsnug::tool {

class Console;

using Path = std::filesystem::path;
using Paths = std::vector<Path>;

inline constexpr int exit_done = 0;
inline constexpr int exit_failed = 1;
inline constexpr int exit_usage = 2;

/// The command line is wrong, whatever the files hold.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Flag {
  /// With its dashes.
  std::string name;
  /// What the help calls the value; empty if the flag takes none.
  std::string value_name;
  std::string help;
  /// Stores the value, or throws a UsageError that says what was expected.
  std::function<void(const std::string&)> apply;
  std::string short_name{};
};

struct FlagGroup {
  std::string title;
  std::vector<Flag> flags;
};

struct GivenFlag {
  std::string name;
  /// Empty if the flag takes none.
  std::string value;
};

/// What every command is given, once its own flags have been applied.
struct Invocation {
  Console& console;
  /// At least one.
  Paths inputs{};
  /// 0 for one per core.
  int threads = 0;
  std::vector<GivenFlag> flags{};
};

struct Command {
  std::string name;
  std::string summary;
  /// What follows the name on the usage line.
  std::string usage;
  std::string details;
  std::vector<std::string> examples;
  /// Without the flags that all commands have.
  std::vector<FlagGroup> groups;
  /// Returns the exit status. What it throws is reported.
  std::function<int(const Invocation&)> run;
};

Command encode_command();
Command optimize_command();
Command decode_command();
Command compare_command();
Command diff_command();
Command info_command();
Command analyze_command();

}  // namespace gifsnug::tool
