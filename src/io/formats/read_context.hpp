// What the readers of all formats share.
#pragma once

#include <gifsnug/decode.hpp>
#include <memory>
#include <string>
#include <utility>

#include "base/budget.hpp"
#include "base/image_size.hpp"
#include "io/file/input_file.hpp"
#include "io/formats/color_profile.hpp"

namespace gifsnug::io {

/// One file being read. It outlives the FrameSource that reads it.
struct ReadContext {
  ReadContext(InputFile file, const DecodeOptions& decode_options, SrgbConverter& shared_converter)
      : in(std::move(file)),
        options(decode_options),
        budget(decode_options.limits),
        converter(shared_converter) {}

  /// Refuses, from a header, frames that are sure to pass a limit.
  void expect_frames(std::uint64_t count, std::uint32_t width, std::uint32_t height) const {
    if (width == 0 || height == 0) {
      fail("the header gives a size of " + size_text(width, height));
    }
    Budget(options.limits)
        .add_frames(count, width, height, in.file().size.value_or(Budget::unknown_size));
  }

  void count_frame(std::uint32_t width, std::uint32_t height) {
    budget.add_frames(1, width, height, in.file().size.value_or(in.position()));
  }

  [[noreturn]] void fail(const std::string& message) const {
    throw Error(ErrorCode::malformed, message, in.position());
  }

  /// Reports damage that can be passed over, and what is done about it.
  void tolerate(const std::string& damage, const std::string& remedy) const {
    if (options.strict) fail(damage);
    warn(Error(ErrorCode::malformed, damage + "; " + remedy));
  }

  void warn(const Error& warning) const {
    if (options.on_warning) options.on_warning(warning);
  }

  [[nodiscard]] bool honors_color_tags() const { return options.color_tags == ColorTags::honor; }

  /// Readies `converter`. Returns whether the pixels have to go through it.
  bool use_profile(const ColorProfile& profile) const {
    if (!honors_color_tags()) return false;
    const auto state = converter.select(profile);
    if (state == SrgbConverter::State::broken) tolerate_broken_profile();
    return state == SrgbConverter::State::converting;
  }

  void tolerate_broken_profile() const {
    tolerate("the colour profile is broken", "the colours are taken as sRGB");
  }

  ByteReader in;
  DecodeOptions options;
  Budget budget;
  SrgbConverter& converter;
  /// For the commands that messages suggest.
  std::string path = "-";
  /// The reader sets this if the samples have more than 8 bits.
  bool is_deep = false;
};

std::unique_ptr<FrameSource> open_y4m(ReadContext& context);

/// Whether the first bytes of a file make a TGA header. The format has no signature.
bool looks_like_tga(ByteSpan start);

}  // namespace gifsnug::io
