#include "print/advice.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace gifsnug::tool {
namespace {

struct Advice {
  ErrorCode code;
  /// Part of the library's message.
  std::string_view cause;
  std::string_view next_step;
};

/// The first match counts.
constexpr auto advice_by_cause = std::to_array<Advice>({
    {ErrorCode::over_limit, "pixels per frame", "if you trust the file, raise --max-pixels"},
    {ErrorCode::over_limit, "total pixels", "if you trust the file, raise --max-total-pixels"},
    {ErrorCode::over_limit, "pixels per byte",
     "if you trust the file, raise --max-pixels-per-byte"},
    {ErrorCode::over_limit, "metadata bytes", "if you trust the file, raise --max-metadata"},
    {ErrorCode::over_limit, "animation is past", "if you trust the file, raise --max-frames"},
    {ErrorCode::over_limit, "at most 65535",
     "scale it down with --width or --height, or use --crop"},
    {ErrorCode::unsupported, "colours that a palette holds",
     "name one with fewer, or leave out --palette to have colours chosen"},
    {ErrorCode::over_limit, "held bytes", "cut or shrink the clip, or raise --max-held"},
    {ErrorCode::unsupported, "must have one size", "give both --width and --height, or --crop"},
    {ErrorCode::io, "TMPDIR", ""},
    {ErrorCode::io, "its folder is missing", "make the folder first"},
    {ErrorCode::io, "holds no pictures", "name the folder that the frames themselves are in"},
    {ErrorCode::io, "No space left", "free some space, or write somewhere else"},
    {ErrorCode::io, "quota exceeded", "free some space, or write somewhere else"},
    {ErrorCode::io, "cannot keep its permissions", "write to a new file instead"},
    {ErrorCode::io, "No such file", "check the name"},
    {ErrorCode::io, "Is a directory", "name a file in it"},
    {ErrorCode::io, "Not a directory", "a file stands where the path needs a folder"},
    {ErrorCode::io, "name too long", "use a shorter name"},
    {ErrorCode::io, "levels of symbolic links", "check where the links lead"},
    {ErrorCode::io, "File too large", "check 'ulimit -f', or write to another file system"},
    {ErrorCode::io, "Too many open files", "try --threads 1, or raise 'ulimit -n'"},
    {ErrorCode::io, "Permission denied", "check the permissions of the file and its folder"},
    {ErrorCode::io, "Read-only file system", "write somewhere else"},
});

bool contains(std::string_view text, std::string_view part) { return text.find(part) != text.npos; }

std::optional<std::string> value_of(const Invocation& call, std::string_view name) {
  const auto flag = std::find_if(call.flags.begin(), call.flags.end(),
                                 [name](const GivenFlag& given) { return given.name == name; });
  return flag == call.flags.end() ? std::nullopt : std::optional(flag->value);
}

/// Whether the picture that is past a limit has the size that a flag asked for.
bool is_requested_size(std::string_view cause, const Invocation& call) {
  const auto width = value_of(call, "--width");
  const auto height = value_of(call, "--height");
  return contains(cause, "pixels per frame") &&
         ((width && cause.starts_with(*width + " x ")) ||
          (height && contains(cause, " x " + *height + " pixels")));
}

std::string advice_for_damage(std::string_view file, std::string_view cause,
                              const Invocation& call) {
  if (contains(cause, "; ")) return {};
  // People type palettes, and only their errors have line numbers.
  if (cause.starts_with("line ")) return "correct that line";
  const bool is_pipe =
      file == "standard input" || file == "/dev/stdin" || file.starts_with("/dev/fd/");
  std::string step = is_pipe ? "check the command that feeds it" : "fetch or export the file again";
  // The error does not tell whether the damage could have been passed over.
  if (value_of(call, "--strict") && !contains(cause, "is empty")) {
    step += "; without --strict, damage that browsers accept is a warning";
  }
  return step;
}

}  // namespace

std::string advice_for(ErrorCode code, std::string_view file, std::string_view cause,
                       const Invocation& call) {
  if (code == ErrorCode::malformed || code == ErrorCode::truncated) {
    return advice_for_damage(file, cause, call);
  }
  if (code == ErrorCode::over_limit && is_requested_size(cause, call)) {
    return "ask for a smaller size, or raise --max-pixels";
  }
  for (const Advice& advice : advice_by_cause) {
    if (advice.code == code && contains(cause, advice.cause)) return std::string(advice.next_step);
  }
  return {};
}

}  // namespace gifsnug::tool
