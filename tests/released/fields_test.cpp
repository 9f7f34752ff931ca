// The names, types and order of the fields of every struct.
#include <concepts>
#include <gifsnug/io.hpp>
#include <gifsnug/lz.hpp>
#include <tuple>
#include <type_traits>

#include "samples.hpp"

namespace released {
namespace {

using std::optional;
using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using SourcePointer = std::unique_ptr<FrameSource>;

/// For the fields that cannot be compared, the type alone vouches for the position.
template <typename T>
bool agree(const T& a, const T& b) {
  if constexpr (std::is_trivially_copyable_v<T> && std::equality_comparable<T>) return a == b;
  return true;
}

/// Whether the values of `named`, given by position, land in the same fields.
template <typename... Expected, typename Struct, typename... Field>
bool has_fields(const Struct& named, Field Struct::*... field) {
  static_assert(std::is_same_v<std::tuple<Expected...>, std::tuple<Field...>>);
  const Struct positional{named.*field...};
  return (agree(positional.*field, named.*field) && ...);
}

TEST_CASE("fields of pictures and frames") {
  const Color color{.r = 1, .g = 2, .b = 3};
  CHECK(has_fields<u8, u8, u8>(color, &Color::r, &Color::g, &Color::b));
  const Rect rect{.x = 1, .y = 2, .width = 3, .height = 4};
  CHECK(has_fields<u32, u32, u32, u32>(rect, &Rect::x, &Rect::y, &Rect::width, &Rect::height));
  const ImageView image_view{.pixels = &red.r,
                             .width = 1,
                             .height = 2,
                             .format = PixelFormat::rgb,
                             .stride = 3,
                             .palette = {},
                             .transparent_index = 4};
  CHECK(has_fields<const u8*, u32, u32, PixelFormat, std::size_t, std::span<const Color>,
                   optional<u8>>(image_view, &ImageView::pixels, &ImageView::width,
                                 &ImageView::height, &ImageView::format, &ImageView::stride,
                                 &ImageView::palette, &ImageView::transparent_index));
  const Image image{.width = 1, .height = 2, .rgba = {}};
  CHECK(has_fields<u32, u32, Bytes>(image, &Image::width, &Image::height, &Image::rgba));
  const AlphaOptions alpha_options{.threshold = 1, .matte = red};
  CHECK(has_fields<optional<u8>, optional<Color>>(alpha_options, &AlphaOptions::threshold,
                                                  &AlphaOptions::matte));
  const Placement placement{.rect = {1, 2, 3, 4}, .disposal = Disposal::clear};
  CHECK(has_fields<Rect, Disposal>(placement, &Placement::rect, &Placement::disposal));
  const Frame frame{.image = {}, .duration = 1ms, .placement = {}};
  CHECK(has_fields<Image, Duration, optional<Placement>>(frame, &Frame::image, &Frame::duration,
                                                         &Frame::placement));
  const Extension extension{.label = 1, .sub_blocks = {}};
  CHECK(has_fields<u8, std::vector<Bytes>>(extension, &Extension::label, &Extension::sub_blocks));
  const Metadata metadata{.comments = {}, .icc_profile = {}, .xmp = {}, .extensions = {}};
  CHECK(has_fields<std::vector<std::string>, Bytes, std::string, std::vector<Extension>>(
      metadata, &Metadata::comments, &Metadata::icc_profile, &Metadata::xmp,
      &Metadata::extensions));
}

TEST_CASE("fields of decoding") {
  const Limits limits{.max_frame_pixels = 1,
                      .max_total_pixels = 2,
                      .max_frames = 3,
                      .max_metadata_bytes = 4,
                      .max_pixels_per_byte = 5};
  CHECK(has_fields<u64, u64, u64, u64, u64>(
      limits, &Limits::max_frame_pixels, &Limits::max_total_pixels, &Limits::max_frames,
      &Limits::max_metadata_bytes, &Limits::max_pixels_per_byte));
  const DecodeOptions decode_options{.limits = {}, .strict = true, .on_warning = {}};
  CHECK(has_fields<Limits, bool, std::function<void(const Error&)>>(
      decode_options, &DecodeOptions::limits, &DecodeOptions::strict, &DecodeOptions::on_warning));
  const GifInfo gif_info{.version = 87,
                         .width = 1,
                         .height = 2,
                         .global_palette = {},
                         .background_index = 3,
                         .plays = 4,
                         .buffer_size = 5,
                         .metadata = {},
                         .frames = 6,
                         .bytes_read = 7,
                         .damaged = true};
  CHECK(has_fields<int, u32, u32, Palette, u8, optional<u32>, optional<u32>, Metadata, u64, u64,
                   bool>(gif_info, &GifInfo::version, &GifInfo::width, &GifInfo::height,
                         &GifInfo::global_palette, &GifInfo::background_index, &GifInfo::plays,
                         &GifInfo::buffer_size, &GifInfo::metadata, &GifInfo::frames,
                         &GifInfo::bytes_read, &GifInfo::damaged));
  const FrameInfo frame_info{.placement = {},
                             .delay = 1,
                             .duration = 2ms,
                             .palette = {},
                             .local_palette = true,
                             .transparent_index = 3,
                             .interlaced = true,
                             .min_code_size = 4,
                             .lzw_data = {}};
  CHECK(has_fields<Placement, u16, Duration, Palette, bool, optional<u8>, bool, int,
                   std::span<const u8>>(
      frame_info, &FrameInfo::placement, &FrameInfo::delay, &FrameInfo::duration,
      &FrameInfo::palette, &FrameInfo::local_palette, &FrameInfo::transparent_index,
      &FrameInfo::interlaced, &FrameInfo::min_code_size, &FrameInfo::lzw_data));
}

TEST_CASE("fields of encoding") {
  const Progress progress{.frames = 1, .bytes = 2};
  CHECK(has_fields<double, u64>(progress, &Progress::frames, &Progress::bytes));
  const EncodeOptions encode_options{.lossy = 1,
                                     .quality = 2,
                                     .effort = 3,
                                     .deferred_clear = true,
                                     .colors = 4,
                                     .palette = {},
                                     .dither = Dither::ordered,
                                     .alpha = {},
                                     .interlace = true,
                                     .plays = 5,
                                     .metadata = {},
                                     .threads = 6,
                                     .on_progress = {}};
  CHECK(has_fields<optional<double>, optional<double>, int, bool, int, Palette, optional<Dither>,
                   AlphaOptions, bool, optional<u32>, Metadata, int,
                   std::function<bool(const Progress&)>>(
      encode_options, &EncodeOptions::lossy, &EncodeOptions::quality, &EncodeOptions::effort,
      &EncodeOptions::deferred_clear, &EncodeOptions::colors, &EncodeOptions::palette,
      &EncodeOptions::dither, &EncodeOptions::alpha, &EncodeOptions::interlace,
      &EncodeOptions::plays, &EncodeOptions::metadata, &EncodeOptions::threads,
      &EncodeOptions::on_progress));
  const EncodeReport encode_report{.bytes = 1,
                                   .width = 2,
                                   .height = 3,
                                   .frames_read = 4,
                                   .frames_written = 5,
                                   .frames_dropped = 6,
                                   .duration = 7ms,
                                   .colors = 8,
                                   .worst_distance = 9,
                                   .psnr = 10,
                                   .uncovered_pixels = 11,
                                   .quality = 12};
  CHECK(has_fields<u64, u32, u32, u64, u64, u64, Duration, int, double, double, u64,
                   optional<double>>(
      encode_report, &EncodeReport::bytes, &EncodeReport::width, &EncodeReport::height,
      &EncodeReport::frames_read, &EncodeReport::frames_written, &EncodeReport::frames_dropped,
      &EncodeReport::duration, &EncodeReport::colors, &EncodeReport::worst_distance,
      &EncodeReport::psnr, &EncodeReport::uncovered_pixels, &EncodeReport::quality));
  const EncodedGif encoded_gif{.bytes = {}, .report = {}};
  CHECK(has_fields<Bytes, EncodeReport>(encoded_gif, &EncodedGif::bytes, &EncodedGif::report));
  const OptimizeOptions optimize_options{
      .encode = {}, .decode = {}, .strip = true, .max_bytes = 1, .transform = {}};
  CHECK(has_fields<EncodeOptions, DecodeOptions, bool, optional<u64>,
                   std::function<SourcePointer(SourcePointer)>>(
      optimize_options, &OptimizeOptions::encode, &OptimizeOptions::decode, &OptimizeOptions::strip,
      &OptimizeOptions::max_bytes, &OptimizeOptions::transform));
  const OptimizedGif optimized_gif{.bytes = {}, .report = {}, .unchanged = true, .damaged = true};
  CHECK(has_fields<Bytes, EncodeReport, bool, bool>(optimized_gif, &OptimizedGif::bytes,
                                                    &OptimizedGif::report, &OptimizedGif::unchanged,
                                                    &OptimizedGif::damaged));
}

TEST_CASE("fields of measures and transforms") {
  const DifferenceOptions difference_options{.threshold = 1, .alpha = {}};
  CHECK(has_fields<double, AlphaOptions>(difference_options, &DifferenceOptions::threshold,
                                         &DifferenceOptions::alpha));
  const Difference difference{.frames_compared = 1,
                              .worst_distance = 2,
                              .worst_x = 3,
                              .worst_y = 4,
                              .worst_time = 5ms,
                              .psnr = 6,
                              .pixels_past = 7,
                              .transparency_mismatches = 8,
                              .duration_a = 9ms,
                              .duration_b = 10ms};
  CHECK(has_fields<u64, double, u32, u32, Duration, double, u64, u64, Duration, Duration>(
      difference, &Difference::frames_compared, &Difference::worst_distance, &Difference::worst_x,
      &Difference::worst_y, &Difference::worst_time, &Difference::psnr, &Difference::pixels_past,
      &Difference::transparency_mismatches, &Difference::duration_a, &Difference::duration_b));
  const io::Transform transform{
      .crop = Rect{1, 2, 3, 4}, .width = 5, .height = 6, .fps = 7, .delays = {}};
  CHECK(has_fields<optional<Rect>, optional<u32>, optional<u32>, optional<double>,
                   std::vector<Duration>>(transform, &io::Transform::crop, &io::Transform::width,
                                          &io::Transform::height, &io::Transform::fps,
                                          &io::Transform::delays));
}

TEST_CASE("fields of the Lempel-Ziv coders") {
  const lz::Coder coder{.method = lz::Method::lzw,
                        .alphabet = 2,
                        .window = 3,
                        .min_length = 4,
                        .search_limit = 5,
                        .dictionary_size = 6,
                        .when_full = lz::WhenFull::evict};
  CHECK(has_fields<lz::Method, int, u32, u32, u32, u32, lz::WhenFull>(
      coder, &lz::Coder::method, &lz::Coder::alphabet, &lz::Coder::window, &lz::Coder::min_length,
      &lz::Coder::search_limit, &lz::Coder::dictionary_size, &lz::Coder::when_full));
  const lz::Token token{.distance = 1, .length = 2, .phrase = 3, .symbol = 4};
  CHECK(has_fields<u32, u32, u32, optional<u16>>(token, &lz::Token::distance, &lz::Token::length,
                                                 &lz::Token::phrase, &lz::Token::symbol));
  const lz::Compressed compressed{.bytes = {}, .tokens = 1};
  CHECK(has_fields<Bytes, u64>(compressed, &lz::Compressed::bytes, &lz::Compressed::tokens));
  const lz::Entropy entropy{.bits_per_symbol = 1, .contexts = 2, .unique_symbols = 3};
  CHECK(has_fields<double, u64, u64>(entropy, &lz::Entropy::bits_per_symbol, &lz::Entropy::contexts,
                                     &lz::Entropy::unique_symbols));
  const lz::GifCodeCounts gif_code_counts{.phrases = 1, .clears = 2};
  CHECK(has_fields<u64, u64>(gif_code_counts, &lz::GifCodeCounts::phrases,
                             &lz::GifCodeCounts::clears));
}

TEST_CASE("fields that the second release added") {
  const AlphaOptions alpha{.dither = true};
  CHECK(has_fields<optional<u8>, optional<Color>, bool>(
      alpha, &AlphaOptions::threshold, &AlphaOptions::matte, &AlphaOptions::dither));
  const Limits limits{1, 2, 3, 4, 5, 6};
  CHECK(std::is_same_v<decltype(Limits::max_held_bytes), u64>);
  CHECK(limits.max_held_bytes == 6);
  const DecodeOptions decoding{{}, false, {}, ColorTags::ignore, optional(YuvMatrix::bt709)};
  CHECK((decoding.color_tags == ColorTags::ignore && decoding.matrix == YuvMatrix::bt709));
  const GifInfo info{89, 1, 1, {}, 0, {}, {}, {}, 0, 0, false, optional(0.5)};
  CHECK(info.pixel_aspect == 0.5);
  CHECK(has_fields<double, u64, optional<u64>>(Progress{.total_frames = 3}, &Progress::frames,
                                               &Progress::bytes, &Progress::total_frames));
  CHECK(has_fields<double, AlphaOptions, bool>(
      DifferenceOptions{.times_a_as_gif = true}, &DifferenceOptions::threshold,
      &DifferenceOptions::alpha, &DifferenceOptions::times_a_as_gif));
  const FrameView view{.image = {}, .changed = {1, 2, 3, 4}, .duration = 5ms, .placement = {}};
  CHECK(has_fields<ImageView, Rect, Duration, optional<Placement>>(
      view, &FrameView::image, &FrameView::changed, &FrameView::duration, &FrameView::placement));
  CHECK(has_fields<Bytes, EncodeReport, Transform>(ShrunkGif{}, &ShrunkGif::bytes,
                                                   &ShrunkGif::report, &ShrunkGif::edits));
  const OptimizeOptions options{{}, {}, false, {}, {}, Transform{.rotate = 90}, true};
  CHECK((options.edits.rotate == 90 && options.shrink));
  CHECK(OptimizedGif{{}, {}, false, false, Transform{.rotate = 90}}.edits.rotate == 90);

  using T = Transform;
  CHECK(has_fields<u32, u32>(T::Box{.width = 1, .height = 2}, &T::Box::width, &T::Box::height));
  const T edits{.start = 1ms, .end = 2ms, .speed = 3, .rotate = 90, .reverse = true};
  CHECK(has_fields<optional<Rect>, optional<u32>, optional<u32>, optional<double>,
                   std::vector<Duration>, optional<Duration>, optional<Duration>, double, int,
                   T::Flip, optional<T::Box>, optional<T::Resample>, bool, bool>(
      edits, &T::crop, &T::width, &T::height, &T::fps, &T::delays, &T::start, &T::end, &T::speed,
      &T::rotate, &T::flip, &T::fit, &T::resample, &T::reverse, &T::bounce));
}

}  // namespace
}  // namespace released
