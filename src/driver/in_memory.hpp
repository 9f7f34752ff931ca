// Encodes whole files into memory, for the searches that compare several.
#pragma once

#include <gifsnug/encode.hpp>
#include <vector>

#include "encode/pipeline.hpp"

namespace gifsnug::encoding {

/// For reading what was just written, which no limit on input concerns.
inline DecodeOptions own_file() {
  constexpr std::uint64_t any = UINT64_MAX;
  return {.limits = {any, any, any, any, any}};
}

inline ByteSink append_to(Bytes& bytes) {
  return [&bytes](std::span<const std::uint8_t> more) {
    bytes.insert(bytes.end(), more.begin(), more.end());
  };
}

inline EncodedGif encode_in_memory(const FrameSourceFactory& open, const EncodeOptions& options,
                                   const SourceHints& known = {}) {
  EncodedGif gif;
  Pipeline pipeline(append_to(gif.bytes), options, known);
  pipeline.add_all(*open());
  gif.report = pipeline.finish();
  return gif;
}

}  // namespace gifsnug::encoding
