#include "system/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "system/large_pages.hpp"
#include "system/posix/descriptor.hpp"

namespace gifsnug::system {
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

/// macOS refuses a read or write of 2 GB or more.
constexpr std::size_t most_bytes_per_call = 1 << 30;

std::size_t step_of(std::size_t size) { return std::min(size, most_bytes_per_call); }

FileStatus converted(const struct stat& status) {
  FileStatus::Kind kind = FileStatus::Kind::other;
  if (S_ISREG(status.st_mode)) kind = FileStatus::Kind::regular;
  if (S_ISDIR(status.st_mode)) kind = FileStatus::Kind::folder;
  return {kind, static_cast<std::uint64_t>(status.st_size), {status.st_dev, status.st_ino}};
}

}  // namespace

std::optional<FileStatus> status_of(const std::filesystem::path& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return converted(status);
}

File File::open_to_read(const std::filesystem::path& path) {
  return File(open(path.c_str(), O_RDONLY | O_CLOEXEC));
}

File File::standard(Stream stream) {
  return File(fcntl(descriptor_of(stream), F_DUPFD_CLOEXEC, 0));
}

File File::create_unnamed(const std::filesystem::path& folder) {
  std::string path = folder / "gifsnug-XXXXXX";
  File file(mkostemp(path.data(), O_CLOEXEC));
  if (file) unlink(path.c_str());
  return file;
}

std::optional<FileStatus> File::status() const {
  struct stat status {};
  if (fstat(descriptor_of(*this), &status) != 0) return std::nullopt;
  return converted(status);
}

std::uint64_t File::position() const {
  return std::max<off_t>(lseek(descriptor_of(*this), 0, SEEK_CUR), 0);
}

std::int64_t File::read(std::span<std::uint8_t> buffer) const {
  const int fd = descriptor_of(*this);
  return retry(fd, POLLIN, [&] { return ::read(fd, buffer.data(), step_of(buffer.size())); });
}

std::int64_t File::read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const {
  const int fd = descriptor_of(*this);
  return retry(fd, POLLIN, [&] {
    return pread(fd, buffer.data(), step_of(buffer.size()), static_cast<off_t>(offset));
  });
}

bool File::write(std::span<const std::uint8_t> bytes) const {
  const int fd = descriptor_of(*this);
  const QuietWrites quiet;
#ifdef F_SETNOSIGPIPE
  // macOS may send the signal to any thread, so masking it in this one is not enough.
  fcntl(fd, F_SETNOSIGPIPE, 1);
#endif
  while (!bytes.empty()) {
    const auto count =
        retry(fd, POLLOUT, [&] { return ::write(fd, bytes.data(), step_of(bytes.size())); });
    if (count < 0) return false;
    bytes = bytes.subspan(count);
  }
  return true;
}

bool File::close() { return !*this || ::close(static_cast<int>(std::exchange(handle_, -1))) == 0; }

std::filesystem::path temporary_folder() {
  const char* folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != 0 ? folder : "/tmp";
}

void advise_large_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t size) {
#if defined(__linux__) && defined(MADV_HUGEPAGE)
  constexpr std::size_t page = std::size_t{2} << 20;
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(start) % page;
  if (size >= lead + page) {
    madvise(static_cast<char*>(start) + lead, (size - lead) / page * page, MADV_HUGEPAGE);
  }
#endif
}

}  // namespace gifsnug::system
