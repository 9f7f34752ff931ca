#include "system/program.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "system/posix/descriptor.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace gifsnug::system {
namespace {

/// Puts the start of the heap on large pages, where the system offers them on request. Converting
/// one photograph otherwise spends about as long on page faults as on the picture.
void prefer_large_pages() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr int large_page = 2 << 20;
  // The most that glibc will serve from the heap in one piece. Only what is touched takes memory.
  constexpr int piece = 32 << 20;
  // One heap for all threads: they allocate seldom, and each of their own would start small again.
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, piece);
  mallopt(M_TRIM_THRESHOLD, 2 * piece);

  auto* const block = static_cast<char*>(std::malloc(piece - large_page));
  if (block == nullptr) return;
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(block) % large_page;
  madvise(block + lead, piece - 2 * large_page, MADV_HUGEPAGE);
  // The part before the first large page stays allocated for good, so that nothing lands there.
  [[maybe_unused]] static void* const volatile filler = std::realloc(block, lead + 1);
#endif
}

/// Were standard error closed, an output would get its number, and messages would land in the
/// picture.
void reserve_standard_descriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    // Opened the wrong way round, so that using it still fails.
    const int mode = descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY;
    if (fcntl(descriptor, F_GETFD) == -1) open("/dev/null", mode);
  }
}

/// The library's children die with this process, but only just after it, and a container may have
/// nobody to reap them then. Only Linux lists them.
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
void end_at(sigset_t signals) {
  int number = 0;
  if (sigwait(&signals, &number) != 0) return;
  interruption_lock().lock();
  end_children();
  // Dying of the signal itself lets a shell stop the script that called us.
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  std::raise(number);
}

void handle_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) {
    // What the caller ignores, as nohup does, stays ignored.
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler != SIG_IGN) sigaddset(&signals, number);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  try {
    std::thread(end_at, signals).detach();
  } catch (const std::system_error&) {
    // Where no thread may be started, a signal ends the program at once.
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  }
}

}  // namespace

void start_program() {
  prefer_large_pages();
  reserve_standard_descriptors();
  handle_signals();
}

std::vector<std::string> arguments(int count, char** values) {
  return {values + std::min(count, 1), values + count};
}

std::vector<std::filesystem::path> expand_wildcards(const std::filesystem::path& pattern) {
  return {pattern};
}

bool is_terminal(Stream stream) { return isatty(descriptor_of(stream)) != 0; }

std::size_t terminal_columns() {
  constexpr std::size_t usual_columns = 80;
  const char* kind = std::getenv("TERM");
  if (!is_terminal(Stream::error) || (kind != nullptr && std::string_view(kind) == "dumb"))
    return 0;
  winsize size{};
  const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col != 0;
  return known ? size.ws_col : usual_columns;
}

bool write_text(Stream stream, const std::string& text) {
  // Not through File, which needs a free descriptor: the text may say that there is none.
  std::FILE* const file = stream == Stream::output ? stdout : stderr;
  return std::fwrite(text.data(), 1, text.size(), file) == text.size() && std::fflush(file) == 0;
}

std::filesystem::path stand_in_for_pipe(const std::filesystem::path& path, const File& copy) {
  if (lseek(descriptor_of(copy), 0, SEEK_SET) != 0) return {};
  if (path != "-") return "/dev/fd/" + std::to_string(copy.handle());
  return dup2(descriptor_of(copy), STDIN_FILENO) < 0 ? "" : path;
}

}  // namespace gifsnug::system
