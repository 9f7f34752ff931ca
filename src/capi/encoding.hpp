// What an open encoder of the C API does with frames that are handed to it one by one.
#pragma once

#include <gifsnug/convert.hpp>
#include <optional>

#include "filter/recording.hpp"

namespace gifsnug::capi {

/// Edits and searches ask for frames when they need them, so for those the frames are held.
class Encoding {
 public:
  /// Checks the options, which must outlive the object.
  Encoding(ByteSink sink, const ConvertOptions& options);

  void add(const ImageView& image, Duration duration);
  /// With either, the sink gets nothing of a result that does not fit.
  Conversion finish();
  Conversion optimize(std::span<const std::uint8_t> gif);

 private:
  template <class Input>
  Conversion converted(const Input& input) const;

  ByteSink sink_;
  const ConvertOptions& options_;
  /// Set from the first frame on, if frames need not be held.
  std::optional<Encoder> stream_;
  filter::Recording held_;
};

}  // namespace gifsnug::capi
