// The one call that edits, encodes, optimises and meets a size, as its options ask.
#pragma once

#include <gifsnug/export.h>

#include <cstdint>
#include <gifsnug/encode.hpp>
#include <span>
#include <string>
#include <vector>

namespace gifsnug {

/// With an input of frames, `strip` has no effect, and only the limits in `decode` have any.
using ConvertOptions = OptimizeOptions;

/// Later versions may add kinds.
enum class NoteKind {
  damage = 1,         ///< The input GIF has damage that browsers tolerate.
  dropped_frames,     ///< Frames came faster than browsers show them.
  lost_colors,        ///< Edits left a GIF's frame with more new colours than one frame can paint.
  past_bound,         ///< Some pixels are further from the source than `lossy`.
  lost_translucency,  ///< Much that was translucent has become transparent.
  large_metadata,     ///< The input's metadata takes a good part of `max_bytes`.
  loss_declined,      ///< Loss was allowed, but would have saved too little.
  nearly_exact,  ///< The limit forced such a loss. Without it, `report.quality` would be declined.
};

/// Something about a result that might surprise its user.
struct Note {
  NoteKind kind{};
  /// What happened, and any step that helps.
  std::string message{};
};

struct Conversion {
  EncodeReport report{};
  /// The options' edits, with any size, rate or resampling that was chosen to meet a limit.
  Transform edits{};
  /// False if nothing met `max_bytes`. The sink then got the smallest file that was found, and a
  /// limit of `report.bytes` would be met.
  bool fits = true;
  /// As in OptimizedGif. Both are false for an input of frames.
  bool unchanged = false;
  bool damaged = false;
  std::vector<Note> notes{};
};

/// Makes a GIF of frames. Without `max_bytes`, it calls `open` once and passes bytes on as they are
/// ready, in constant memory. With it, the result is as for encode_to_fit() or shrink_to_fit(), and
/// the sink gets it at the end.
GIFSNUG_API Conversion convert(const FrameSourceFactory& open, const ByteSink& sink,
                               const ConvertOptions& options = {});

/// Makes a GIF of a GIF, by the rules of optimize(). The sink gets it at the end.
GIFSNUG_API Conversion convert(std::span<const std::uint8_t> gif, const ByteSink& sink,
                               const ConvertOptions& options = {});

}  // namespace gifsnug
