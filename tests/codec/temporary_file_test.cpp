#include "base/temporary_file.hpp"

#include <filesystem>

#include "codec/support.hpp"

namespace gifsnug::test {
namespace {

/// Sets TMPDIR for as long as it lives. An empty value counts as none.
class ScopedTmpdir {
 public:
  explicit ScopedTmpdir(const std::filesystem::path& folder) {
    if (const char* value = std::getenv("TMPDIR")) before_ = value;
    set(folder);
  }
  ~ScopedTmpdir() { set(before_); }

 private:
  static void set(const std::filesystem::path& folder) {
#ifdef _WIN32
    _wputenv_s(L"TMPDIR", folder.c_str());
#else
    setenv("TMPDIR", folder.c_str(), 1);
#endif
  }

  std::filesystem::path before_;
};

TEST_CASE("a temporary file keeps any bytes, and leaves nothing behind") {
  const std::filesystem::path folder = u8"temporary-\u65e5\u672c";
  std::filesystem::create_directory(folder);
  const ScopedTmpdir tmpdir(folder);
  system::File file = open_temporary_file();
  // In text mode, Windows changes line ends and stops at 0x1a.
  const Bytes first{'\n', 0x1a, '\r', '\n'};
  const Bytes second{1, 2, 3, 4};
  Bytes found(4);
  CHECK(file.write(first));
  // A read must not move the place of the next write.
  CHECK(file.read_at(0, std::span(found).first(1)) == 1);
  CHECK(file.write(second));
  CHECK((file.read_at(0, found) == 4 && found == first));
  CHECK((file.read_at(4, found) == 4 && found == second));
  // This offset agrees with the last in 32 bits.
  CHECK(file.read_at((std::uint64_t{1} << 32) + 4, found) == 0);
  file.close();
  CHECK(std::filesystem::is_empty(folder));
  std::filesystem::remove_all(folder);
}

TEST_CASE("a missing folder for temporary files is named in the error") {
  const ScopedTmpdir tmpdir("no-such-folder");
  CHECK_THROWS_WITH_AS(open_temporary_file(),
                       "cannot keep a copy in no-such-folder (TMPDIR names another folder): "
                       "No such file or directory",
                       Error);
}

}  // namespace
}  // namespace gifsnug::test
