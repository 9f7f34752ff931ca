// One view of input that is either in memory or comes from a stream.
#pragma once

#include <algorithm>
#include <cstdint>
#include <gifsnug/error.hpp>
#include <gifsnug/stream.hpp>
#include <span>
#include <utility>

namespace gifsnug::gif {

class ByteReader {
 public:
  explicit ByteReader(std::span<const std::uint8_t> whole) : window_(whole), known_(whole.size()) {}
  explicit ByteReader(ByteSource source) : source_(std::move(source)), buffer_(buffer_size) {}

  /// The next `count` bytes, or as many as are left. They are valid until the next call.
  /// `count` is at most a palette's size.
  std::span<const std::uint8_t> take(std::size_t count) {
    if (window_.size() < count && source_) refill(count);
    const auto taken = window_.first(std::min(count, window_.size()));
    window_ = window_.subspan(taken.size());
    return taken;
  }

  [[nodiscard]] std::uint64_t offset() const { return known_ - window_.size(); }

 private:
  /// Large enough to make the cost of calling the source negligible.
  static constexpr std::size_t buffer_size = std::size_t{32} * 1024;

  void refill(std::size_t wanted) {
    std::size_t filled = window_.size();
    for (std::size_t i = 0; i < filled; ++i) buffer_[i] = window_[i];
    while (filled < wanted && source_) {
      const std::size_t got = source_(std::span(buffer_).subspan(filled));
      if (got > buffer_size - filled) {
        throw Error(ErrorCode::bad_option, "the byte source returned more than the buffer holds");
      }
      if (got == 0) source_ = nullptr;
      filled += got;
      known_ += got;
    }
    window_ = std::span(buffer_).first(filled);
  }

  ByteSource source_;
  Bytes buffer_;
  std::span<const std::uint8_t> window_;
  std::uint64_t known_ = 0;
};

}  // namespace gifsnug::gif
