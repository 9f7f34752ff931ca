#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <cerrno>
#include <functional>

#include "files.hpp"
#include "io/formats/bytes.hpp"

namespace {
/// While it is set, it stands in for the system's fsync, and returns an errno or 0.
std::function<int(int)> on_sync;
/// While it is set, no file can be linked, as on systems and file systems without O_TMPFILE.
bool links_fail = false;
}  // namespace

extern "C" int linkat(int from_folder, const char* from, int to_folder, const char* to,
                      int flags) noexcept {
  errno = EPERM;
  return links_fail
             ? -1
             : static_cast<int>(syscall(SYS_linkat, from_folder, from, to_folder, to, flags));
}

extern "C" int fsync(int fd) {
  if (!on_sync) return static_cast<int>(syscall(SYS_fsync, fd));
  errno = on_sync(fd);
  return errno == 0 ? 0 : -1;
}

namespace gifsnug::test {
namespace {

void write_text(const fs::path& path, const std::string& text) {
  io::write_file(path, io::as_bytes(text));
}
std::string text_in(const fs::path& path) { return text_of(io::read_file(path)); }
int mode_of(const fs::path& path) { return static_cast<int>(fs::status(path).permissions()); }

/// Permissions do not bind root, so root acts as "nobody" for a while.
class OrdinaryUser {
 public:
  OrdinaryUser() { REQUIRE((!root_ || seteuid(65534) == 0)); }
  ~OrdinaryUser() { CHECK((!root_ || seteuid(0) == 0)); }

 private:
  bool root_ = geteuid() == 0;
};

constexpr const char* access_acl = "system.posix_acl_access";

/// As Linux stores it: the owner and user 4321 may read and write, and everyone else as given.
std::string acl(int group, int others) {
  const auto entry = [](int tag, int rights, std::uint32_t id = UINT32_MAX) {
    return le(tag, 2) + le(rights, 2) + le(id, 4);
  };
  return le(2, 4) + entry(0x01, 6) + entry(0x02, 6, 4321) + entry(0x04, group) + entry(0x10, 6) +
         entry(0x20, others);
}

/// False if the file system has no such attributes.
bool set_attribute(const fs::path& path, const char* name, const std::string& value) {
  if (setxattr(path.c_str(), name, value.data(), value.size(), 0) == 0) return true;
  REQUIRE(errno == ENOTSUP);
  MESSAGE("not tested, as the temporary folder cannot hold ", std::string(name));
  return false;
}

std::string attribute(const fs::path& path, const char* name) {
  std::array<char, 256> value{};
  const ssize_t size = getxattr(path.c_str(), name, value.data(), value.size());
  return size < 0 ? "none" : std::string(value.data(), size);
}

TEST_CASE("output: a replacement is synced before it is renamed, and a new file is not") {
  const Folder folder;
  const fs::path path = folder.path / "out.gif";
  std::string seen;
  int result = 0;
  on_sync = [&](int fd) {
    seen += text_in("/proc/self/fd/" + std::to_string(fd)) + " over " + text_in(path);
    return result;
  };
  write_text(path, "first");
  write_text(path, "second");
  CHECK(seen == "second over first");
  result = EIO;
  CHECK(fails([&] { write_text(path, "third"); }, ErrorCode::io, "Input/output error"));
  CHECK(text_in(path) == "second");
  CHECK(folder.size() == 1);
  result = EINVAL;
  CHECK_NOTHROW(write_text(path, "fourth"));
  on_sync = nullptr;
  CHECK(text_in(path) == "fourth");
}

TEST_CASE("output: a replaced file keeps its ACL and extended attributes") {
  const OrdinaryUser user;
  const Folder folder;
  const fs::path path = folder.add("out.gif", "old");
  if (!set_attribute(path, "user.tag", "a\0b"s) || !set_attribute(path, "user.empty", "") ||
      !set_attribute(path, access_acl, acl(0, 4))) {
    return;
  }
  fs::create_symlink(path, folder.path / "link");
  write_text(folder.path / "link", "new");
  CHECK(attribute(path, "user.tag") == "a\0b"s);
  CHECK(attribute(path, "user.empty").empty());
  CHECK(attribute(path, access_acl) == acl(0, 4));
  CHECK(mode_of(path) == 0664);
}

TEST_CASE("output: only a new file inherits its folder's ACL") {
  const Folder folder;
  const fs::path path = folder.add("old.gif", "old");
  chmod(path.c_str(), 0640);
  if (!set_attribute(folder.path, "system.posix_acl_default", acl(4, 0))) return;
  write_text(path, "new");
  CHECK(attribute(path, access_acl) == "none");
  CHECK(mode_of(path) == 0640);
  write_text(folder.path / "new.gif", "new");
  CHECK(attribute(folder.path / "new.gif", access_acl) == acl(4, 0));
}

TEST_CASE("output: a group that cannot be kept does not pass on its rights in an ACL" *
          doctest::skip(geteuid() != 0)) {
  const Folder folder;
  chmod(folder.path.c_str(), 0777);
  const fs::path path = folder.add("out.gif", "old");
  REQUIRE(chown(path.c_str(), 65534, 4321) == 0);
  if (!set_attribute(path, access_acl, acl(6, 4))) return;
  const OrdinaryUser user;
  write_text(path, "new");
  CHECK(attribute(path, access_acl) == acl(4, 4));
}

TEST_CASE("output: a file changes only on commit, and no temporary file stays") {
  const Folder folder;
  const fs::path path = folder.add("out.gif", "old");
  bool commit = false;
  SUBCASE("dropped") {}
  SUBCASE("committed") { commit = true; }
  {
    io::OutputFile file(path);
    file.write(io::as_bytes("new"));
    CHECK(text_in(path) == "old");
    CHECK(file.temporary_path().parent_path() == folder.path);
    if (commit) file.commit();
  }
  CHECK(text_in(path) == (commit ? "new" : "old"));
  CHECK(folder.size() == 1);
}

TEST_CASE("output: an unfinished file has no name, and the last check can keep the old one") {
  const Folder folder;
  const fs::path path = folder.add("out.gif", "old");
  chmod(path.c_str(), 0640);
  // Longer than one step of a copy.
  const std::string text = std::string(300'000, 'a') + "end";
  for (const bool must_copy : {false, true}) {
    CAPTURE(must_copy);
    links_fail = must_copy;
    write_text(path, "old");
    {
      io::OutputFile file(path);
      file.write(io::as_bytes(text));
      CHECK(folder.size() == 1);
      CHECK_THROWS_AS(file.commit_after([] { throw std::range_error("no"); }), std::range_error);
    }
    CHECK(text_in(path) == "old");
    write_text(path, text);
    CHECK(text_in(path) == text);
    CHECK(mode_of(path) == 0640);
    CHECK(folder.size() == 1);
  }
  links_fail = false;
}

TEST_CASE("output: a new file honours the umask, and a replaced one keeps its mode") {
  const Folder folder;
  const fs::path path = folder.path / std::string(255, 'n');
  const mode_t saved = umask(027);
  write_text(path, "first");
  CHECK(mode_of(path) == 0640);
  chmod(path.c_str(), 0606);
  write_text(path, "second");
  CHECK(mode_of(path) == 0606);
  umask(saved);
  CHECK(fails([&] { write_text(path.native() + "n", ""); }, ErrorCode::io, "too long"));
}

TEST_CASE("output: symbolic links are followed, dangling ones too") {
  const Folder folder;
  fs::create_directory(folder.path / "sub");
  fs::create_symlink("sub/hop", folder.path / "link");
  fs::create_symlink("../real", folder.path / "sub/hop");
  for (const auto* text : {"created", "replaced"}) {
    write_text(folder.path / "link", text);
    CHECK(text_in(folder.path / "real") == text);
    CHECK(fs::is_symlink(folder.path / "link"));
  }
  fs::create_symlink("loop", folder.path / "loop");
  CHECK(fails([&] { write_text(folder.path / "loop", ""); }, ErrorCode::io, "symbolic links"));
}

TEST_CASE("output: devices, FIFOs and open files are written directly") {
  const io::OutputFile null("/dev/null");
  CHECK(null.temporary_path().empty());

  const Folder folder;
  const fs::path fifo = folder.path / "fifo";
  REQUIRE(mkfifo(fifo.c_str(), 0600) == 0);
  const int reader = open(fifo.c_str(), O_RDONLY | O_NONBLOCK);
  io::OutputFile file(fifo);
  file.write(io::as_bytes("abc"));
  std::array<char, 8> got{};
  CHECK(::read(reader, got.data(), got.size()) == 3);
  close(reader);
  CHECK(fails([&] { file.write(io::as_bytes("abc")); }, ErrorCode::io, "Broken pipe"));

  const int appender = open(folder.add("log", "a").c_str(), O_WRONLY | O_APPEND);
  write_text("/dev/fd/" + std::to_string(appender), "b");
  const int saved = dup(STDOUT_FILENO);
  dup2(appender, STDOUT_FILENO);
  write_text("-", "c");
  dup2(saved, STDOUT_FILENO);
  close(saved);
  close(appender);
  CHECK(text_in(folder.path / "log") == "abc");
}

TEST_CASE("output: when space runs out, the old file stays and cannot be replaced by a part") {
  const Folder folder;
  const fs::path path = folder.add("out.gif", "old");
  io::OutputFile file(path);
  rlimit saved{};
  getrlimit(RLIMIT_FSIZE, &saved);
  const rlimit small{100, saved.rlim_max};
  setrlimit(RLIMIT_FSIZE, &small);
  const bool failed =
      fails([&] { file.write(Bytes(1000)); }, ErrorCode::io, "out.gif: cannot write");
  setrlimit(RLIMIT_FSIZE, &saved);
  CHECK(failed);
  CHECK(fails([&] { file.commit(); }, ErrorCode::bad_option, "has failed"));
  CHECK(text_in(path) == "old");
}

TEST_CASE("output: places that cannot be written") {
  const OrdinaryUser user;
  const Folder folder;
  CHECK(fails([&] { write_text(folder.path, ""); }, ErrorCode::io, "Is a directory"));
  CHECK(
      fails([&] { write_text(folder.path / "no/a.gif", ""); }, ErrorCode::io, "folder is missing"));
  const fs::path locked = folder.add("locked.gif", "old");
  chmod(locked.c_str(), 0444);
  CHECK(fails([&] { write_text(locked, "new"); }, ErrorCode::io, "Permission denied"));
  chmod(folder.path.c_str(), 0500);
  CHECK(fails([&] { write_text(folder.path / "a.gif", ""); }, ErrorCode::io, "Permission denied"));
  chmod(folder.path.c_str(), 0700);
  CHECK(text_in(locked) == "old");
  CHECK(folder.size() == 1);
}

}  // namespace
}  // namespace gifsnug::test
