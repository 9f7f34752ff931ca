// Plays files one after the other.
#include <gifsnug/io.hpp>
#include <mutex>
#include <set>

#include "base/rgba_canvas.hpp"
#include "io/darkness.hpp"
#include "io/file/file_error.hpp"
#include "io/formats/file_kind.hpp"
#include "io/formats/look_ahead.hpp"
#include "io/formats/picture_stream.hpp"
#include "io/one_size.hpp"
#include "io/picture_file.hpp"

namespace gifsnug::io {
namespace {

struct Entry {
  std::filesystem::path path;
  /// Set for a pipe that has to be read more than once.
  std::optional<InputFile> recording{};

  [[nodiscard]] InputFile open() const {
    return recording ? *recording : with_name(path, [&] { return open_input(path); });
  }
};

std::vector<Entry> list_entries(const std::vector<std::filesystem::path>& paths) {
  if (paths.empty()) throw Error(ErrorCode::bad_option, "no input files were given");
  std::vector<Entry> entries;
  for (const auto& path : paths) {
    for (const auto& picture : list_pictures(path)) entries.push_back({picture});
  }
  return entries;
}

class Sequence final : public FrameSource {
 public:
  Sequence(std::vector<Entry> entries, const DecodeOptions& options)
      : entries_(std::move(entries)), options_(options), budget_(options.limits) {
    with_name(entries_.back().path,
              [&] { Budget(options.limits).add_frames(entries_.size(), 0, 0, 0); });
    open_next_file();
  }

  bool next(Frame& frame) override {
    // One file can fill the caller's frame itself, which spares a still a copy.
    if (joined()) return copy_frame(next_view(), frame);
    const bool has_frame = file_->next(frame);
    watch(has_frame ? std::optional(FrameView{frame.image, {}, frame.duration}) : std::nullopt);
    return has_frame;
  }

  std::optional<FrameView> next_view() override {
    std::optional<FrameView> frame = file_->next_view();
    while (!frame && files_opened_ < entries_.size()) {
      open_next_file();
      frame = file_->next_view();
      if (!frame) continue;
      frame->changed = bounds(frame->image);
      start_on_empty_canvas(frame->placement);
    }
    if (frame && joined()) with_name(file_->path(), [&] { admit(frame->image); });
    watch(frame);
    return frame;
  }

  [[nodiscard]] std::optional<double> pixel_aspect() const override {
    return file_->pixel_aspect();
  }

  [[nodiscard]] std::optional<std::uint32_t> plays() const override {
    return joined() ? std::nullopt : file_->plays();
  }

  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override {
    return joined() ? count().exact : file_->frame_count();
  }

  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    return joined() ? count().estimate : file_->estimated_frame_count();
  }

  void take_edits(Transform& edits) override {
    one_size_.expect(edits);
    if (!joined()) file_->take_edits(edits);
    time_left_ = edits.end.value_or(Duration::max());
  }

  /// For when no more frames will be read.
  void note_darkness() const {
    if (!options_.on_warning) return;
    const auto note = darkness_.note(entries_.front().path, entries_.size());
    if (note) options_.on_warning(*note);
  }

 private:
  [[nodiscard]] bool joined() const { return entries_.size() > 1; }

  void open_next_file() {
    const Entry& entry = entries_[files_opened_++];
    file_ = std::make_unique<PictureFile>(entry.path, entry.open(), options_, converter_);
  }

  /// Each file has kept the limits by itself; here they count for all together.
  void admit(const ImageView& image) {
    one_size_.admit(image, input_name(file_->path()));
    budget_.add_frames(1, image.width, image.height, Budget::unknown_size);
  }

  void watch(const std::optional<FrameView>& frame) {
    if (frame) {
      darkness_.add(*frame, file_->is_deep());
      time_left_ -= frame->duration;
    }
    if (!frame || time_left_ <= Duration::zero()) note_darkness();
  }

  const FrameCount& count() const {
    if (!count_) count_ = count_frames();
    return *count_;
  }

  /// Any file may hold more pictures, so counting means reading. The first stand for the rest.
  [[nodiscard]] FrameCount count_frames() const {
    std::uint64_t frames = 0;
    std::uint64_t bytes = 0;
    SrgbConverter unused;
    for (std::size_t counted = 0; counted < entries_.size(); ++counted) {
      if (bytes > max_look_ahead) return {.estimate = frames * entries_.size() / counted};
      const Entry& entry = entries_[counted];
      if (is_pipe(entry.path)) return {};
      try {
        const InputFile file = entry.open();
        const auto count = PictureFile(entry.path, file, {options_.limits}, unused).frame_count();
        if (!count) return {};
        frames += *count;
        bytes += file.size.value_or(0);
      } catch (const Error&) {
        return {};  // next() reports it, when it gets there.
      }
    }
    return {frames, frames};
  }

  std::vector<Entry> entries_;
  DecodeOptions options_;
  Budget budget_;
  SrgbConverter converter_;
  std::unique_ptr<PictureFile> file_;
  std::size_t files_opened_ = 0;
  OneSize one_size_;
  DarknessWatch darkness_;
  /// Until the end of a cut, after which nobody reads on.
  Duration time_left_ = Duration::max();
  mutable std::optional<FrameCount> count_;
};

/// Every pass meets the same damage, but the caller should hear of it once. A note with a reason of
/// its own is given once for all of the files, too.
DecodeOptions without_repeated_warnings(DecodeOptions options) {
  if (!options.on_warning) return options;
  struct Told {
    std::mutex mutex;
    std::set<std::pair<ErrorReason, std::string>> warnings;
  };
  options.on_warning = [told = std::make_shared<Told>(),
                        tell = options.on_warning](const Error& warning) {
    const std::lock_guard lock(told->mutex);
    const ErrorReason reason = warning.details().reason;
    const bool is_note = reason == ErrorReason::nearly_black || reason == ErrorReason::motion_photo;
    if (told->warnings.emplace(reason, is_note ? "" : warning.what()).second) tell(warning);
  };
  return options;
}

}  // namespace

std::unique_ptr<FrameSource> open_frames(const std::vector<std::filesystem::path>& paths,
                                         const DecodeOptions& options) {
  return std::make_unique<Sequence>(list_entries(paths), without_repeated_warnings(options));
}

FrameSourceFactory reopenable_frames(const std::vector<std::filesystem::path>& paths,
                                     const DecodeOptions& options) {
  std::vector<Entry> entries = list_entries(paths);
  for (Entry& entry : entries) {
    if (!is_pipe(entry.path)) continue;
    entry.recording = with_name(entry.path, [&] { return recorded(open_input(entry.path)); });
  }
  return [entries = std::move(entries), options = without_repeated_warnings(options)] {
    return std::make_unique<Sequence>(entries, options);
  };
}

Image read_image(const std::filesystem::path& path, const DecodeOptions& options) {
  Frame frame;
  Sequence frames({Entry{path}}, options);
  frames.next(frame);
  // An animation may only be fading in.
  if (frame.duration == Duration::zero()) frames.note_darkness();
  return std::move(frame.image);
}

Bytes read_file(const std::filesystem::path& path) {
  return with_name(path, [&] { return ByteReader(open_input(path)).take_rest(); });
}

Bytes read_gif(const std::filesystem::path& path) {
  return with_name(path, [&] {
    ByteReader in(open_input(path));
    // The decoder has more to say of a file that only starts like a GIF.
    if (has_text(in.peek(4), 0, "GIF8")) return in.take_rest();
    const FileKind kind = identify(in);
    if (kind.format == Format::html || kind.format == Format::other || kind.format == Format::empty)
      throw refusal(kind, path.string());
    const std::string what(kind.description);
    throw Error(ErrorCode::unsupported, {ErrorReason::not_gif},
                what.empty() ? "not a GIF" : "not a GIF, but " + what);
  });
}

}  // namespace gifsnug::io
