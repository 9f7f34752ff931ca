#include "run/safe_output.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <mutex>
#include <set>
#include <thread>

namespace gifsnug::tool {
namespace {

struct Temporaries {
  /// Held while a temporary file is made or removed, so that `paths` misses none.
  std::mutex mutex;
  std::set<Path> paths;
};

/// Never destroyed: a signal may come while the program exits.
Temporaries& temporaries() {
  static auto* const all = new Temporaries;
  return *all;
}

/// The library's children die with this process, but only just after it, and a container may have
/// nobody to reap them then.
void end_children() {
  namespace fs = std::filesystem;
  std::error_code unknown;
  for (fs::directory_iterator entry("/proc", unknown), end; entry != end;
       entry.increment(unknown)) {
    const pid_t process = std::atoi(entry->path().filename().c_str());
    // Only a child that is still running gives 0.
    if (process <= 0 || waitpid(process, nullptr, WNOHANG) != 0) continue;
    kill(-process, SIGKILL);
    kill(process, SIGKILL);
    waitpid(process, nullptr, 0);
  }
}

/// A thread of its own, unlike a handler, may take a lock; and unlike a flag, it acts while the
/// work is waiting for a pipe.
void clean_up_at(sigset_t signals) {
  int number = 0;
  if (sigwait(&signals, &number) != 0) return;
  const std::lock_guard lock(temporaries().mutex);
  for (const Path& path : temporaries().paths) unlink(path.c_str());
  end_children();
  // Dying of the signal itself lets a shell stop the script that called us.
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  std::raise(number);
}

}  // namespace

void handle_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    // What the caller ignores, as nohup does, stays ignored.
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&signals, number);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(clean_up_at, signals).detach();
}

void reserve_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // Opened the wrong way round, so that using it still fails.
    const int mode = descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY;
    if (fcntl(descriptor, F_GETFD) == -1) open("/dev/null", mode);
  }
}

SafeOutput::SafeOutput(const Path& path) {
  std::unique_lock lock(temporaries().mutex, std::defer_lock);
  // Opening a named pipe waits for its reader, and must not hold up a signal meanwhile.
  std::error_code unknown;
  if (!std::filesystem::is_fifo(path, unknown)) lock.lock();
  temporary_ = file_.emplace(path).temporary_path();
  if (!lock) lock.lock();
  if (!temporary_.empty()) temporaries().paths.insert(temporary_);
}

SafeOutput::~SafeOutput() {
  const std::lock_guard lock(temporaries().mutex);
  file_.reset();
  temporaries().paths.erase(temporary_);
}

}  // namespace gifsnug::tool
