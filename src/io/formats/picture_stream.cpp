#include "io/formats/picture_stream.hpp"

#include <algorithm>

#include "base/rgba_canvas.hpp"
#include "io/formats/file_kind.hpp"
#include "io/formats/look_ahead.hpp"
#include "io/formats/picture.hpp"
#include "io/formats/trailing_data.hpp"
#include "io/one_size.hpp"

namespace gifsnug::io {
namespace {

class Bitmap final : public Still {
 public:
  using Reader = void (*)(ReadContext&, Image*);

  Bitmap(ReadContext& context, Reader reader) : context_(context), reader_(reader) {}

 private:
  void read(Image* image) override { reader_(context_, image); }

  ReadContext& context_;
  Reader reader_;
};

std::unique_ptr<Picture> open_picture(ReadContext& context, Format format) {
  switch (format) {
    case Format::png:
      return open_png(context);
    case Format::gif:
      return open_gif(context);
    case Format::jpeg:
      return open_jpeg(context);
    case Format::webp:
      return open_webp(context);
    case Format::bmp:
      return std::make_unique<Bitmap>(context, read_bmp);
    case Format::tga:
      return std::make_unique<Bitmap>(context, read_tga);
    default:
      return std::make_unique<Bitmap>(context, read_pnm);
  }
}

/// Goes from each picture to the next.
class Pictures {
 public:
  explicit Pictures(ReadContext& context) : context_(context) { open(); }

  [[nodiscard]] Picture& current() const { return *current_; }
  /// From 1.
  [[nodiscard]] std::uint64_t number() const { return number_; }

  /// For when current() has no more frames. At the end, it stays.
  bool advance() {
    if (ended_) return false;
    const std::uint64_t end = context_.in.position();
    skip_padding(context_.in);
    ended_ = !at_picture(context_.in);
    if (ended_) {
      report_trailing_data(context_, {number_, format_, current_->is_photo(), end});
    } else {
      numbered(number_ + 1, [&] { open(); });
    }
    return !ended_;
  }

  /// Calls `work`, whose errors say which picture they are about unless it is the first.
  template <class Work>
  static auto numbered(std::uint64_t number, const Work& work) -> decltype(work()) {
    try {
      return work();
    } catch (const Error& error) {
      if (number == 1) throw;
      throw Error(error.code(), error.details(),
                  "picture " + std::to_string(number) + ": " + error.what());
    }
  }

 private:
  void open() {
    // A long stream would pass the limit on metadata with what each of its pictures repeats.
    context_.budget = Budget(context_.options.limits);
    format_ = identify(context_.in).format;
    current_ = open_picture(context_, format_);
    ++number_;
  }

  ReadContext& context_;
  std::unique_ptr<Picture> current_;
  Format format_ = Format::unknown;
  std::uint64_t number_ = 0;
  bool ended_ = false;
};

/// Of a pipe, it only finds out whether there is a second frame.
FrameCount count_frames(InputFile file, const Limits& limits) {
  const std::optional<std::uint64_t> size = file.size;
  SrgbConverter unused;
  ReadContext context(std::move(file), {.limits = limits, .color_tags = ColorTags::ignore}, unused);
  try {
    Pictures pictures(context);
    std::uint64_t frames = 0;
    do {
      while (pictures.current().skip_frame()) {
        if (++frames == 1) continue;
        if (!size || frames > limits.max_frames) return {};
        if (context.in.position() > max_look_ahead) {
          return {.estimate = *size / std::max<std::uint64_t>(context.in.position() / frames, 1)};
        }
      }
    } while (pictures.advance());
    return {frames, frames};
  } catch (const Error&) {
    return {};  // Reading reports it, when it gets there.
  }
}

/// A pipe can only be looked into from its start. A file waits until someone asks.
std::optional<FrameCount> count_if_pipe(ReadContext& context) {
  if (context.in.file().size) return std::nullopt;
  return count_frames(look_ahead(context.in), context.options.limits);
}

class PictureStream final : public FrameSource {
 public:
  explicit PictureStream(ReadContext& context)
      : context_(context),
        budget_(context.options.limits),
        count_(count_if_pipe(context)),
        pictures_(context) {
    if (const auto all = pictures_.current().frame_count()) count_ = {all, all};
  }

  bool next(Frame& frame) override {
    return read([&](Picture& picture, bool follows_another) {
      if (!picture.next(frame)) return false;
      if (follows_another) start_on_empty_canvas(frame.placement);
      admit(frame.image);
      return true;
    });
  }

  std::optional<FrameView> next_view() override {
    std::optional<FrameView> frame;
    read([&](Picture& picture, bool follows_another) {
      frame = picture.next_view();
      if (!frame) return false;
      if (follows_another) {
        frame->changed = bounds(frame->image);
        start_on_empty_canvas(frame->placement);
      }
      admit(frame->image);
      return true;
    });
    return frame;
  }

  [[nodiscard]] std::optional<std::uint32_t> plays() const override { return plays_; }
  [[nodiscard]] std::optional<double> pixel_aspect() const override { return pixel_aspect_; }
  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override { return count().exact; }
  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    return count().estimate;
  }

  void take_edits(Transform& edits) override { one_size_.expect(edits); }

 private:
  /// Calls `take(picture, whether it has just followed another)` until it gets a frame.
  template <class Take>
  bool read(const Take& take) {
    for (bool follows_another = false;; follows_another = true) {
      Picture& picture = pictures_.current();
      const bool taken =
          Pictures::numbered(pictures_.number(), [&] { return take(picture, follows_another); });
      if (pictures_.number() == 1) note_playback();
      if (taken) return true;
      if (!pictures_.advance()) return false;
    }
  }

  /// The first picture speaks for all.
  void note_playback() {
    plays_ = pictures_.current().plays();
    pixel_aspect_ = pictures_.current().pixel_aspect();
  }

  /// Each picture has kept the limits by itself; here they count for all together.
  void admit(const ImageView& image) {
    one_size_.admit(image, "the first");
    budget_.add_frames(1, image.width, image.height,
                       context_.in.file().size.value_or(context_.in.position()));
  }

  const FrameCount& count() const {
    if (!count_) count_ = count_frames(context_.in.file(), context_.options.limits);
    return *count_;
  }

  ReadContext& context_;
  Budget budget_;
  mutable std::optional<FrameCount> count_;
  Pictures pictures_;
  std::optional<std::uint32_t> plays_ = pictures_.current().plays();
  std::optional<double> pixel_aspect_;
  OneSize one_size_;
};

}  // namespace

std::unique_ptr<FrameSource> open_pictures(ReadContext& context) {
  return std::make_unique<PictureStream>(context);
}

}  // namespace gifsnug::io
