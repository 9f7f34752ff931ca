// An input that is a GIF: what it holds, and its frames as the options ask for them.
#pragma once

#include <gifsnug/convert.hpp>
#include <memory>
#include <optional>
#include <span>

#include "encode/pipeline.hpp"

namespace gifsnug::driver {

class InputGif {
 public:
  /// Reads its blocks. `bytes` and `options` must outlive the object.
  InputGif(std::span<const std::uint8_t> bytes, const ConvertOptions& options);
  /// Decodes it once, which all but open() need first. It surveys `held` if that is not null, which
  /// must give the frames of open().
  void read_through(std::unique_ptr<FrameSource> held);

  [[nodiscard]] std::span<const std::uint8_t> bytes() const { return bytes_; }
  [[nodiscard]] const GifInfo& info() const { return info_; }
  [[nodiscard]] encoding::SourceHints hints() const {
    return {info_.frames > 1 ? &survey_ : nullptr, info_.pixel_aspect, still_};
  }
  /// Of the frames that open() gives.
  [[nodiscard]] const encoding::ColorSurvey& survey() const { return survey_; }
  /// Whether the options' fixed palette has every colour of those frames.
  [[nodiscard]] bool keeps_to_palette() const { return keeps_to_palette_; }

  /// The frames for the encoder, after the options' transform.
  [[nodiscard]] std::unique_ptr<FrameSource> open() const;

  /// The input's own pixel data, with the plays, metadata, delays and end that are asked for.
  /// Nothing if the options ask for other pixels, or for these to be stored in another way.
  [[nodiscard]] std::optional<ShrunkGif> rewrapped() const;
  /// What that takes at least. It is quick to tell.
  [[nodiscard]] std::size_t least_rewrapped_size() const;

 private:
  [[nodiscard]] bool is_changed() const { return options_.transform || !options_.edits.empty(); }
  [[nodiscard]] std::unique_ptr<FrameSource> open(std::shared_ptr<Decoder> decoder) const;
  [[nodiscard]] std::optional<std::vector<std::uint16_t>> delays_of_same_pictures() const;
  [[nodiscard]] int most_colors() const;

  std::span<const std::uint8_t> bytes_;
  const ConvertOptions& options_;
  GifInfo info_;
  /// As they play, in ticks.
  std::vector<std::uint16_t> delays_;
  /// Whether it is one frame without a delay.
  bool still_ = true;
  bool interlaced_ = true;
  std::size_t pixel_data_bytes_ = 0;
  encoding::ColorSurvey survey_;
  bool keeps_to_palette_ = true;
};

/// Whether it has nothing.
bool is_empty(const Metadata& metadata);

}  // namespace gifsnug::driver
