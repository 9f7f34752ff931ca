// Notices deep samples that come out nearly black. Scientific cameras store counts of 8 to 12 bits
// in 16, and scaling those down to 8 bits leaves next to nothing.
#pragma once

#include <cstdint>
#include <filesystem>
#include <gifsnug/error.hpp>
#include <gifsnug/frames.hpp>
#include <optional>

namespace gifsnug::io {

class DarknessWatch {
 public:
  /// `is_deep` says whether the frame was stored with more than 8 bits a sample.
  void add(const FrameView& frame, bool is_deep);

  /// Nothing unless all frames so far were deep and nearly black. `first` is the first of the
  /// `files` that they came from, for the command that the message suggests.
  [[nodiscard]] std::optional<Error> note(const std::filesystem::path& first,
                                          std::size_t files) const;

 private:
  bool ruled_out_ = false;
  std::uint8_t brightest_ = 0;
  std::uint64_t frames_ = 0;
  bool has_timing_ = false;
};

}  // namespace gifsnug::io
