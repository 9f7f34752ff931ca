// All that the tool prints. Text passes through printable(), so that no name or comment can
// send commands to the terminal.
#pragma once

#include <chrono>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "print/json.hpp"
#include "system/file.hpp"

namespace gifsnug::tool {

/// Once it is set up, any thread may print.
class Console {
 public:
  void use_json() { json_ = true; }
  void be_quiet() { quiet_ = true; }
  /// For when a picture goes to standard output: results then go to standard error.
  void keep_stdout_free() { results_ = Stream::error; }

  /// Lines of results; left out under --json and --quiet.
  void result(const std::vector<std::string>& lines);
  /// The one document of results; printed only under --json.
  void json(const Json& document);
  /// Our own text, unescaped and whatever the flags.
  void help(const std::string& text);

  /// Each is said only once, however many passes meet it, and not under --quiet.
  void note(const std::string& message);
  void warning(const std::string& message);
  void error(const std::string& message);

  /// Draws a bar, or only the label if the share done is unknown. It shows only on a terminal,
  /// and only once the work has taken a noticeable time.
  void progress(std::optional<double> share_done, const std::string& label);

  /// Removes the bar. Returns false if results could not be written.
  bool finish();

 private:
  using Stream = system::Stream;
  using Clock = std::chrono::steady_clock;

  void remark(const std::string& message);
  void write(Stream stream, const std::string& text);

  bool json_ = false;
  bool quiet_ = false;
  Stream results_ = Stream::output;

  std::mutex mutex_;
  std::set<std::string> remarks_;
  int stdout_errno_ = 0;
  bool bar_on_show_ = false;
  Clock::time_point last_drawn_ = Clock::now();
};

}  // namespace gifsnug::tool
