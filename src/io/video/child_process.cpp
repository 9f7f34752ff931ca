#include "io/video/child_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <future>
#include <sstream>

namespace gifsnug::io {
namespace {

/// The most that Linux grants by default. The child then works ahead by about a small frame.
constexpr int output_pipe_bytes = 1 << 20;
/// As a shell's, for a program that cannot be run.
constexpr int exec_failed = 127;

/// Standard input, output and error.
using ChildEnds = std::array<Descriptor, 3>;

[[noreturn]] void fail_to_start(int code) { throw system_failure("cannot start ffmpeg", code); }

/// A copy whose number is above those that the child's ends are moved to.
Descriptor raised(const Descriptor& descriptor) {
  Descriptor copy(fcntl(descriptor.get(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  if (!copy) fail_to_start(errno);
  return copy;
}

/// Returns the end to write to.
Descriptor open_pipe(Descriptor& read_end) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_start(errno);
  read_end = Descriptor(ends[0]);
  return raised(Descriptor(ends[1]));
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
    dup2(ends[number].get(), static_cast<int>(number));
  }
  execv(command[0], command);
  _exit(exec_failed);
}

/// Closes `pipe` at its end. Returns whether anything came.
bool read_text(const pollfd& state, Descriptor& pipe, std::string& text) {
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

std::string ChildProcess::input_name(const Descriptor& /*input*/) { return "/dev/fd/0"; }

ChildProcess::ChildProcess(const std::vector<std::string>& command, const Descriptor& input) {
  const ChildEnds ends{raised(input), open_pipe(output_), open_pipe(message_pipe_)};
#ifdef __linux__
  fcntl(output_.get(), F_SETPIPE_SZ, output_pipe_bytes);
#endif
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);

  std::promise<pid_t> forked;
  std::future<pid_t> child_or_error = forked.get_future();
  try {
    parent_ = std::thread([&, self = getpid(), forked = std::move(forked)]() mutable {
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
  child_ = child_or_error.get();
  if (child_ < 0) {
    parent_.join();
    fail_to_start(-child_);
  }
}

ChildProcess::~ChildProcess() {
  if (child_ == 0) return;
  // The group holds what a wrapper script has started; a very young child has none yet.
  kill(-child_, SIGKILL);
  kill(child_, SIGKILL);
  parent_.join();
  waitpid(child_, nullptr, 0);
}

bool ChildProcess::gather(int timeout_ms) {
  for (;; timeout_ms = 0) {
    std::array<pollfd, 2> pipes{{{output_.get(), POLLIN, 0}, {message_pipe_.get(), POLLIN, 0}}};
    if (poll(pipes.data(), pipes.size(), timeout_ms) < 0) {
      if (errno == EINTR) continue;
      throw system_failure("cannot read from ffmpeg", errno);
    }
    if (!read_text(pipes[1], message_pipe_, messages_)) return pipes[0].revents != 0;
  }
}

std::size_t ChildProcess::read(std::span<std::uint8_t> buffer) {
  std::size_t filled = 0;
  while (output_ && filled < buffer.size()) {
    if (!gather(-1)) continue;
    const std::int64_t count = output_.read(buffer.subspan(filled));
    if (count < 0) throw system_failure("cannot read from ffmpeg", errno);
    if (count == 0) output_.close();
    filled += count;
  }
  return filled;
}

std::optional<std::string> ChildProcess::wait() {
  while (message_pipe_) gather(-1);
  parent_.join();
  // It stays 0 if the program ignores SIGCHLD, and the system has reaped the child.
  int status = 0;
  waitpid(std::exchange(child_, 0), &status, 0);
  if (WIFSIGNALED(status)) return "it was ended by signal " + std::to_string(WTERMSIG(status));
  if (WEXITSTATUS(status) == 0) return std::nullopt;
  return "it ended with status " + std::to_string(WEXITSTATUS(status));
}

}  // namespace gifsnug::io
