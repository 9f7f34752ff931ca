// Bytes from files and pipes. Errors from here do not hold the file's name.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "io/formats/bytes.hpp"
#include "system/file.hpp"

namespace gifsnug::io {

struct InputFile {
  /// As a ByteSource, from an offset. A pipe must be read in order, and once.
  std::function<std::size_t(std::uint64_t, std::span<std::uint8_t>)> read_at;
  /// Known for regular files, which can be read again.
  std::optional<std::uint64_t> size;
  /// Set if the bytes are the whole of a regular file.
  std::shared_ptr<const system::File> descriptor{};
};

InputFile open_input(const std::filesystem::path& path);

/// Whether opening `path` again would not give the same bytes again.
bool is_pipe(const std::filesystem::path& path);

/// Lets a pipe be read many times, from any thread, by keeping what came in a temporary file.
InputFile recorded(InputFile pipe);

/// Reads a file in order. Functions that need more bytes than there are throw
/// ErrorCode::truncated.
class ByteReader {
 public:
  explicit ByteReader(InputFile file) : file_(std::move(file)) {}

  [[nodiscard]] const InputFile& file() const { return file_; }
  [[nodiscard]] std::uint64_t position() const { return fetched_ - (buffer_.size() - used_); }

  /// The next `count` bytes, or fewer at the end. Valid until the next call of any function.
  ByteSpan peek(std::size_t count);
  /// At least one of the next bytes, or none at the end.
  ByteSpan peek_some();
  bool at_end() { return peek(1).empty(); }

  /// The next `count` bytes, for a small `count`. Valid as long as those of peek().
  ByteSpan take(std::size_t count);
  std::uint8_t byte() { return used_ < buffer_.size() ? buffer_[used_++] : take(1)[0]; }
  void skip(std::uint64_t count);
  /// Memory grows only with bytes that exist, so `count` may come straight from a header.
  void append_to(Bytes& bytes, std::uint64_t count);
  Bytes take_rest();
  /// As a ByteSource.
  std::size_t read_some(std::span<std::uint8_t> out);

  [[noreturn]] void fail_truncated() const;

 private:
  InputFile file_;
  Bytes buffer_;
  std::size_t used_ = 0;
  std::uint64_t fetched_ = 0;
};

/// The file that `in` reads, or else a temporary copy of what `in` has left.
std::shared_ptr<const system::File> as_regular_file(ByteReader& in);

}  // namespace gifsnug::io
