// Makes a GIF of any input, under any options, edits and limits, and checks all that is promised of
// the result. Any exception but an Error ends the program by itself.
#include <algorithm>
#include <array>
#include <cstdlib>
#include <gifsnug/convert.hpp>
#include <iostream>
#include <set>
#include <sstream>

#include "request.hpp"

using namespace gifsnug;
using fuzz::Request;

namespace {

/// Shrinking leaves no side shorter than this.
constexpr std::uint32_t least_shrunk_side = 16;

/// Lossless and lossy coding are different searches, so where the picture is changed, either may
/// win a little by chance.
constexpr double lucky_share = 0.03;
constexpr double lucky_bytes = 4;

struct Made : Conversion {
  Bytes bytes;
};

Conversion convert_into(Bytes& file, const Request& request,
                        std::optional<std::uint64_t> max_bytes) {
  const ConvertOptions options{.encode = request.encode,
                               .decode = {request.limits},
                               .strip = request.strip,
                               .max_bytes = max_bytes,
                               .edits = request.edits,
                               .shrink = max_bytes && request.shrink};
  const auto sink = [&](auto bytes) { file.insert(file.end(), bytes.begin(), bytes.end()); };
  return request.optimize ? convert(request.gif, sink, options)
                          : convert([&] { return request.open(); }, sink, options);
}

Made make(const Request& request, std::optional<std::uint64_t> max_bytes) {
  Bytes file;
  return {convert_into(file, request, max_bytes), std::move(file)};
}

bool has_note(const Made& made, NoteKind kind) {
  return std::any_of(made.notes.begin(), made.notes.end(),
                     [&](const Note& note) { return note.kind == kind; });
}

std::string summary(const Made& made) {
  const EncodeReport& report = made.report;
  std::ostringstream text;
  text << report.bytes << " bytes, " << report.width << "x" << report.height << ", "
       << report.duration.count() / 1000 << " ms, worst pixel " << report.worst_distance;
  if (report.quality) text << ", quality " << *report.quality;
  return text.str();
}

bool resizes(const Transform& edits) {
  return edits.width || edits.height || edits.width_scale || edits.height_scale || edits.fit;
}

/// Whether the edits do no more than turn, crop or slow the frames.
bool keeps_every_frame(Transform edits) {
  edits.crop.reset();
  edits.rotate = 0;
  edits.flip = Transform::Flip::none;
  edits.speed = std::max(edits.speed, 1.0);
  edits.hold_first = edits.hold_last = {};
  edits.resample.reset();
  return edits.empty();
}

bool keeps_colors(const EncodeOptions& options) {
  const AlphaOptions& alpha = options.alpha;
  return options.palette.empty() && !alpha.matte && !alpha.threshold && !alpha.dither;
}

class Checks {
 public:
  explicit Checks(const Request& request) : request_(request), options_(request.encode) {}

  void run() {
    const std::optional<Made> unlimited = make_or_refuse();
    if (!unlimited) return;
    check_file(*unlimited);
    if (request_.size_share) {
      check_limit(*unlimited, *request_.size_share);
    } else {
      check_exactness(*unlimited);
      check_repeats(*unlimited);
      check_failures();
    }
  }

 private:
  void require(bool is_kept, const std::string& promise) const {
    if (is_kept) return;
    std::cerr << "Broken: " << promise << "\nBy: " << request_.description;
    if (max_bytes_) std::cerr << ", max_bytes " << *max_bytes_;
    std::cerr << '\n';
    std::abort();
  }

  /// For a promise that compares two files.
  void require(bool is_kept, const std::string& promise, const Made& a, const Made& b) const {
    if (!is_kept) require(false, promise + "\nWith: " + summary(a) + "; and " + summary(b));
  }

  /// For a request that is known to be good.
  [[nodiscard]] Made made_by(const Request& request, std::optional<std::uint64_t> max_bytes) const {
    try {
      return make(request, max_bytes);
    } catch (const Error& error) {
      require(false, std::string("a good request is not refused: ") + error.what());
      throw;
    }
  }

  [[nodiscard]] std::unique_ptr<FrameSource> edited(const Transform& edits) const {
    return transform(request_.open(), edits);
  }

  /// Nothing if the request is refused, which it may be only for a cause.
  [[nodiscard]] std::optional<Made> make_or_refuse() const {
    try {
      Made made = make(request_, std::nullopt);
      require(!request_.is_invalid, "an option out of range is refused");
      return made;
    } catch (const Error& error) {
      const bool has_cause =
          error.code() == ErrorCode::over_limit
              ? request_.limits.max_frames < Limits().max_frames ||
                    request_.limits.max_frame_pixels < Limits().max_frame_pixels
              : error.code() == ErrorCode::bad_option && (request_.is_invalid || edits_fail());
      require(has_cause, std::string("a refusal has a cause: ") + error.what());
      return std::nullopt;
    }
  }

  [[nodiscard]] bool edits_fail() const {
    try {
      for (const auto frames = edited(request_.edits); frames->next_view();) {
      }
      return false;
    } catch (const Error&) {
      return true;
    }
  }

  [[nodiscard]] Difference compare(const Made& made, const Transform& edits) const {
    Decoder shown(made.bytes);
    return difference(*edited(edits), shown,
                      {options_.lossy.value_or(0), options_.alpha, /*times_a_as_gif=*/true});
  }

  static bool is_sound(const Bytes& gif) {
    try {
      for (Decoder decoder(gif, {.strict = true}); decoder.next() != nullptr;) {
      }
      return true;
    } catch (const Error&) {
      return false;
    }
  }

  /// A GIF with one frame keeps its own delay under a frame rate or a speed.
  [[nodiscard]] bool is_animation() const {
    const auto frames = request_.open();
    return frames->next_view() && frames->next_view();
  }

  [[nodiscard]] bool changes_file() const {
    return !request_.edits.empty() || !keeps_colors(options_) || options_.interlace ||
           options_.plays || !options_.metadata.comments.empty();
  }

  void check_file(const Made& made) const {
    require(made.report.bytes == made.bytes.size(), "the report has the file's size");
    // Where optimize keeps the input's own data, it keeps its damage.
    const bool is_damaged = request_.optimize && !is_sound(request_.gif);
    require(is_damaged || is_sound(made.bytes), "the file passes strict decoding");
    require(made.damaged == is_damaged, "damage to the input is reported");
    require(made.unchanged == (request_.optimize && made.bytes == request_.gif),
            "`unchanged` agrees with the bytes");

    const Difference found = compare(made, made.edits);
    require(found.worst_distance <= made.report.worst_distance, "the report has the worst pixel");
    require(found.duration_a == found.duration_b || !is_animation(),
            "the file plays for as long as the edited source");
    if (options_.lossy) {
      require(found.pixels_past == 0 || made.report.uncovered_pixels != 0,
              "pixels are within the bound, or counted");
      require(found.pixels_past == 0 || has_note(made, NoteKind::past_bound),
              "pixels past the bound get a note");
      require(found.pixels_past == 0 || !is_within_gif(made.edits),
              "a GIF that was only turned, cropped or slowed keeps the bound");
    }

    require(!request_.optimize || changes_file() || made.bytes.size() <= request_.gif.size(),
            "optimize does not grow a file");
  }

  /// Whether the input itself shows that a GIF can hold the edited frames.
  [[nodiscard]] bool is_within_gif(const Transform& edits) const {
    return !request_.gif.empty() && keeps_every_frame(edits) && keeps_colors(options_) &&
           options_.colors == 256;
  }

  [[nodiscard]] bool has_few_colors(const Transform& edits) const {
    const auto frames = edited(edits);
    while (const std::optional<FrameView> frame = frames->next_view()) {
      const Bytes rgba = apply_alpha(frame->image, options_.alpha).rgba;
      std::set<std::array<std::uint8_t, 4>> colors;
      for (std::size_t at = 0; at < rgba.size(); at += 4)
        colors.insert({rgba[at], rgba[at + 1], rgba[at + 2], rgba[at + 3]});
      if (std::ssize(colors) > options_.colors) return false;
    }
    return true;
  }

  void check_exactness(const Made& made) const {
    // A GIF that optimize resizes gets a quality, to keep it from growing.
    if (!options_.palette.empty() || (request_.optimize && resizes(request_.edits))) return;
    const bool is_exact = compare(made, made.edits).worst_distance == 0;
    if (!options_.lossy && !options_.quality) {
      require(is_exact || !(is_within_gif(made.edits) || has_few_colors(made.edits)),
              "what GIF can show exactly comes out so");
    } else if (is_exact && request_.optimize &&
               (!changes_file() || options_.effort >= EncodeOptions().effort)) {
      // For a changed picture, lower efforts search too little for either coding to be sure to win.
      Request lossless = request_;
      lossless.encode.lossy = lossless.encode.quality = std::nullopt;
      const Made exact = made_by(lossless, std::nullopt);
      const auto size = static_cast<double>(made.bytes.size());
      const double most = changes_file() ? (1 + lucky_share) * size + lucky_bytes : size;
      require(static_cast<double>(exact.bytes.size()) <= most,
              "a lossy setting that loses nothing does not beat lossless", made, exact);
    }
  }

  void check_repeats(const Made& made) const {
    Request threaded = request_;
    threaded.encode.threads = 3;
    require(made_by(threaded, max_bytes_).bytes == made.bytes, "the thread count changes no byte");

    // Without the limit, optimize weighs such a quality against the lossless file and the input.
    const bool missed_limit = request_.optimize && !made.fits && made.report.quality;
    if (missed_limit || has_note(made, NoteKind::nearly_exact)) return;
    Request reported = request_;
    reported.edits = made.edits;
    // Limits on frames count only where there are edits, which the request may not have had.
    reported.limits = {};
    reported.encode.quality = made.report.quality;
    reported.encode.lossy = made.report.lossy;
    const Made again = made_by(reported, std::nullopt);
    require(again.bytes == made.bytes || has_note(again, NoteKind::loss_declined),
            "the reported edits, quality and bound give the same bytes", made, again);
  }

  void check_failures() const {
    Request cancelled = request_;
    bool was_asked = false;
    cancelled.encode.on_progress = [&](const Progress&) { return !(was_asked = true); };
    std::optional<ErrorCode> code;
    Bytes written;
    try {
      convert_into(written, cancelled, max_bytes_);
    } catch (const Error& error) {
      code = error.code();
    }
    require(was_asked == (code == ErrorCode::cancelled), "cancelling ends with its error");
    const bool streams = !request_.optimize && !max_bytes_;
    require(!code || streams || written.empty(), "a failure writes nothing, unless it streams");
  }

  void check_limit(const Made& unlimited, double share) {
    max_bytes_ = std::max(1.0, share * static_cast<double>(unlimited.bytes.size()));
    const Made made = made_by(request_, max_bytes_);
    check_file(made);
    check_repeats(made);
    check_failures();
    require(made.fits == (made.bytes.size() <= *max_bytes_), "`fits` agrees with the size");
    require(made.fits || made_by(request_, made.report.bytes).fits,
            "the smallest size that is named can be asked for");

    const bool could_be_exact = !options_.lossy && !options_.quality &&
                                unlimited.bytes.size() <= *max_bytes_ &&
                                compare(unlimited, request_.edits).worst_distance == 0;
    const EncodeReport& before = unlimited.report;
    const EncodeReport& after = made.report;
    const bool keeps_size = after.width == before.width && after.height == before.height;
    require(!could_be_exact ||
                (made.fits && keeps_size && compare(made, request_.edits).worst_distance == 0),
            "an exact file that fits is kept", unlimited, made);
    require(request_.shrink || keeps_size, "only shrinking changes the picture's size");
    require(after.width >= std::min(before.width, least_shrunk_side) &&
                after.height >= std::min(before.height, least_shrunk_side),
            "shrinking leaves 16 pixels on a side");
    // A last frame that is too short for browsers is lengthened by up to this.
    constexpr Duration shortest_frame = std::chrono::milliseconds(20);
    require(std::chrono::abs(after.duration - before.duration) <= shortest_frame,
            "a limit keeps the duration", unlimited, made);
  }

  const Request& request_;
  const EncodeOptions& options_;
  std::optional<std::uint64_t> max_bytes_;
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (const std::optional<Request> request = fuzz::draw_request({data, size}))
    Checks(*request).run();
  return 0;
}
