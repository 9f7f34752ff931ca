#include <cerrno>
#include <chrono>
#include <gifsnug/io.hpp>
#include <thread>

#include "io/file/file_error.hpp"
#include "system/attributes.hpp"
#include "system/replacement.hpp"

namespace gifsnug::io {
namespace {

namespace fs = std::filesystem;

/// Names hold the time, so even a second try is rare.
constexpr int max_name_tries = 100;
/// On Windows, virus scanners and indexers open a new file for a moment, and a rename fails
/// meanwhile. This waits for up to half a second.
constexpr int rename_tries = system::is_windows ? 10 : 1;
constexpr std::chrono::milliseconds rename_pause{50};
/// Large enough that the calls cost little beside the bytes.
constexpr std::size_t copy_step = 1 << 18;

}  // namespace

/// The bytes gather in a file without a name, so that even a killed process leaves nothing. Just
/// before the rename, that file is given a temporary name, or is copied to one where it cannot be.
struct OutputFile::State {
  ~State() {
    file.close();
    if (!temporary.empty() && !committed) system::remove(temporary);
  }

  [[nodiscard]] Error about_this(const Error& error) const {
    return named(given, given == "-" ? "standard output" : given.string(), error);
  }

  /// Reports errno. Bytes may be missing from now on, so the file can no longer be committed.
  [[noreturn]] void fail(const char* what, ErrorReason reason = ErrorReason::none) {
    const int code = errno;
    file.close();
    throw about_this(system::failure(what, code, reason));
  }

  [[noreturn]] void fail_to_create() {
    if (errno == ENOENT)
      fail("cannot write, because its folder is missing", ErrorReason::missing_folder);
    fail("cannot create a file in its folder");
  }

  void open_path() {
    const std::optional<system::FileStatus> old = system::status_of(given);
    if (!old && (errno != ENOENT || !given.has_filename())) fail("cannot write");
    const std::optional<fs::path> end = system::follow_links(given);
    if (!end || (old && old->kind != system::FileStatus::Kind::regular)) {
      file = system::open_to_write(given);
      if (!file) fail("cannot write");
      return;
    }
    target = *end;
    // A rename asks only the folder, and would replace a file that its owner has protected.
    if (old && !system::may_write(target)) fail("cannot write");
    const fs::path folder = target.has_parent_path() ? target.parent_path() : ".";
    file = system::create_linkable(folder);
    is_linkable = static_cast<bool>(file);
    if (!is_linkable) file = system::File::create_unnamed(folder);
    if (!file) fail_to_create();
  }

  /// Calls `make` with new names until it succeeds. They do not hold the target's name, which may
  /// be as long as a name can be.
  template <class Make>
  bool make_temporary(const Make& make) {
    for (int tries = 0; tries < max_name_tries; ++tries) {
      const auto time = std::chrono::steady_clock::now().time_since_epoch().count() + tries;
      fs::path path = target.parent_path() / (".gifsnug-" + std::to_string(time) + ".tmp");
      if (make(path)) {
        temporary = std::move(path);
        return true;
      }
      if (errno != EEXIST) break;
    }
    return false;
  }

  void give_temporary_name() {
    if (is_linkable) {
      prepare_to_replace();
      if (make_temporary([&](const fs::path& path) { return system::link(file, path); })) return;
    }
    const system::File unnamed = std::move(file);
    const bool is_private = system::status_of(target).has_value();
    const auto create = [&](const fs::path& path) {
      file = system::create_new(path, is_private);
      return static_cast<bool>(file);
    };
    if (!make_temporary(create)) fail_to_create();
    Bytes buffer(copy_step);
    for (std::uint64_t at = 0; const std::int64_t count = unnamed.read_at(at, buffer);
         at += count) {
      if (count < 0 || !file.write(std::span(buffer).first(count))) fail("cannot write");
    }
    prepare_to_replace();
  }

  /// After a crash, the rename may have reached the disk and the bytes not, which would lose the
  /// old file. A new file has nothing to lose, and is spared the wait.
  void prepare_to_replace() {
    if (!system::status_of(target)) return;
    if (!system::copy_attributes(target, file))
      fail("cannot keep its permissions and attributes", ErrorReason::attributes);
    if (!system::sync(file)) fail("cannot write");
  }

  void require_open() const {
    if (!file)
      throw about_this({ErrorCode::bad_option, "the file has been committed or has failed"});
  }

  fs::path given;
  /// Empty if the output is written directly.
  fs::path target;
  /// Empty while the file has no name.
  fs::path temporary;
  system::File file;
  bool is_linkable = false;
  bool committed = false;
};

OutputFile::OutputFile(const fs::path& path) : state_(std::make_unique<State>()) {
  state_->given = path;
  if (path == "-") {
    state_->file = system::File::standard(system::Stream::output);
    if (!state_->file) state_->fail("cannot write");
  } else {
    state_->open_path();
  }
}

OutputFile::~OutputFile() = default;

void OutputFile::write(std::span<const std::uint8_t> bytes) {
  state_->require_open();
  if (!state_->file.write(bytes)) state_->fail("cannot write");
}

void OutputFile::commit() { commit_after({}); }

void OutputFile::commit_after(const std::function<void()>& last_check) {
  State& state = *state_;
  state.require_open();
  const bool is_direct = state.target.empty();
  if (!state.temporary.empty()) {
    state.prepare_to_replace();
  } else if (!is_direct) {
    state.give_temporary_name();
  }
  // Network file systems report a full disk only on closing.
  if (!state.file.close()) state.fail("cannot write");
  if (is_direct) return;
  for (int tries = 1;; ++tries) {
    if (last_check) last_check();
    if (system::rename(state.temporary, state.target)) break;
    if (tries == rename_tries) state.fail("cannot put the file in place");
    std::this_thread::sleep_for(rename_pause);
  }
  state.committed = true;
}

const fs::path& OutputFile::temporary_path() const {
  if (state_->file && !state_->target.empty() && state_->temporary.empty())
    state_->give_temporary_name();
  return state_->temporary;
}

void write_file(const fs::path& path, std::span<const std::uint8_t> bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace gifsnug::io
