#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <gifsnug/io.hpp>

#include "io/file/attributes.hpp"
#include "io/file/descriptor.hpp"

namespace gifsnug::io {
namespace {

namespace fs = std::filesystem;

/// Linux gives up on a chain of links at the same length.
constexpr int max_links = 40;
/// Names hold the process and the time, so even a second try is rare.
constexpr int max_name_tries = 100;
constexpr mode_t new_file_mode = 0666;

/// Where a chain of symbolic links ends, whether or not a file is there. Nothing if it leads
/// through /proc, as /dev/stdout does: such a link stands for an open file, not for its name.
std::optional<fs::path> follow_links(fs::path path) {
  std::error_code error;
  for (int links = 0; links < max_links; ++links) {
    const fs::path target = fs::read_symlink(path, error);
    if (error) break;
    if (fs::canonical(path.parent_path(), error).native().starts_with("/proc/"))
      return std::nullopt;
    path = path.parent_path() / target;
  }
  return path;
}

}  // namespace

struct OutputFile::State {
  ~State() {
    if (!temporary.empty() && !committed) unlink(temporary.c_str());
  }

  [[nodiscard]] Error about_this(const Error& error) const {
    return named(given, given == "-" ? "standard output" : given.string(), error);
  }

  /// Reports errno. Bytes may be missing from now on, so the file can no longer be committed.
  [[noreturn]] void fail(const char* what, ErrorReason reason = ErrorReason::none) {
    const int code = errno;
    file.close();
    throw about_this(system_failure(what, code, reason));
  }

  void open_path(const fs::path& path) {
    struct stat old {};
    const bool exists = stat(path.c_str(), &old) == 0;
    if (!exists && (errno != ENOENT || !path.has_filename())) fail("cannot write");
    const std::optional<fs::path> end = follow_links(path);
    if (!end || (exists && !S_ISREG(old.st_mode))) {
      const int position = S_ISREG(old.st_mode) ? O_APPEND : 0;
      file = Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY | position));
      if (!file) fail("cannot write");
      return;
    }
    target = *end;
    // A rename asks only the folder, and would replace a file that its owner has protected.
    if (exists && faccessat(AT_FDCWD, target.c_str(), W_OK, AT_EACCESS) != 0) fail("cannot write");
    create_temporary(exists ? S_IRUSR | S_IWUSR : new_file_mode);
    if (exists && !copy_attributes(target, old, file))
      fail("cannot keep its permissions and attributes", ErrorReason::attributes);
  }

  /// The name does not hold the target's, which may be as long as a name can be.
  void create_temporary(mode_t mode) {
    for (int tries = 0; tries < max_name_tries; ++tries) {
      const auto time = std::chrono::steady_clock::now().time_since_epoch().count() + tries;
      fs::path path = target.parent_path() / (".gifsnug-" + std::to_string(getpid()) + "-" +
                                              std::to_string(time) + ".tmp");
      file = Descriptor(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
      if (file) {
        temporary = std::move(path);
        return;
      }
      if (errno != EEXIST) break;
    }
    if (errno == ENOENT)
      fail("cannot write, because its folder is missing", ErrorReason::missing_folder);
    fail("cannot create a file in its folder");
  }

  /// After a crash, the rename may have reached the disk and the bytes not, which would lose the
  /// old file. A new file has nothing to lose, and is spared the wait.
  void sync_if_replacing() {
    if (temporary.empty() || access(target.c_str(), F_OK) != 0) return;
    while (fsync(file.get()) != 0) {
      // Some file systems have no way to sync.
      if (errno == EINVAL || errno == ENOTSUP || errno == ENOSYS) return;
      if (errno != EINTR) fail("cannot write");
    }
  }

  void require_open() const {
    if (!file)
      throw about_this({ErrorCode::bad_option, "the file has been committed or has failed"});
  }

  fs::path given;
  fs::path target;
  fs::path temporary;
  Descriptor file;
  bool committed = false;
};

OutputFile::OutputFile(const fs::path& path) : state_(std::make_unique<State>()) {
  state_->given = path;
  if (path == "-") {
    state_->file = Descriptor(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
    if (!state_->file) state_->fail("cannot write");
  } else {
    state_->open_path(path);
  }
}

OutputFile::~OutputFile() = default;

void OutputFile::write(std::span<const std::uint8_t> bytes) {
  state_->require_open();
  if (!state_->file.write(bytes)) state_->fail("cannot write");
}

void OutputFile::commit() {
  state_->require_open();
  state_->sync_if_replacing();
  // Network file systems report a full disk only on closing.
  if (!state_->file.close()) state_->fail("cannot write");
  if (!state_->temporary.empty() &&
      rename(state_->temporary.c_str(), state_->target.c_str()) != 0) {
    state_->fail("cannot put the file in place");
  }
  state_->committed = true;
}

const fs::path& OutputFile::temporary_path() const { return state_->temporary; }

void write_file(const fs::path& path, std::span<const std::uint8_t> bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace gifsnug::io
