#include "io/formats/color_profile.hpp"

#include <lcms2.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <new>

#include "io/video/code_points.hpp"

namespace gifsnug::io {
namespace {

template <auto release>
struct Releaser {
  void operator()(auto* handle) const { release(handle); }
};
using Profile = std::unique_ptr<void, Releaser<cmsCloseProfile>>;
using ColorTransform = std::unique_ptr<void, Releaser<cmsDeleteTransform>>;
using Curve = std::unique_ptr<cmsToneCurve, Releaser<cmsFreeToneCurve>>;
using Chromaticities = std::array<double, 8>;

constexpr Chromaticities srgb_chromaticities{0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06};
/// Writers give 1/2.2 as anything from 0.45 to 0.45455, and chromaticities to two decimals.
constexpr double tag_tolerance = 0.006;
/// The many profiles called sRGB differ by rounding, which moves a sample by at most this much.
constexpr int srgb_tolerance = 2;
/// Little CMS counts the pixels and bytes of one call in 32 bits.
constexpr std::size_t pixels_per_call = 1 << 20;
/// A grey profile is sampled in this many steps. It divides 65,535, so the samples are evenly
/// spaced, and straight lines between them are well within a level of the curve.
constexpr std::size_t grey_curve_steps = 4369;
constexpr cmsUInt32Number big_endian_rgba =
    std::endian::native == std::endian::big ? TYPE_RGBA_16 : TYPE_RGBA_16_SE;

bool near(double a, double b) { return std::abs(a - b) < tag_tolerance; }

bool says_srgb(const ColorProfile& profile) {
  if (!profile.icc.empty()) return false;
  if (!profile.gamma) return true;
  const Chromaticities xy = profile.chromaticities.value_or(srgb_chromaticities);
  return near(*profile.gamma, 1 / 2.2) &&
         std::equal(xy.begin(), xy.end(), srgb_chromaticities.begin(), near);
}

Profile rgb_profile(const Chromaticities& xy, cmsToneCurve* curve) {
  if (curve == nullptr) return nullptr;
  const cmsCIExyY white{xy[0], xy[1], 1};
  const cmsCIExyYTRIPLE primaries{{xy[2], xy[3], 1}, {xy[4], xy[5], 1}, {xy[6], xy[7], 1}};
  const std::array curves{curve, curve, curve};
  return Profile(cmsCreateRGBProfile(&white, &primaries, curves.data()));
}

/// From a grey profile's samples to linear light. Little CMS is asked, because the profile's own
/// curve may give L* instead, or be overruled by a table. Null if broken.
Curve grey_curve(const Profile& grey) {
  const Curve line(cmsBuildGamma(nullptr, 1));
  const Profile linear(line ? cmsCreateGrayProfile(cmsD50_xyY(), line.get()) : nullptr);
  if (!linear) throw std::bad_alloc();
  const ColorTransform transform(cmsCreateTransform(grey.get(), TYPE_GRAY_16, linear.get(),
                                                    TYPE_GRAY_16, INTENT_PERCEPTUAL,
                                                    cmsFLAGS_NOOPTIMIZE));
  if (!transform) return nullptr;
  std::array<std::uint16_t, grey_curve_steps + 1> points{};
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = i * (65535 / grey_curve_steps);
  cmsDoTransform(transform.get(), points.data(), points.data(), points.size());
  return Curve(cmsBuildTabulatedToneCurve16(nullptr, points.size(), points.data()));
}

/// Always an RGB profile, since grey pixels have been widened to RGBA too. Null if broken.
Profile open_profile(const ColorProfile& profile) {
  if (profile.icc.empty()) {
    const Chromaticities xy = profile.chromaticities.value_or(srgb_chromaticities);
    if (*profile.gamma <= 0 || xy[1] <= 0) return nullptr;
    return rgb_profile(xy, Curve(cmsBuildGamma(nullptr, 1 / *profile.gamma)).get());
  }
  Profile icc(cmsOpenProfileFromMem(profile.icc.data(), profile.icc.size()));
  if (!icc || cmsGetColorSpace(icc.get()) == cmsSigRgbData) return icc;
  if (cmsGetColorSpace(icc.get()) != cmsSigGrayData || !profile.grey_pixels) return nullptr;
  return rgb_profile(srgb_chromaticities, grey_curve(icc).get());
}

ColorTransform to_srgb(const Profile& from, cmsUInt32Number format, cmsUInt32Number flags) {
  const Profile srgb(cmsCreate_sRGBProfile());
  if (!srgb) throw std::bad_alloc();
  return ColorTransform(
      cmsCreateTransform(from.get(), format, srgb.get(), TYPE_RGBA_8, INTENT_PERCEPTUAL, flags));
}

/// Tries greys and colours. The colours have no channel near zero, where sRGB's steep curve
/// would magnify the rounding of a profile's primaries.
bool changes_nothing(const ColorTransform& transform) {
  Bytes samples;
  for (int grey = 0; grey <= 255; grey += 5) samples.insert(samples.end(), 4, grey);
  constexpr std::array<std::uint8_t, 3> levels{80, 160, 240};
  for (const auto r : levels) {
    for (const auto g : levels) {
      for (const auto b : levels) samples.insert(samples.end(), {r, g, b, 255});
    }
  }
  Bytes results = samples;
  cmsDoTransform(transform.get(), samples.data(), results.data(), samples.size() / 4);
  return std::equal(samples.begin(), samples.end(), results.begin(),
                    [](int a, int b) { return std::abs(a - b) <= srgb_tolerance; });
}

void run(void* transform, ByteSpan from, std::span<std::uint8_t> to) {
  const std::size_t pixels = to.size() / 4;
  const std::size_t pixel_bytes = from.size() / pixels;
  for (std::size_t done = 0; done < pixels; done += pixels_per_call) {
    cmsDoTransform(transform, &from[done * pixel_bytes], &to[done * 4],
                   std::min(pixels_per_call, pixels - done));
  }
}

/// Stretches a 16-bit sample, whose 8-bit level is worth `step`, from narrow range to full.
std::uint16_t full_range(int sample, int step) {
  const int span = (235 - 16) * step;
  return (std::clamp<std::int64_t>(sample - 16 * step, 0, span) * 65535 + span / 2) / span;
}

}  // namespace

SrgbConverter::State SrgbConverter::select(const ColorProfile& profile) {
  if (profile != selected_) {
    state_ = build(profile);
    selected_ = profile;
  }
  return state_;
}

SrgbConverter::State SrgbConverter::build(const ColorProfile& profile) {
  video_.reset();
  if (profile.video_tags) {
    const CodePoints codes{profile.video_tags->primaries, profile.video_tags->transfer};
    if (codes.keep_values() && !profile.video_tags->narrow_range) return State::already_srgb;
    video_ = std::make_shared<CodePointConverter>(codes);
    return State::converting;
  }
  if (says_srgb(profile)) return State::already_srgb;
  const Profile source = open_profile(profile);
  if (!source) return State::broken;
  const ColorTransform trial = to_srgb(source, TYPE_RGBA_8, cmsFLAGS_NOOPTIMIZE);
  if (!trial) return State::broken;
  if (changes_nothing(trial)) return State::already_srgb;
  // The optimised 16-bit path is a coarse table, which is far off in the shadows. The 8-bit one
  // works in place, and so keeps alpha without copying it.
  transform_ = profile.sixteen_bits
                   ? to_srgb(source, big_endian_rgba, cmsFLAGS_NOOPTIMIZE | cmsFLAGS_COPY_ALPHA)
                   : to_srgb(source, TYPE_RGBA_8, 0);
  return transform_ ? State::converting : State::broken;
}

void SrgbConverter::convert(std::span<std::uint8_t> rgba) const {
  video_ ? convert_video(rgba, rgba) : run(transform_.get(), rgba, rgba);
}

void SrgbConverter::convert_sixteen(ByteSpan wide_rgba, std::span<std::uint8_t> rgba) const {
  video_ ? convert_video(wide_rgba, rgba) : run(transform_.get(), wide_rgba, rgba);
}

void SrgbConverter::convert_video(ByteSpan from, std::span<std::uint8_t> rgba) const {
  const bool wide = from.size() > rgba.size();
  const bool narrow_range = selected_.video_tags.value_or(VideoTags{}).narrow_range;
  std::array<std::uint16_t, 4096> samples{};
  for (std::size_t done = 0; done < rgba.size(); done += samples.size()) {
    const std::size_t count = std::min(samples.size(), rgba.size() - done);
    for (std::size_t i = 0; i < count; ++i) {
      samples[i] = wide ? be16(from, 2 * (done + i)) : from[done + i] * 257;
      const bool alpha = i % 4 == 3;
      if (narrow_range && !alpha) samples[i] = full_range(samples[i], wide ? 256 : 257);
    }
    video_->convert(samples.data(), count / 4, &rgba[done]);
  }
}

}  // namespace gifsnug::io
