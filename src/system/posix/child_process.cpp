#include "system/child_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <future>
#include <sstream>
#include <thread>

#include "system/posix/descriptor.hpp"

namespace gifsnug::system {
namespace {

/// The most that Linux grants by default. The child then works ahead by about a small frame.
constexpr int output_pipe_bytes = 1 << 20;
/// As a shell's, for a program that cannot be run.
constexpr int exec_failed = 127;

/// Standard input, output and error.
using ChildEnds = std::array<File, 3>;

[[noreturn]] void fail_to_start(int code) { throw failure("cannot start ffmpeg", code); }

/// A copy whose number is above those that the child's ends are moved to.
File raised(const File& file) {
  File copy(fcntl(descriptor_of(file), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  if (!copy) fail_to_start(errno);
  return copy;
}

/// Returns the end to write to.
File open_pipe(File& read_end) {
  std::array<int, 2> ends{};
#ifdef __linux__
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_start(errno);
#else
  if (pipe(ends.data()) != 0) fail_to_start(errno);
  fcntl(ends[0], F_SETFD, FD_CLOEXEC);
#endif
  read_end = File(ends[0]);
  return raised(File(ends[1]));
}

/// Runs between fork() and exec, where only async-signal-safe calls are allowed.
[[noreturn]] void become(char* const* command, const ChildEnds& ends, pid_t parent) {
  setpgid(0, 0);
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (getppid() != parent) _exit(exec_failed);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  for (std::size_t number = 0; number < ends.size(); ++number) {
    dup2(descriptor_of(ends[number]), static_cast<int>(number));
  }
#ifndef __linux__
  // Without pipe2(), the pipe of another thread's child may have been inherited, and would never
  // reach its end. Descriptors are given out from the lowest, so a few thousand cover them.
  constexpr int most_descriptors = 4096;
  for (int other = STDERR_FILENO + 1; other < most_descriptors; ++other) close(other);
  // Opening /dev/fd/0 shares the position there, which the last child has left at the end.
  lseek(STDIN_FILENO, 0, SEEK_SET);
#endif
  execv(command[0], command);
  _exit(exec_failed);
}

/// Closes `pipe` at its end. Returns whether anything came.
bool read_text(const pollfd& state, File& pipe, std::string& text) {
  if (state.revents == 0) return false;
  std::array<std::uint8_t, 4096> buffer{};
  const std::int64_t count = pipe.read(buffer);
  if (count <= 0) {
    pipe.close();
    return false;
  }
  text.append(buffer.begin(), buffer.begin() + count);
  return true;
}

}  // namespace

std::optional<std::string> find_program(const std::string& name) {
  const char* const path = std::getenv("PATH");
  std::istringstream folders(path != nullptr ? path : "/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    const std::filesystem::path program = std::filesystem::path(folder) / name;
    std::error_code unknown;
    // An empty entry would mean the current folder, where the input came from.
    if (!folder.empty() && std::filesystem::is_regular_file(program, unknown) &&
        access(program.c_str(), X_OK) == 0) {
      return program.string();
    }
  }
  return std::nullopt;
}

struct ChildProcess::State {
  /// Reads what is ready on standard error. Returns whether standard output is ready.
  bool gather();

  File output;
  File message_pipe;
  std::string messages;
  /// Until it is reaped.
  pid_t child = 0;
  /// Linux ties a child to the thread that made it, so that thread lives as long as the child.
  std::thread parent;
};

std::string ChildProcess::input_url([[maybe_unused]] const File& input) {
#ifdef F_GETPATH
  // By its path, each child has a position of its own.
  std::array<char, PATH_MAX> path{};
  if (fcntl(descriptor_of(input), F_GETPATH, path.data()) == 0) {
    const std::optional<FileStatus> named = status_of(path.data());
    const std::optional<FileStatus> opened = input.status();
    if (named && opened && named->id == opened->id) return std::string("file:") + path.data();
  }
#endif
  return "file:/dev/fd/0";
}

ChildProcess::ChildProcess(const std::vector<std::string>& command, const File& input)
    : state_(std::make_unique<State>()) {
  const ChildEnds ends{raised(input), open_pipe(state_->output), open_pipe(state_->message_pipe)};
#ifdef __linux__
  fcntl(descriptor_of(state_->output), F_SETPIPE_SZ, output_pipe_bytes);
#endif
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);

  std::promise<pid_t> forked;
  std::future<pid_t> child_or_error = forked.get_future();
  try {
    state_->parent = std::thread([&, self = getpid(), forked = std::move(forked)]() mutable {
      const pid_t child = fork();
      if (child == 0) become(arguments.data(), ends, self);
      forked.set_value(child > 0 ? child : -errno);
      // It is not reaped here, so that its number stays its own for kill().
      siginfo_t ignored{};
      while (child > 0 && waitid(P_PID, child, &ignored, WEXITED | WNOWAIT) != 0 &&
             errno == EINTR) {
      }
    });
  } catch (const std::system_error& error) {
    fail_to_start(error.code().value());
  }
  state_->child = child_or_error.get();
  if (state_->child < 0) {
    state_->parent.join();
    fail_to_start(-state_->child);
  }
}

ChildProcess::~ChildProcess() {
  if (state_->child == 0) return;
  // The group holds what a wrapper script has started; a very young child has none yet.
  kill(-state_->child, SIGKILL);
  kill(state_->child, SIGKILL);
  state_->parent.join();
  waitpid(state_->child, nullptr, 0);
}

bool ChildProcess::State::gather() {
  for (int timeout_ms = -1;; timeout_ms = 0) {
    std::array<pollfd, 2> pipes{
        {{descriptor_of(output), POLLIN, 0}, {descriptor_of(message_pipe), POLLIN, 0}}};
    if (poll(pipes.data(), pipes.size(), timeout_ms) < 0) {
      if (errno == EINTR) continue;
      throw failure("cannot read from ffmpeg", errno);
    }
    if (!read_text(pipes[1], message_pipe, messages)) return pipes[0].revents != 0;
  }
}

std::size_t ChildProcess::read(std::span<std::uint8_t> buffer) {
  std::size_t filled = 0;
  while (state_->output && filled < buffer.size()) {
    if (!state_->gather()) continue;
    const std::int64_t count = state_->output.read(buffer.subspan(filled));
    if (count < 0) throw failure("cannot read from ffmpeg", errno);
    if (count == 0) state_->output.close();
    filled += count;
  }
  return filled;
}

std::string ChildProcess::take_messages() { return std::exchange(state_->messages, {}); }

std::optional<std::string> ChildProcess::wait() {
  while (state_->message_pipe) state_->gather();
  state_->parent.join();
  // It stays 0 if the program ignores SIGCHLD, and the system has reaped the child.
  int status = 0;
  waitpid(std::exchange(state_->child, 0), &status, 0);
  if (WIFSIGNALED(status)) return "it was ended by signal " + std::to_string(WTERMSIG(status));
  if (WEXITSTATUS(status) == 0) return std::nullopt;
  return "it ended with status " + std::to_string(WEXITSTATUS(status));
}

}  // namespace gifsnug::system
