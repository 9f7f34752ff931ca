// POSIX file descriptors, with interrupted and would-block calls retried.
#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "io/file/file_error.hpp"

namespace gifsnug::io {

/// Owns a descriptor. Reading and writing return -1 or false on failure, and leave errno set.
class Descriptor {
 public:
  explicit Descriptor(int fd = -1) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(fd_, other.fd_);
    return *this;
  }
  ~Descriptor() { close(); }

  [[nodiscard]] int get() const { return fd_; }
  explicit operator bool() const { return fd_ >= 0; }

  [[nodiscard]] std::int64_t read(std::span<std::uint8_t> buffer) const;
  [[nodiscard]] std::int64_t read_at(std::uint64_t offset, std::span<std::uint8_t> buffer) const;
  /// A closed pipe or a file size limit is a failure like any other: it raises no signal.
  [[nodiscard]] bool write(std::span<const std::uint8_t> bytes) const;
  bool close();

 private:
  int fd_;
};

}  // namespace gifsnug::io
