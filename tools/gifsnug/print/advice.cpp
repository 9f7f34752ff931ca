#include "print/advice.hpp"

#include <algorithm>
#include <cerrno>

namespace gifsnug::tool {
namespace {

std::string advice_for_system_error(int code) {
  switch (code) {
    case ENOSPC:
#ifdef EDQUOT
    case EDQUOT:
#endif
      return "free some space, or write somewhere else";
    case ENOENT:
      return "check the name";
    case EISDIR:
      return "name a file in it";
    case ENOTDIR:
      return "a file stands where the path needs a folder";
    case ENAMETOOLONG:
      return "use a shorter name";
    case ELOOP:
      return "check where the links lead";
    case EFBIG:
      return "check 'ulimit -f', or write to another file system";
    case EMFILE:
    case ENFILE:
      return "try --threads 1, or raise 'ulimit -n'";
    case EACCES:
      return "check the permissions of the file and its folder";
    case EBUSY:
      return "close the program that has it open";
    case EROFS:
      return "write somewhere else";
    default:
      return {};
  }
}

std::string advice_for_damage(const ErrorDetails& details, const std::string& file,
                              const Invocation& call) {
  const bool is_pipe = file == "-" || file == "/dev/stdin" || file.starts_with("/dev/fd/");
  std::string step = is_pipe ? "check the command that feeds it" : "fetch or export the file again";
  // The error does not tell whether the damage could have been passed over.
  const bool strict = std::any_of(call.flags.begin(), call.flags.end(),
                                  [](const GivenFlag& flag) { return flag.name == "--strict"; });
  if (strict && details.reason != ErrorReason::empty_file) {
    step += "; without --strict, damage that browsers accept is a warning";
  }
  return step;
}

}  // namespace

std::string advice_for(const Error& error, const std::string& file, const Invocation& call) {
  const std::string raise = "if you trust the file, raise ";
  switch (error.details().reason) {
    case ErrorReason::max_frame_pixels:
      return raise + "--max-pixels";
    case ErrorReason::max_total_pixels:
      return raise + "--max-total-pixels";
    case ErrorReason::max_pixels_per_byte:
      return raise + "--max-pixels-per-byte";
    case ErrorReason::max_frames:
      return raise + "--max-frames";
    case ErrorReason::max_metadata_bytes:
      return raise + "--max-metadata";
    case ErrorReason::max_held_bytes:
      return "cut or shrink the clip, or raise --max-held";
    case ErrorReason::resized_too_large:
      return "ask for a smaller size, or raise --max-pixels";
    case ErrorReason::side_too_long:
      return "scale it down with --width or --height, or use --crop";
    case ErrorReason::too_many_colors:
      return "name one with fewer, or leave out --palette to have colours chosen";
    case ErrorReason::mixed_sizes:
      return "'gifsnug encode --each' makes a GIF of each picture; to join them, give --fit and "
             "--pad, both --width and --height, or --crop";
    case ErrorReason::larger_than_pad:
      return "give --fit the same size as --pad, or use --crop";
    case ErrorReason::not_gif:
      return "'gifsnug encode' makes one from other pictures";
    case ErrorReason::no_pictures:
      return "name the folder that the frames themselves are in";
    case ErrorReason::missing_folder:
      return "make the folder first";
    case ErrorReason::attributes:
      return "write to a new file instead";
    case ErrorReason::bad_palette:
    case ErrorReason::needs_conversion:
    case ErrorReason::temporary_file:
    case ErrorReason::nearly_black:
    case ErrorReason::motion_photo:
    case ErrorReason::colors_in_comment:
      return {};
    case ErrorReason::empty_file:
    case ErrorReason::none:
      break;
  }
  if (error.code() == ErrorCode::malformed || error.code() == ErrorCode::truncated) {
    return advice_for_damage(error.details(), file, call);
  }
  return advice_for_system_error(error.details().system_error);
}

}  // namespace gifsnug::tool
