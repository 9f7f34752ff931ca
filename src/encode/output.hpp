// Passes coded frames to the sink once their delays are known.
#pragma once

#include <cstdint>
#include <gifsnug/stream.hpp>
#include <optional>
#include <utility>

#include "gif/writer.hpp"

namespace gifsnug::encoding {

class Output {
 public:
  explicit Output(ByteSink sink) : sink_(std::move(sink)) {}

  void write(std::span<const std::uint8_t> bytes);

  /// A frame lasts until the next one starts, so the latest is held back.
  void add(gif::CodedFrame frame, std::uint64_t start);

  /// `end` is in ticks. Without it the one frame is a still.
  void finish(std::optional<std::uint64_t> end);

  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
  [[nodiscard]] std::uint64_t frames() const { return frames_; }

 private:
  void write_held(std::optional<std::uint64_t> end);

  ByteSink sink_;
  std::optional<gif::CodedFrame> held_;
  std::uint64_t held_start_ = 0;
  std::uint64_t bytes_ = 0;
  std::uint64_t frames_ = 0;
};

}  // namespace gifsnug::encoding
