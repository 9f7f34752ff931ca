#include "io/formats/png_chunks.hpp"

#include <zlib.h>

#include <algorithm>
#include <bit>

namespace gifsnug::io {
namespace {

constexpr std::uint32_t max_png_number = 0x7FFF'FFFF;
constexpr std::size_t checksum_size = 4;
constexpr std::size_t sequence_number_size = 4;
constexpr std::uint32_t frame_control_size = 26;

bool is_valid_depth(const PngFormat& format) {
  const int lowest = format.channels() == 1 ? 1 : 8;
  const int highest = format.is_indexed() ? 8 : 16;
  return std::has_single_bit(format.bit_depth) && format.bit_depth >= lowest &&
         format.bit_depth <= highest;
}

bool is_letter(char c) { return to_lower(c) >= 'a' && to_lower(c) <= 'z'; }

/// A chunk that starts with a small letter is one that a picture can do without (section 5.4).
bool is_ancillary(std::string_view type) { return type[0] >= 'a' && type[0] <= 'z'; }

/// No ancillary chunk is an error (section 13.1), so one of its letters may be wrong. With more
/// wrong, it is likely not a chunk at all.
bool is_chunk_name(std::string_view type) {
  return std::ranges::count_if(type, is_letter) >= (is_ancillary(type) ? 3 : 4);
}

bool is_unknown_critical(std::string_view type) {
  return !is_ancillary(type) && type != "IHDR" && type != "PLTE" && type != "IDAT" &&
         type != "IEND";
}

}  // namespace

PngChunks::PngChunks(ReadContext& context) : context_(context) {
  read_signature();
  next_chunk();
  read_format();
  while (type_ != "IDAT") read_header_chunk();
  if (header_.format.is_indexed() && header_.format.palette.empty()) {
    fail("it has no palette (PLTE chunk)");
  }
  fit_transparency();
  header_.profile = color_tags_.profile(context);
  header_.profile.grey_pixels = header_.format.is_grey();
  header_.profile.sixteen_bits = header_.format.bit_depth == 16;
  if (header_.animation) start_animation();
}

ByteSpan PngChunks::read_default_image() {
  if (holds_default_image_) return compressed_;
  if (!header_.animation) {
    // Room for all the chunks at once, but no more than stored pixels could need.
    const std::uint64_t raw = std::uint64_t{header_.format.width} * header_.format.height * 4;
    compressed_.reserve(std::min(context_.in.file().size.value_or(0), raw));
  }
  return read_pixel_chunks("IDAT", 0);
}

ByteSpan PngChunks::read_frame(FrameControl& control) {
  control = read_frame_control();
  while (type_ != "fdAT") {
    if (type_ == "IEND" || type_ == "fcTL") fail("a frame has no pixel data (fdAT chunk)");
    skip_chunk();
  }
  return read_pixel_chunks("fdAT", sequence_number_size);
}

bool PngChunks::find_frame(std::uint64_t frames_read) {
  const std::optional<std::uint32_t> declared = header_.animation.value().frames;
  try {
    skip_to_frame_or_end();
  } catch (const Error& error) {
    if (frames_read < declared.value_or(1)) throw;
    tolerate_damaged_end(error);
    return false;
  }
  if (type_ == "fdAT") fail("a frame has no header (fcTL chunk)");
  if (type_ == "fcTL") return true;
  if (declared && frames_read != *declared) {
    context_.tolerate(std::string("the APNG has ") + (frames_read < *declared ? "fewer" : "more") +
                          " frames than its header declares",
                      "all that it has are shown");
  }
  read_end();
  return false;
}

void PngChunks::skip_to_frame_or_end() {
  while (type_ != "fcTL" && type_ != "fdAT" && type_ != "IEND") skip_chunk();
}

void PngChunks::skip_frame() {
  if (type_ == "fcTL") skip_chunk();
  while (type_ != "IDAT" && type_ != "fdAT") skip_chunk();
  while (type_ == "IDAT" || type_ == "fdAT") skip_chunk();
}

void PngChunks::read_trailer() {
  bool has_frames = false;
  try {
    while (type_ != "IEND") {
      has_frames |= type_ == "fdAT";
      type_ == "eXIf" ? read_orientation() : skip_chunk();
    }
    read_end();
  } catch (const Error& error) {
    tolerate_damaged_end(error);
  }
  if (has_frames) {
    context_.tolerate("the PNG has frames, but no sound acTL chunk before its pixels",
                      "it is a still, as in browsers");
  }
}

/// The checksum of an IEND chunk guards nothing, and may be missing.
void PngChunks::read_end() { context_.in.skip(context_.in.peek(checksum_size).size()); }

void PngChunks::tolerate_damaged_end(const Error& error) {
  const bool damage = error.code() == ErrorCode::truncated || error.code() == ErrorCode::malformed;
  if (!damage || context_.options.strict) throw error;
  const bool complete = !header_.animation || header_.animation->frames;
  context_.tolerate("the PNG's end is missing or damaged",
                    complete ? "all of its pixels are there" : "frames may be missing");
}

void PngChunks::next_chunk() {
  offset_ = context_.in.position();
  type_.clear();
  if (context_.in.peek(8).size() < 8) return;
  const ByteSpan start = context_.in.take(8);
  length_ = be32(start, 0);
  type_ = as_text(start.subspan(4));
  if (length_ > max_png_number || !is_chunk_name(type_)) {
    fail("a chunk has an impossible name or length");
  }
}

/// Appends the chunk's data, less a sequence number of `prefix` bytes. False for a bad checksum.
bool PngChunks::append_data(Bytes& bytes, std::size_t prefix) {
  uLong sum = crc32_z(0, as_bytes(type_).data(), type_.size());
  if (prefix != 0) {
    if (length_ < prefix) fail("its " + type_ + " chunk has the wrong length");
    const ByteSpan number = context_.in.take(prefix);
    check_sequence(number);
    sum = crc32_z(sum, number.data(), prefix);
  }
  const std::size_t start = bytes.size();
  context_.in.append_to(bytes, length_ - prefix);
  // zlib takes a null pointer as a request to start over.
  if (bytes.size() > start) sum = crc32_z(sum, &bytes[start], bytes.size() - start);
  return sum == be32(context_.in.take(checksum_size), 0);
}

Bytes PngChunks::required_data(std::uint32_t min_length, std::uint32_t max_length) {
  if (length_ < min_length || length_ > max_length) {
    fail("its " + type_ + " chunk has the wrong length");
  }
  Bytes data;
  if (!append_data(data)) fail("its " + type_ + " chunk has a wrong checksum (CRC)");
  return data;
}

std::optional<Bytes> PngChunks::optional_data() {
  context_.budget.add_metadata(length_, offset_);
  Bytes data;
  if (append_data(data)) return data;
  if (!std::exchange(warned_of_checksum_, true)) {
    context_.tolerate("the PNG's " + type_ + " chunk has a wrong checksum (CRC)", "it is ignored");
  }
  return std::nullopt;
}

void PngChunks::skip_chunk() {
  if (cut_short()) context_.in.fail_truncated();
  if (is_unknown_critical(type_)) {
    context_.tolerate("the PNG's " + type_ + " chunk is unknown, and marked as critical",
                      "it is ignored");
  }
  if (type_ != "IDAT" && type_ != "fdAT") context_.budget.add_metadata(length_, offset_);
  context_.in.skip(std::uint64_t{length_} + checksum_size);
  next_chunk();
}

ByteSpan PngChunks::read_pixel_chunks(std::string_view type, std::size_t prefix) {
  compressed_.clear();
  for (; type_ == type; next_chunk()) {
    if (!append_data(compressed_, prefix))
      fail("its " + type_ + " chunk has a wrong checksum (CRC)");
  }
  return compressed_;
}

void PngChunks::fail(const std::string& fault) const {
  throw Error(ErrorCode::malformed, "the PNG is damaged: " + fault, offset_);
}

void PngChunks::read_signature() {
  const std::string_view signature = as_text(context_.in.take(png_signature.size()));
  if (signature == png_signature) return;
  const bool line_ends =
      signature.starts_with("\x89PNG") && signature.find('\x1a') != signature.npos;
  fail(line_ends ? "the line ends in its signature were changed, as by a transfer in text mode"
                 : "its signature is wrong");
}

void PngChunks::read_format() {
  if (cut_short()) context_.in.fail_truncated();
  if (type_ == "CgBI") {
    throw Error(ErrorCode::unsupported,
                "this is Apple's own variant of PNG (CgBI); export it as a standard PNG first");
  }
  if (type_ != "IHDR") fail("it does not start with a header (IHDR chunk)");
  const Bytes data = required_data(13, 13);
  PngFormat& format = header_.format;
  format = {be32(data, 0), be32(data, 4), data[8], data[9], data[12]};
  const std::string color_type = "colour type " + std::to_string(format.color_type);
  if (format.channels() == 0) fail("there is no " + color_type);
  if (!is_valid_depth(format)) {
    fail("there is no bit depth " + std::to_string(format.bit_depth) + " for " + color_type);
  }
  if (data[10] != 0 || data[11] != 0 || format.interlace > 1) {
    fail("its compression, filter or interlace method is unknown");
  }
  context_.expect_frames(1, format.width, format.height);
  next_chunk();
}

void PngChunks::read_header_chunk() {
  if (cut_short()) context_.in.fail_truncated();
  if (type_ == "IEND") fail("it has no pixel data (IDAT chunk)");
  if (is_unknown_critical(type_)) {
    throw Error(ErrorCode::unsupported,
                "the PNG's pixels depend on an unknown " + type_ +
                    " chunk; export it as a standard PNG first",
                offset_);
  }
  if (type_ == "eXIf") return read_orientation();
  if (type_ == "PLTE" && header_.format.is_indexed() && is_first_of_its_type()) {
    // In other pictures it only suggests colours for a poor display.
    header_.format.palette = required_data(3, 256 * 3);
  } else if (type_ == "tRNS" && is_first_of_its_type()) {
    header_.format.transparency = optional_data().value_or(Bytes{});
  } else if (type_ == "acTL" && is_first_of_its_type()) {
    if (const auto data = optional_data()) use_animation_control(*data);
  } else if (type_ == "fcTL" && is_first_of_its_type()) {
    // It counts only beside an acTL chunk, which may still come.
    first_frame_control_ = optional_data();
  } else if (PngColorTags::is_tag(type_) && context_.honors_color_tags() &&
             is_first_of_its_type()) {
    if (auto data = optional_data()) color_tags_.add(type_, std::move(*data));
  } else {
    return skip_chunk();
  }
  next_chunk();
}

/// For chunks that may come only once. As in libpng, later ones are ignored.
bool PngChunks::is_first_of_its_type() { return types_read_.insert(type_).second; }

/// libpng would drop a tRNS chunk of the wrong length whole, and in silence.
void PngChunks::fit_transparency() {
  PngFormat& format = header_.format;
  Bytes& values = format.transparency;
  const auto tolerate = [&](const char* remedy) {
    context_.tolerate("the PNG's tRNS chunk has the wrong length", remedy);
  };
  if (format.is_indexed()) {
    const std::size_t colors = format.palette.size() / 3;
    if (values.size() > colors) tolerate("the values past the palette's end are ignored");
    values.resize(std::min({values.size(), colors, std::size_t{1} << format.bit_depth}));
  } else if (format.has_alpha()) {
    values.clear();
  } else if (!values.empty() && std::ssize(values) != 2 * format.channels()) {
    tolerate("it is ignored, and the picture is opaque");
    values.clear();
  }
}

void PngChunks::use_animation_control(ByteSpan data) {
  if (data.size() != 8) {
    return context_.tolerate("the PNG's acTL chunk has the wrong length", "it is ignored");
  }
  const std::uint32_t frames = be32(data, 0);
  header_.animation = {.plays = be32(data, 4)};
  // On a pipe, ffmpeg cannot go back to fill in the count, and leaves all its bits set.
  if (frames > max_png_number) return;
  header_.animation->frames = frames;
  context_.expect_frames(frames, header_.format.width, header_.format.height);
}

/// A default image that is not the first frame is still shown if no frame follows (section 13.1).
void PngChunks::start_animation() {
  if (first_frame_control_) {
    header_.first_frame = parse_frame_control(*first_frame_control_);
    return;
  }
  read_default_image();
  skip_to_frame_or_end();
  if (type_ != "IEND") return;
  context_.tolerate("the PNG declares an animation, but has no frames", "it is a still");
  header_.animation.reset();
  holds_default_image_ = true;
}

void PngChunks::read_orientation() {
  if (!is_first_of_its_type()) return skip_chunk();
  if (const auto data = optional_data()) header_.orientation = exif_orientation(*data);
  next_chunk();
}

FrameControl PngChunks::read_frame_control() {
  const FrameControl control =
      parse_frame_control(required_data(frame_control_size, frame_control_size));
  next_chunk();
  return control;
}

FrameControl PngChunks::parse_frame_control(ByteSpan data) {
  if (data.size() != frame_control_size) fail("its fcTL chunk has the wrong length");
  check_sequence(data);
  const Rect rect{be32(data, 12), be32(data, 16), be32(data, 4), be32(data, 8)};
  if (rect.width == 0 || std::uint64_t{rect.x} + rect.width > header_.format.width ||
      rect.height == 0 || std::uint64_t{rect.y} + rect.height > header_.format.height) {
    fail("a frame is empty or reaches outside the canvas");
  }
  constexpr std::array disposals{Disposal::keep, Disposal::clear, Disposal::previous};
  if (data[24] >= disposals.size() || data[25] > 1) {
    fail("a frame has an unknown dispose or blend operation");
  }
  const std::uint32_t ticks_per_second = be16(data, 22) == 0 ? 100 : be16(data, 22);
  return {{rect, disposals[data[24]]},
          seconds_on_show(be16(data, 20), ticks_per_second),
          data[25] == 1};
}

void PngChunks::check_sequence(ByteSpan data) {
  if (be32(data, 0) != sequence_++) fail("its animation chunks are out of order");
}

}  // namespace gifsnug::io
