#include "print/console.hpp"

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include "print/text.hpp"
#include "system/program.hpp"

namespace gifsnug::tool {
namespace {

/// Often enough to look alive, and so long that quick work shows no bar at all.
constexpr std::chrono::milliseconds redraw_interval{150};
constexpr std::size_t bar_cells = 24;
constexpr const char* erase_line = "\r\x1b[K";

std::string bar(double share) {
  share = std::clamp(share, 0.0, 1.0);
  std::string cells(static_cast<std::size_t>(share * bar_cells), '#');
  cells.resize(bar_cells, '-');
  return "[" + cells + "] " + fixed(100 * share, 0) + "%  ";
}

}  // namespace

void Console::result(const std::vector<std::string>& lines) {
  if (json_ || quiet_) return;
  std::string text;
  for (const std::string& line : lines) text += printable(line) + "\n";
  const std::lock_guard lock(mutex_);
  write(results_, text);
}

void Console::json(const Json& document) {
  if (!json_) return;
  const std::lock_guard lock(mutex_);
  write(results_, document.text() + "\n");
}

void Console::help(const std::string& text) {
  const std::lock_guard lock(mutex_);
  write(results_, text);
}

void Console::note(const std::string& message) { remark("note: " + message); }
void Console::warning(const std::string& message) { remark("warning: " + message); }

void Console::remark(const std::string& message) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  if (remarks_.insert(message).second)
    write(Stream::error, "gifsnug: " + printable(message) + "\n");
}

void Console::error(const std::string& message) {
  const std::lock_guard lock(mutex_);
  write(Stream::error, "gifsnug: " + printable(message) + "\n");
}

void Console::progress(std::optional<double> share_done, const std::string& label) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (now - last_drawn_ < redraw_interval) return;
  last_drawn_ = now;
  const std::size_t columns = system::terminal_columns();
  if (columns == 0) return;
  // A line that wrapped could not be erased.
  const std::string line = ((share_done ? bar(*share_done) : "") + label).substr(0, columns - 1);
  write(Stream::error, printable(line));
  bar_on_show_ = true;
}

bool Console::finish() {
  // A reader that has seen enough, such as head, needs no message.
  if (stdout_errno_ != 0 && stdout_errno_ != EPIPE) {
    error("standard output: " + std::generic_category().message(stdout_errno_));
  }
  const std::lock_guard lock(mutex_);
  write(Stream::error, "");
  return stdout_errno_ == 0;
}

void Console::write(Stream stream, const std::string& text) {
  if (std::exchange(bar_on_show_, false)) system::write_text(Stream::error, erase_line);
  if (!system::write_text(stream, text) && stream == Stream::output) stdout_errno_ = errno;
}

}  // namespace gifsnug::tool
