#include "io/file/input_file.hpp"

#include <algorithm>
#include <cerrno>
#include <memory>
#include <mutex>

#include "base/temporary_file.hpp"

namespace gifsnug::io {
namespace {

/// Holds most headers in one read. Bulk data bypasses the buffer.
constexpr std::size_t buffer_size = 16384;
/// How far memory may run ahead of the bytes that a pipe has delivered.
constexpr std::size_t pipe_step = 1 << 20;

std::size_t checked_count(std::int64_t count) {
  if (count < 0) throw system::failure("cannot read", errno);
  return count;
}

class Recording {
 public:
  explicit Recording(InputFile pipe) : pipe_(std::move(pipe)) {}

  /// Each reader goes in order, so `offset` is never past what has been kept.
  std::size_t read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) {
    const std::lock_guard lock(mutex_);
    if (offset < kept_) return checked_count(copy_.read_at(offset, buffer));
    const std::size_t count = pipe_.read_at(kept_, buffer);
    if (!copy_.write(buffer.first(count))) fail_to_keep_copy();
    kept_ += count;
    return count;
  }

 private:
  InputFile pipe_;
  system::File copy_{open_temporary_file()};
  std::uint64_t kept_ = 0;
  std::mutex mutex_;
};

}  // namespace

InputFile open_input(const std::filesystem::path& path) {
  using system::File;
  const auto file = std::make_shared<File>(path == "-" ? File::standard(system::Stream::input)
                                                       : File::open_to_read(path));
  const std::optional<system::FileStatus> status = *file ? file->status() : std::nullopt;
  if (!status) throw system::failure("cannot open", errno);
  if (status->kind == system::FileStatus::Kind::folder)
    throw system::failure("cannot read", EISDIR);
  if (status->kind != system::FileStatus::Kind::regular) {
    return {
        [file](std::uint64_t, std::span<std::uint8_t> to) { return checked_count(file->read(to)); },
        std::nullopt};
  }
  // Standard input may be a file of which another program has read a part.
  const std::uint64_t start = std::min(file->position(), status->size);
  return {[file, start](std::uint64_t offset, std::span<std::uint8_t> to) {
            return checked_count(file->read_at(start + offset, to));
          },
          status->size - start, start == 0 ? file : nullptr};
}

bool is_pipe(const std::filesystem::path& path) {
  const auto status = system::status_of(path, system::Stream::input);
  return status && status->kind != system::FileStatus::Kind::regular;
}

InputFile recorded(InputFile pipe) {
  return {[recording = std::make_shared<Recording>(std::move(pipe))](std::uint64_t offset,
                                                                     std::span<std::uint8_t> to) {
            return recording->read_at(offset, to);
          },
          std::nullopt};
}

std::shared_ptr<const system::File> as_regular_file(ByteReader& in) {
  if (in.file().descriptor) return in.file().descriptor;
  system::File copy(open_temporary_file());
  while (!in.at_end()) {
    if (!copy.write(in.take(in.peek_some().size()))) fail_to_keep_copy();
  }
  return std::make_shared<system::File>(std::move(copy));
}

ByteSpan ByteReader::peek(std::size_t count) {
  while (buffer_.size() - used_ < count) {
    buffer_.erase(buffer_.begin(), buffer_.begin() + used_);
    used_ = 0;
    const std::size_t held = buffer_.size();
    buffer_.resize(std::max(count, buffer_size));
    const std::size_t added = file_.read_at(fetched_, std::span(buffer_).subspan(held));
    buffer_.resize(held + added);
    fetched_ += added;
    if (added == 0) return buffer_;
  }
  return ByteSpan(buffer_).subspan(used_, count);
}

ByteSpan ByteReader::peek_some() {
  peek(1);
  return ByteSpan(buffer_).subspan(used_);
}

ByteSpan ByteReader::take(std::size_t count) {
  const ByteSpan bytes = peek(count);
  if (bytes.size() < count) fail_truncated();
  used_ += count;
  return bytes;
}

void ByteReader::skip(std::uint64_t count) {
  while (count > 0) count -= take(std::min<std::uint64_t>(count, buffer_size)).size();
}

void ByteReader::append_to(Bytes& bytes, std::uint64_t count) {
  if (file_.size && position() + count > *file_.size) fail_truncated();
  while (count > 0) {
    const std::size_t step = file_.size ? count : std::min<std::uint64_t>(count, pipe_step);
    bytes.resize(bytes.size() + step);
    for (auto rest = std::span(bytes).last(step); !rest.empty();) {
      const std::size_t got = read_some(rest);
      if (got == 0) fail_truncated();
      rest = rest.subspan(got);
    }
    count -= step;
  }
}

Bytes ByteReader::take_rest() {
  Bytes bytes;
  if (file_.size && *file_.size > position()) append_to(bytes, *file_.size - position());
  while (!at_end()) append(bytes, take(peek_some().size()));
  return bytes;
}

std::size_t ByteReader::read_some(std::span<std::uint8_t> out) {
  if (used_ == buffer_.size() && out.size() >= buffer_size) {
    const std::size_t count = file_.read_at(fetched_, out);
    fetched_ += count;
    return count;
  }
  const ByteSpan bytes = take(std::min(peek_some().size(), out.size()));
  std::copy(bytes.begin(), bytes.end(), out.begin());
  return bytes.size();
}

void ByteReader::fail_truncated() const {
  throw Error(ErrorCode::truncated, "the file is truncated: it ends before the picture does",
              file_.size.value_or(fetched_));
}

}  // namespace gifsnug::io
