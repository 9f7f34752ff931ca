#include "io/file/descriptor.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <system_error>

namespace gifsnug::io {
namespace {

/// Another process may have left a shared pipe or terminal in non-blocking mode.
template <class Call>
std::int64_t retry(int fd, short event, const Call& call) {
  for (;;) {
    const std::int64_t result = call();
    if (result >= 0 || (errno != EINTR && errno != EAGAIN)) return result;
    if (errno == EAGAIN) {
      pollfd waiting{fd, event, 0};
      poll(&waiting, 1, -1);
    }
  }
}

/// Discards the signals that a failed write sends to this thread, which would end the process.
/// Their handlers belong to the program, so the library may only mask them.
class QuietWrites {
 public:
  QuietWrites() {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &signals, &before_);
  }
  QuietWrites(const QuietWrites&) = delete;
  QuietWrites& operator=(const QuietWrites&) = delete;
  ~QuietWrites() {
    const int code = errno;
    discard(SIGPIPE);
    discard(SIGXFSZ);
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
    errno = code;
  }

 private:
  void discard(int signal) const {
    sigset_t set;
    if (sigismember(&before_, signal) || sigpending(&set) != 0 || !sigismember(&set, signal))
      return;
    sigemptyset(&set);
    sigaddset(&set, signal);
    sigwait(&set, &signal);
  }

  sigset_t before_{};
};

}  // namespace

std::int64_t Descriptor::read(std::span<std::uint8_t> buffer) const {
  return retry(fd_, POLLIN, [&] { return ::read(fd_, buffer.data(), buffer.size()); });
}

std::int64_t Descriptor::read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const {
  return retry(fd_, POLLIN, [&] {
    return pread(fd_, buffer.data(), buffer.size(), static_cast<off_t>(offset));
  });
}

bool Descriptor::write(std::span<const std::uint8_t> bytes) const {
  const QuietWrites quiet;
  while (!bytes.empty()) {
    const auto count =
        retry(fd_, POLLOUT, [&] { return ::write(fd_, bytes.data(), bytes.size()); });
    if (count < 0) return false;
    bytes = bytes.subspan(count);
  }
  return true;
}

bool Descriptor::close() { return fd_ < 0 || ::close(std::exchange(fd_, -1)) == 0; }

}  // namespace gifsnug::io
