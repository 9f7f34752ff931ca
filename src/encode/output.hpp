// Passes coded frames to the sink, in order, once their delays are known.
#pragma once

#include <cstdint>
#include <gifsnug/stream.hpp>
#include <optional>
#include <utility>

#include "gif/writer.hpp"

namespace gifsnug::encoding {

struct OutputFrame {
  gif::CodedFrame coded;
  /// In ticks.
  std::uint64_t start;
  /// As in Ending.
  Rect cleared_later;
  int colors_used;
};

class Output {
 public:
  explicit Output(ByteSink sink) : sink_(std::move(sink)) {}

  void start(const gif::Header& header, const Metadata& metadata);

  /// A frame lasts until the next one starts, so the latest is held back.
  void add(OutputFrame frame);

  /// `end` is in ticks. Without it the one frame is a still.
  void finish(std::optional<std::uint64_t> end);

  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
  [[nodiscard]] std::uint64_t frames() const { return frames_; }

 private:
  void write(std::span<const std::uint8_t> bytes);
  void write_held(std::uint64_t end, bool last);
  void write_frame(const gif::CodedFrame& frame, std::optional<std::uint16_t> delay, bool last);

  ByteSink sink_;
  std::uint64_t canvas_pixels_ = 0;
  std::optional<OutputFrame> held_;
  std::uint64_t bytes_ = 0;
  std::uint64_t frames_ = 0;
};

}  // namespace gifsnug::encoding
