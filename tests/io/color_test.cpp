#include <lcms2.h>

#include <cmath>

#include "files.hpp"

namespace gifsnug::test {
namespace {

std::string saved(cmsHPROFILE profile) {
  cmsUInt32Number size = 0;
  cmsSaveProfileToMem(profile, nullptr, &size);
  std::string icc(size, 0);
  cmsSaveProfileToMem(profile, icc.data(), &size);
  cmsCloseProfile(profile);
  return icc;
}

/// D65 and the curve of sRGB.
std::string rgb_profile(const cmsCIExyYTRIPLE& primaries) {
  const std::array terms{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
  cmsToneCurve* curve = cmsBuildParametricToneCurve(nullptr, 4, terms.data());
  const std::array curves{curve, curve, curve};
  const cmsCIExyY white{0.3127, 0.329, 1};
  std::string icc = saved(cmsCreateRGBProfile(&white, &primaries, curves.data()));
  cmsFreeToneCurve(curve);
  return icc;
}

std::string display_p3() {
  return rgb_profile({{0.68, 0.32, 1}, {0.265, 0.69, 1}, {0.15, 0.06, 1}});
}

std::string grey_profile(double gamma, cmsColorSpaceSignature connection_space) {
  cmsToneCurve* curve = cmsBuildGamma(nullptr, gamma);
  cmsHPROFILE profile = cmsCreateGrayProfile(cmsD50_xyY(), curve);
  cmsFreeToneCurve(curve);
  cmsSetPCS(profile, connection_space);
  return saved(profile);
}

std::string linear_grey() { return grey_profile(1, cmsSigXYZData); }

std::string iccp(const std::string& icc) { return chunk("iCCP", "name\0\0"s + deflated(icc)); }
std::string gama(int value) { return chunk("gAMA", be(value, 4)); }
std::string chrm(std::initializer_list<int> values) {
  std::string data;
  for (const int value : values) data += be(value, 4);
  return chunk("cHRM", data);
}
std::string icc_segment(int number, int count, const std::string& part) {
  return segment(0xE2, "ICC_PROFILE\0"s + bytes({number, count}) + part);
}

/// The second is the first in sRGB, by the matrix from Display P3 in CSS Color 4.
constexpr Pixel p3_orange{200, 100, 50, 77};
constexpr Pixel srgb_orange{215, 93, 31, 77};

TEST_CASE("colour: Display P3 is converted, and alpha is kept") {
  CHECK(distance(read(png(1, {p3_orange}, iccp(display_p3()))).pixels(), {srgb_orange}) <= 1);
  const std::string tags = chrm({31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000});
  CHECK(distance(read(png(1, {p3_orange}, gama(45455) + tags)).pixels(), {{216, 92, 24, 77}}) <= 1);
}

TEST_CASE("colour: linear light is converted, from all 16 bits") {
  CHECK(read(png(2, {grey(55), grey(128)}, gama(100000))).pixels() == Pixels{grey(128), grey(188)});
  const std::string row = '\0' + be(100, 2) + be(0x8080, 2);
  const std::string file = png_start(1, 1, 16, 4) + gama(100000) + chunk("IDAT", deflated(row));
  CHECK(read(file).pixels() == Pixels{{5, 5, 5, 128}});
}

TEST_CASE("colour: tags that mean sRGB keep every value") {
  Pixels pixels;
  for (int i = 0; i < 256; ++i) pixels.push_back({i, 255 - i, i % 7, 255});
  const std::string rounded = rgb_profile({{0.641, 0.33, 1}, {0.3, 0.599, 1}, {0.15, 0.06, 1}});
  const std::string primaries = chrm({31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000});
  for (const auto& tags :
       {gama(45455), gama(45000), gama(45455) + primaries, iccp(rounded),
        gama(100000) + chunk("sRGB", "\0"s), gama(100000) + iccp(saved(cmsCreate_sRGBProfile()))}) {
    const Result result = read(png(256, pixels, tags));
    CHECK(result.pixels() == pixels);
    CHECK(result.warnings.empty());
  }
}

TEST_CASE("colour: cICP comes first, unless it is unknown") {
  const auto shown = [](const Pixel& pixel, std::initializer_list<int> codes) {
    return read(png(1, {pixel}, gama(100000) + chunk("cICP", bytes(codes))));
  };
  CHECK(shown(p3_orange, {1, 1, 0, 1}).pixels() == Pixels{p3_orange});
  CHECK(distance(shown(p3_orange, {12, 13, 0, 1}).pixels(), {srgb_orange}) <= 1);
  CHECK(shown({16, 235, 89, 16}, {1, 1, 0, 0}).pixels() == Pixels{{0, 255, 85, 16}});
  for (const Result& result : {shown(grey(55), {99, 1, 0, 1}), shown(grey(55), {1, 1, 1, 1})}) {
    CHECK(result.pixels() == Pixels{grey(128)});
    CHECK(result.warnings.size() == 1);
  }
  const std::string linear = chunk("cICP", bytes({1, 8, 0, 1}));
  const std::string row = '\0' + be(100, 2) + be(0x8080, 2);
  CHECK(read(png_start(1, 1, 16, 4) + linear + chunk("IDAT", deflated(row))).pixels() ==
        Pixels{{5, 5, 5, 128}});
  CHECK(read(png(1, {grey(55)}, linear + iccp("rubbish")), {.strict = true}).pixels()[0] ==
        grey(128));
}

TEST_CASE("colour: a video's gamma is not applied, but its wide primaries are") {
  const std::string p3 = chrm({31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000});
  CHECK(read(png(1, {p3_orange}, gama(50994))).pixels() == Pixels{p3_orange});
  CHECK(distance(read(png(1, {p3_orange}, gama(50994) + p3)).pixels(), {srgb_orange}) <= 1);
}

TEST_CASE("colour: ignored tags are neither applied nor judged") {
  const DecodeOptions ignore{.strict = true, .color_tags = ColorTags::ignore};
  for (const auto& tags : {gama(100000), iccp("rubbish"), chunk("cICP", bytes({9, 16, 0, 1}))}) {
    CHECK(read(png(1, {p3_orange}, tags), ignore).pixels() == Pixels{p3_orange});
  }
  CHECK(read(jpeg({{55}}, icc_segment(1, 2, "half")), ignore).pixels()[0] == grey(55));
}

TEST_CASE("colour: a broken profile is ignored with a warning") {
  for (const auto& tags : {iccp("rubbish"), iccp(display_p3().substr(0, 200)), iccp(linear_grey()),
                           chunk("iCCP", "name\0\0not deflate"s), gama(0)}) {
    const Result result = read(png(1, {p3_orange}, tags));
    CHECK(result.pixels() == Pixels{p3_orange});
    REQUIRE(result.warnings.size() == 1);
    CHECK(result.warnings[0].find("input: the colour profile is broken") != std::string::npos);
    CHECK(refused(png(1, {red}, tags), ErrorCode::malformed, "profile", {.strict = true}));
  }
}

TEST_CASE("colour: a JPEG's profile is joined from its segments, in any order") {
  const std::string icc = linear_grey();
  const std::string first = icc_segment(1, 2, icc.substr(0, 100));
  const std::string second = icc_segment(2, 2, icc.substr(100));
  CHECK(read(jpeg({{55}}, second + first)).pixels()[0] == grey(128));
  const Result partial = read(jpeg({{55}}, first));
  CHECK(partial.pixels()[0] == grey(55));
  CHECK(partial.warnings.size() == 1);
}

TEST_CASE("colour: a grey profile's curve gives luminance, or L* if it connects through Lab") {
  for (const auto space : {cmsSigXYZData, cmsSigLabData}) {
    for (const double gamma : {1.0, 1.8}) {
      std::string narrow(1, 0);
      std::string wide(1, 0);
      Pixels expected;
      for (int level = 0; level < 256; ++level) {
        narrow += be(level, 1);
        wide += be(level * 257, 2);
        double light = std::pow(level / 255.0, gamma);
        if (space == cmsSigLabData)
          light = light > 0.08 ? std::pow((light + 0.16) / 1.16, 3) : light / 9.033;
        const double srgb =
            light > 0.0031308 ? 1.055 * std::pow(light, 1 / 2.4) - 0.055 : 12.92 * light;
        expected.push_back(grey(static_cast<int>(std::lround(255 * srgb))));
      }
      for (const int depth : {8, 16}) {
        const std::string file = png_start(256, 1, depth, 0) + iccp(grey_profile(gamma, space)) +
                                 chunk("IDAT", deflated(depth == 8 ? narrow : wide));
        CHECK(distance(read(file).pixels(), expected) <= 1);
      }
    }
  }
  CHECK(read(jpeg({{128}}, icc_segment(1, 1, grey_profile(1, cmsSigLabData)))).pixels()[0] ==
        grey(119));
}

TEST_CASE(
    "colour: a WebP's profile counts if it is announced, and a grey one if the pixels are grey") {
  const auto webp = [](int flags, const Pixel& pixel) {
    return webp_file(webp_header(flags, 1, 1) + riff_chunk("ICCP", linear_grey()) +
                     riff_chunk("ICCP", "a second one") + webp_dot(pixel));
  };
  CHECK(read(webp(0x20, grey(55)), {.strict = true}).pixels() == Pixels{grey(128)});
  check_tolerated(webp(0x20, p3_orange), {p3_orange}, "profile");
  const Result unannounced = read(webp(0, grey(55)));
  CHECK(unannounced.pixels() == Pixels{grey(55)});
  CHECK(unannounced.warnings.size() == 1);
}

TEST_CASE("colour: each file of a sequence has its own profile") {
  const Folder folder;
  const fs::path tagged = folder.add("tagged", png(1, {grey(55)}, gama(100000)));
  const fs::path plain = folder.add("plain", png(1, {grey(55)}));
  const Result result = drain(*io::open_frames({tagged, tagged, plain, tagged}));
  for (int i = 0; i < 4; ++i) CHECK(result.pixels(i)[0] == grey(i == 2 ? 55 : 128));
}

}  // namespace
}  // namespace gifsnug::test
