// An input under one set of options: what the stages encode, and what they share.
#pragma once

#include <algorithm>
#include <gifsnug/convert.hpp>
#include <optional>

#include "base/ranges.hpp"
#include "driver/held_frames.hpp"
#include "driver/input_gif.hpp"

namespace gifsnug::driver {

/// A whole GIF in memory, with the edits that it was made with.
using Candidate = ShrunkGif;

inline constexpr double top_quality = 100;

/// Throws ErrorCode::bad_option for a value out of range, or options that do not go together.
void check_request(const ConvertOptions& options);

/// Frames, or else a GIF.
struct Input {
  FrameSourceFactory frames{};
  std::span<const std::uint8_t> gif{};
};

/// What shrinking must know and cannot tell from the edited frames. It is noted as they are read.
struct SourceTraits {
  bool has_timed_frames = false;
  bool has_untimed_frames = false;
  bool knows_length = false;
  /// The least that holds each frame once it is resized, and before it is padded.
  Size unpadded_size{};
};

class Job {
 public:
  /// A GIF is read through once. Frames are not opened until they are needed.
  Job(Input input, ConvertOptions options);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// The same input in another way. This job must outlive the result.
  [[nodiscard]] Job with(ConvertOptions options);
  [[nodiscard]] Job with(const Transform& edits);

  [[nodiscard]] const ConvertOptions& options() const { return options_; }
  /// Null if the input is frames.
  [[nodiscard]] const InputGif* gif() const { return gif_ ? &*gif_ : nullptr; }
  [[nodiscard]] const SourceTraits& traits() const { return traits_; }
  /// As resized_quality() gives it.
  [[nodiscard]] std::optional<double> default_quality() const { return default_quality_; }

  /// Sizes are reckoned as multiples of it, so it is at least 1.
  [[nodiscard]] double limit() const { return std::max<double>(1, max_bytes()); }
  [[nodiscard]] bool fits(const Candidate& file) const { return file.bytes.size() <= max_bytes(); }

  /// The edited frames.
  [[nodiscard]] std::unique_ptr<FrameSource> open() { return held_ ? held_->open() : open_input(); }
  /// The first call reads them all, and from then on open() replays them.
  const HeldFrames& held();
  /// Null for a clip so small that estimates would not pay.
  const HeldFrames* sparse_strips();

  /// The encoder's options for `quality`, with what a GIF input supplies.
  [[nodiscard]] EncodeOptions coding(std::optional<double> quality) const;
  EncodeReport encode(FrameSource& frames, const ByteSink& sink, const EncodeOptions& coding) const;
  [[nodiscard]] Candidate encode(std::optional<double> quality);
  /// The report on `strips`, with the bytes that the whole clip would take.
  [[nodiscard]] EncodeReport estimate(const HeldFrames& strips, EncodeOptions coding);

 private:
  [[nodiscard]] std::uint64_t max_bytes() const { return options_.max_bytes.value_or(UINT64_MAX); }
  [[nodiscard]] std::unique_ptr<FrameSource> open_input();

  Input input_;
  ConvertOptions options_;
  std::optional<InputGif> gif_;
  std::optional<double> default_quality_;
  SourceTraits traits_;
  std::optional<HeldFrames> held_;
  std::optional<HeldFrames> sparse_strips_;
};

}  // namespace gifsnug::driver
