// The one error type of all gifsnug libraries.
#pragma once

#include <gifsnug/export.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace gifsnug {

enum class ErrorCode {
  malformed = 1,  ///< The input breaks the rules of its format.
  truncated,      ///< The input ends too early.
  over_limit,     ///< The input may be valid, but is past a limit.
  unsupported,    ///< A format or feature that gifsnug does not handle.
  bad_option,     ///< An option or argument is out of range, or a call is out of order.
  io,             ///< Reading or writing failed.
  cancelled,      ///< The progress callback asked to stop.
};

/// Tells apart the causes of one ErrorCode that call for different remedies, so that a program need
/// not read the message. Later versions may add reasons, also to errors that now report `none`.
enum class ErrorReason {
  none,
  // With over_limit. The first six are the members of Limits.
  max_frame_pixels,
  max_total_pixels,
  max_frames,
  max_metadata_bytes,
  max_pixels_per_byte,
  max_held_bytes,
  resized_too_large,  ///< The size that the edits ask for is past Limits::max_frame_pixels.
  side_too_long,      ///< A GIF's sides are at most 65535 pixels.
  // With unsupported.
  too_many_colors,   ///< A palette file has more than 256.
  mixed_sizes,       ///< The frames of an animation differ in size.
  not_gif,           ///< A picture or video of another format, where a GIF is needed.
  needs_conversion,  ///< A picture of a known kind that cannot be read. The message says what to
                     ///< do.
  // With malformed or truncated.
  empty_file,
  bad_palette,  ///< A palette file has a wrong line, or no colours. The message says what to do.
  // With io.
  no_pictures,     ///< A folder that was given as an input holds none.
  missing_folder,  ///< An output's folder does not exist.
  attributes,      ///< A replacement cannot be given the old file's permissions and attributes.
  temporary_file,  ///< The folder for temporary files cannot be used.
  // With bad_option.
  larger_than_pad,  ///< A picture does not fit in Transform::pad.
  // With unsupported, and only for DecodeOptions::on_warning. The input is undamaged, but the
  // result may surprise. The message says what to do.
  nearly_black,       ///< Samples of more than 8 bits come out nearly black in every frame.
  motion_photo,       ///< The video of a motion photo is left out.
  colors_in_comment,  ///< What looks like a palette file's colours is taken for a comment.
};

/// Later versions add members at the end.
struct ErrorDetails {
  ErrorReason reason = ErrorReason::none;
  /// The position of the fault in the input, where it has one. what() does not repeat it.
  std::optional<std::uint64_t> offset{};
  /// The errno of the system call that failed, or 0. Windows' own codes are translated.
  int system_error = 0;
  /// The file whose name starts the message, in UTF-8 on Windows; "-" is a standard stream. Empty
  /// if the message names none.
  std::string path{};
};

/// What every function throws on failure. The only other exceptions to come out are
/// std::bad_alloc and those thrown by the caller's own callbacks.
class GIFSNUG_API Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message,
        std::optional<std::uint64_t> offset = std::nullopt);
  Error(ErrorCode code, const ErrorDetails& details, const std::string& message);
  // There are no move operations, so a moved-from Error keeps its details.
  Error(const Error&) = default;
  Error& operator=(const Error&) = default;

  [[nodiscard]] ErrorCode code() const noexcept { return code_; }
  [[nodiscard]] const ErrorDetails& details() const noexcept { return *details_; }
  /// The same as details().offset.
  [[nodiscard]] std::optional<std::uint64_t> offset() const noexcept { return details_->offset; }

 private:
  ErrorCode code_;
  /// Shared, since copying an exception must not throw.
  std::shared_ptr<const ErrorDetails> details_;
};

}  // namespace gifsnug
