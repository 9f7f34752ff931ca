#include "io/darkness.hpp"

#include <algorithm>

#include "base/rgba_canvas.hpp"
#include "io/file/file_error.hpp"
#include "io/formats/file_kind.hpp"

namespace gifsnug::io {
namespace {

/// What the highest count of 12 bits becomes. A dark photograph has some highlight above it.
constexpr std::uint8_t most_nearly_black = 16;

/// All frames get one factor, since stretching each to its own range would make them flicker.
std::string stretch_stills(const std::filesystem::path& first, std::size_t files,
                           const std::string& factor) {
  std::string names = shell_word(first.string());
  if (files > 1) {
    const std::string folder = first.parent_path().string();
    names = (folder.empty() ? "" : shell_word(folder) + "/") + "*" + first.extension().string();
  }
  return std::string("ImageMagick: mkdir bright && ") + (system::is_windows ? "magick " : "") +
         "mogrify -path bright -format png -channel RGB -evaluate multiply " + factor + " " + names;
}

std::string stretch_animation(const std::filesystem::path& path, const std::string& factor) {
  const std::string scaled = "=val*" + factor;
  return "ffmpeg: ffmpeg -i " + shell_word(path.string()) + " -vf \"format=rgb48,lutrgb=r" +
         scaled + ":g" + scaled + ":b" + scaled + "\" -an -c:v ffv1 bright.mkv";
}

}  // namespace

void DarknessWatch::add(const FrameView& frame, bool is_deep) {
  ++frames_;
  has_timing_ |= frame.duration > Duration::zero();
  ruled_out_ |= !is_deep;
  for (std::uint32_t y = 0; y < frame.image.height && !ruled_out_; ++y) {
    const std::uint8_t* pixel = pixel_at(frame.image, 0, y);
    for (std::uint32_t x = 0; x < frame.image.width; ++x, pixel += rgba_bytes) {
      brightest_ = std::max({brightest_, pixel[0], pixel[1], pixel[2]});
      // A black shape on transparency is a drawing, and looks as it should.
      ruled_out_ |= brightest_ > most_nearly_black || pixel[3] != 255;
    }
  }
}

std::optional<Error> DarknessWatch::note(const std::filesystem::path& first,
                                         std::size_t files) const {
  if (ruled_out_ || frames_ == 0) return std::nullopt;
  // The brightest sample was rounded by up to half a level, and must not clip.
  const std::string factor = std::to_string(2 * 255 / (2 * brightest_ + 1));
  const bool are_stills = frames_ <= files && !has_timing_;
  return named(
      first,
      Error(ErrorCode::unsupported, {ErrorReason::nearly_black},
            std::string(files > 1 ? "this and the other files have" : "it has") +
                " more than 8 bits a sample, and the brightest comes out as " +
                std::to_string(brightest_) +
                " of 255; if the samples are a camera's counts, brighten them first, for example "
                "with " +
                (are_stills ? stretch_stills(first, files, factor)
                            : stretch_animation(first, factor))));
}

}  // namespace gifsnug::io
