#include "color/kernels.hpp"

#include <algorithm>
#include <bit>

// Highway compiles what follows once for each instruction set, by including this file again.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "color/kernels.cpp"
#include <hwy/foreach_target.h>
// Must come after foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gifsnug::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Capped so that two vectors always fit in a ToneArray's padding.
using Floats = hn::CappedTag<float, 16>;
using Ints = hn::RebindToSigned<Floats>;
using FloatVector = hn::Vec<Floats>;

/// As gifsnug::rounded(); Highway's own rounding differs between targets at the halves.
HWY_INLINE FloatVector whole(FloatVector value) {
  const auto shift = hn::Set(Floats(), no_fraction);
  return hn::Sub(hn::Add(value, shift), shift);
}

HWY_INLINE FloatVector in_range(FloatVector value) {
  const Floats d;
  return whole(hn::Min(hn::Max(value, hn::Set(d, -max_coordinate)), hn::Set(d, max_coordinate)));
}

/// Not fused: these products are inexact, and every target must round them alike.
HWY_INLINE FloatVector dot(const std::array<float, 3>& row, FloatVector a, FloatVector b,
                           FloatVector c) {
  const Floats d;
  return hn::Add(hn::Add(hn::Mul(hn::Set(d, row[0]), a), hn::Mul(hn::Set(d, row[1]), b)),
                 hn::Mul(hn::Set(d, row[2]), c));
}

HWY_INLINE FloatVector squared_channel(hn::Vec<Ints> shifted) {
  const auto level = hn::ConvertTo(Floats(), hn::And(shifted, hn::Set(Ints(), 0xFF)));
  return hn::Mul(level, level);
}

void to_tones_kernel(const ToneSpace& shared_space, std::span<const Pixel> pixels,
                     ToneArray& tones) {
  const Floats d;
  const ToneSpace space = shared_space;
  const std::size_t lanes = hn::Lanes(d);
  const auto haze = hn::Set(d, space.haze);
  std::array<Pixel, 16> tail{};
  for (std::size_t i = 0; i < pixels.size(); i += lanes) {
    const Pixel* from = &pixels[i];
    if (pixels.size() - i < lanes) {
      std::copy_n(from, pixels.size() - i, tail.begin());
      from = tail.data();
    }
    const auto packed = hn::BitCast(Ints(), hn::LoadU(hn::RebindToUnsigned<Floats>(), from));
    const auto r = squared_channel(packed);
    const auto g = squared_channel(hn::ShiftRight<8>(packed));
    const auto b = squared_channel(hn::ShiftRight<16>(packed));
    const auto l = hn::Sqrt(hn::Add(dot(space.cones[0], r, g, b), haze));
    const auto m = hn::Sqrt(hn::Add(dot(space.cones[1], r, g, b), haze));
    const auto s = hn::Sqrt(hn::Add(dot(space.cones[2], r, g, b), haze));
    for (int k = 0; k < 3; ++k)
      hn::StoreU(whole(dot(space.axes[k], l, m, s)), d, tones.axis(k) + i);
  }
}

HWY_INLINE FloatVector plus_dot(FloatVector sum, FloatVector ax, FloatVector ay, FloatVector az,
                                FloatVector bx, FloatVector by, FloatVector bz) {
  return hn::MulAdd(az, bz, hn::MulAdd(ay, by, hn::MulAdd(ax, bx, sum)));
}

using Scores = std::array<float, ToneTable::capacity>;

/// Colours are scored in groups of this many: one of the widest vectors, or a few narrower ones
/// that do not wait for each other.
constexpr std::size_t group_size = 16;

/// One tone's squared distance from every colour, less its own squared length. Returns the least.
HWY_INLINE FloatVector score_all(const ToneTable& table, Tone tone, Scores& scores) {
  const Floats d;
  const auto x = in_range(hn::Set(d, tone[0]));
  const auto y = in_range(hn::Set(d, tone[1]));
  const auto z = in_range(hn::Set(d, tone[2]));
  const auto score = [&](std::size_t c) HWY_ATTR {
    const auto sum =
        plus_dot(hn::Load(d, &table.offsets[c]), hn::Load(d, &table.slopes[0][c]),
                 hn::Load(d, &table.slopes[1][c]), hn::Load(d, &table.slopes[2][c]), x, y, z);
    hn::Store(sum, d, &scores[c]);
    return sum;
  };
  const std::size_t size = table.size;
  auto least = hn::Set(d, hwy::HighestValue<float>());
  for (std::size_t first = 0; first < size; first += group_size) {
    auto least_of_group = score(first);
    for (std::size_t c = hn::Lanes(d); c < group_size; c += hn::Lanes(d))
      least_of_group = hn::Min(least_of_group, score(first + c));
    least = hn::Min(least, least_of_group);
  }
  return hn::MinOfLanes(d, least);
}

#if HWY_TARGET == HWY_WASM
#include "color/kernels_wasm-inl.hpp"
#else
/// A bit for each score of a group, which is set if the score is at most `limit`.
HWY_INLINE std::uint64_t bits_within(const float* scores, FloatVector limit) {
  const Floats d;
  std::uint64_t bits = 0;
  for (std::size_t c = 0; c < group_size; c += hn::Lanes(d)) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(d, hn::Le(hn::Load(d, scores + c), limit), bytes.data());
    bits |= static_cast<std::uint64_t>(bytes[0] | bytes[1] << 8) << c;
  }
  return bits;
}

/// For a few tones, the lanes are better filled with colours.
void find_nearest_of_one(const ToneTable& table, Tone tone, std::int32_t& index, float& error) {
  const Floats d;
  alignas(64) Scores scores;
  const auto least = score_all(table, tone, scores);
  for (std::size_t c = 0;; c += hn::Lanes(d)) {
    const std::intptr_t lane = hn::FindFirstTrue(d, hn::Eq(hn::Load(d, &scores[c]), least));
    index = static_cast<std::int32_t>(c + lane);
    if (lane >= 0) break;
  }
  for (int k = 0; k < 3; ++k) tone[k] = hn::GetLane(in_range(hn::Set(d, tone[k])));
  error = hn::GetLane(least) + squared_length(tone);
}

HWY_INLINE void keep_nearer(FloatVector score, FloatVector index, FloatVector& best_score,
                            FloatVector& best_index) {
  best_index = hn::IfThenElse(hn::Lt(score, best_score), index, best_index);
  best_score = hn::Min(score, best_score);
}

/// Two vectors of tones at a time, which halves the loads from the table.
void find_nearest_kernel(const ToneTable& table, const ToneArray& tones, std::size_t count,
                         std::int32_t* indices, float* errors) {
  const Floats d;
  const std::size_t lanes = hn::Lanes(d);
  for (std::size_t i = 0; i < count; i += 2 * lanes) {
    if (count - i <= lanes / 2) {
      for (; i < count; ++i) find_nearest_of_one(table, tones[i], indices[i], errors[i]);
      return;
    }
    const std::size_t j = i + lanes;
    const auto ax = in_range(hn::LoadU(d, tones.axis(0) + i));
    const auto ay = in_range(hn::LoadU(d, tones.axis(1) + i));
    const auto az = in_range(hn::LoadU(d, tones.axis(2) + i));
    const auto bx = in_range(hn::LoadU(d, tones.axis(0) + j));
    const auto by = in_range(hn::LoadU(d, tones.axis(1) + j));
    const auto bz = in_range(hn::LoadU(d, tones.axis(2) + j));
    auto a_score = hn::Set(d, hwy::HighestValue<float>());
    auto b_score = a_score;
    auto index = hn::Zero(d);
    auto a_index = index;
    auto b_index = index;
    for (std::size_t c = 0; c < table.size; ++c) {
      const auto offset = hn::Set(d, table.offsets[c]);
      const auto x = hn::Set(d, table.slopes[0][c]);
      const auto y = hn::Set(d, table.slopes[1][c]);
      const auto z = hn::Set(d, table.slopes[2][c]);
      keep_nearer(plus_dot(offset, x, y, z, ax, ay, az), index, a_score, a_index);
      keep_nearer(plus_dot(offset, x, y, z, bx, by, bz), index, b_score, b_index);
      index = hn::Add(index, hn::Set(d, 1));
    }
    hn::StoreU(hn::ConvertTo(Ints(), a_index), Ints(), indices + i);
    hn::StoreU(hn::ConvertTo(Ints(), b_index), Ints(), indices + j);
    hn::StoreU(hn::Add(a_score, plus_dot(hn::Zero(d), ax, ay, az, ax, ay, az)), d, errors + i);
    hn::StoreU(hn::Add(b_score, plus_dot(hn::Zero(d), bx, by, bz, bx, by, bz)), d, errors + j);
  }
}
#endif

/// This gathers a bit for each near colour, and walks the bits. Highway's Compress would be
/// shorter, but only AVX-512 has it as an instruction: elsewhere it made the whole encoder 2 to 3
/// times slower.
std::size_t find_near_kernel(const ToneTable& table, Tone tone, float slack, std::size_t wanted,
                             std::int32_t* indices) {
  constexpr std::size_t word_size = 64;
  const Floats d;
  alignas(64) Scores scores;
  const auto least = score_all(table, tone, scores);

  const std::size_t size = table.size;
  std::array<std::uint64_t, ToneTable::capacity / word_size> words{};
  std::size_t count = 0;
  for (bool shrunk = false;; shrunk = true) {
    const auto limit = hn::Add(least, hn::Set(d, slack));
    count = 0;
    for (std::size_t first = 0; first < size; first += word_size) {
      std::uint64_t bits = 0;
      for (std::size_t c = 0; c < word_size; c += group_size) {
        if (first + c < size) bits |= bits_within(&scores[first + c], limit) << c;
      }
      words[first / word_size] = bits;
      count += std::popcount(bits);
    }
    if (count <= wanted || shrunk) break;
    // Palettes lie near a surface, so the count grows about as the squared distance does.
    slack *= static_cast<float>(wanted) / static_cast<float>(count);
  }
  for (std::size_t first = 0; first < size; first += word_size) {
    for (std::uint64_t bits = words[first / word_size]; bits != 0; bits &= bits - 1)
      *indices++ = static_cast<std::int32_t>(first + std::countr_zero(bits));
  }
  return count;
}

}  // namespace gifsnug::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gifsnug {

HWY_EXPORT(to_tones_kernel);
HWY_EXPORT(find_nearest_kernel);
HWY_EXPORT(find_near_kernel);

ToneTable::ToneTable(const ToneArray& tones) : size(tones.size()) {
  offsets.fill(hwy::HighestValue<float>());
  for (std::size_t c = 0; c < size; ++c) {
    for (int k = 0; k < 3; ++k) slopes[k][c] = -2 * tones.axis(k)[c];
    offsets[c] = squared_length(tones[c]);
  }
}

void to_tones(const ToneSpace& space, std::span<const Pixel> pixels, ToneArray& tones) {
  HWY_DYNAMIC_DISPATCH(to_tones_kernel)(space, pixels, tones);
}

void find_nearest(const ToneTable& table, const ToneArray& tones, std::size_t count,
                  std::int32_t* indices, float* errors) {
  HWY_DYNAMIC_DISPATCH(find_nearest_kernel)(table, tones, count, indices, errors);
}

std::size_t find_near(const ToneTable& table, Tone tone, float slack, std::size_t wanted,
                      std::int32_t* indices) {
  return HWY_DYNAMIC_DISPATCH(find_near_kernel)(table, tone, slack, wanted, indices);
}

}  // namespace gifsnug
#endif
