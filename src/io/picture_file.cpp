#include "io/picture_file.hpp"

#include <set>

#include "io/file/file_error.hpp"
#include "io/formats/file_kind.hpp"
#include "io/formats/picture_stream.hpp"
#include "io/video/open_video.hpp"

namespace gifsnug::io {
namespace {

std::unique_ptr<FrameSource> open_by_content(ReadContext& context) {
  const FileKind kind = identify(context.in);
  if (kind.is_readable_picture()) return open_pictures(context);
  if (kind.format == Format::y4m) return open_y4m(context);
  if (kind.format == Format::heif || kind.format == Format::tiff)
    return open_ffmpeg_picture(context, kind);
  if (kind.format == Format::video || kind.format == Format::unknown) {
    if (auto video = open_video(context, kind)) return video;
  }
  throw refusal(kind, context.path);
}

}  // namespace

PictureFile::PictureFile(std::filesystem::path path, InputFile file, const DecodeOptions& options,
                         SrgbConverter& converter)
    : path_(std::move(path)), context_(std::move(file), options, converter) {
  context_.path = path_.string();
  if (options.on_warning) {
    // Every picture of a stream may have the same fault.
    context_.options.on_warning =
        [this, tell = options.on_warning,
         told = std::make_shared<std::set<std::string>>()](const Error& warning) {
          if (told->insert(warning.what()).second) tell(named(path_, warning));
        };
  }
  source_ = with_name(path_, [&] { return open_by_content(context_); });
}

std::optional<FrameView> PictureFile::next_view() {
  return with_name(path_, [&] { return source_->next_view(); });
}

bool PictureFile::next(Frame& frame) {
  return with_name(path_, [&] { return source_->next(frame); });
}

}  // namespace gifsnug::io
