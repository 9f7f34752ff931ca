#include "color/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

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
/// For each byte, the places of its set bits.
constexpr auto set_bits = [] {
  std::array<std::array<std::uint8_t, 8>, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) {
    for (unsigned bits = byte, i = 0; bits != 0; bits &= bits - 1)
      table[byte][i++] = std::countr_zero(bits);
  }
  return table;
}();

/// The numbers of the true lanes, packed into the first ones.
HWY_INLINE hn::Vec<Ints> true_lanes(hn::Mask<Floats> mask) {
  // Only the instruction sets with wider vectors have Compress as an instruction. Elsewhere GCC has
  // copied Highway's table for it on each call, which made the whole encoder three times slower.
  if constexpr (hn::MaxLanes(Floats()) > 8) {
    return hn::Compress(hn::Iota(Ints(), 0), hn::RebindMask(Ints(), mask));
  } else {
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(Floats(), mask, bits.data());
    return hn::PromoteTo(Ints(),
                         hn::LoadU(hn::Rebind<std::uint8_t, Ints>(), set_bits[bits[0]].data()));
  }
}

/// Writes the colours whose score is at most `least` plus `slack`, as find_near() does.
HWY_INLINE std::size_t list_near(const Scores& scores, std::size_t size, FloatVector least,
                                 float slack, std::size_t wanted, std::int32_t* indices) {
  const Floats d;
  for (bool shrunk = false;; shrunk = true) {
    const auto limit = hn::Add(least, hn::Set(d, slack));
    std::size_t count = 0;
    for (std::size_t first = 0; first < size; first += group_size) {
      for (std::size_t c = 0; c < group_size; c += hn::Lanes(d)) {
        const auto near = hn::Le(hn::Load(d, &scores[first + c]), limit);
        const auto start = hn::Set(Ints(), static_cast<std::int32_t>(first + c));
        hn::StoreU(hn::Add(start, true_lanes(near)), Ints(), indices + count);
        count += hn::CountTrue(d, near);
      }
    }
    if (count <= wanted || shrunk) return count;
    // Palettes lie near a surface, so the count grows about as the squared distance does.
    slack *= static_cast<float>(wanted) / static_cast<float>(count);
  }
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

/// Tones share one list of candidates in blocks of this many. Smaller blocks have shorter lists,
/// but each list costs as much as a full search of a dozen tones.
constexpr std::size_t block_size = 64;
static_assert(block_size <= ToneArray::padding);

/// Writes, in order, colours among which is the nearest to each tone of the block at `first`, and
/// returns their number. If a ball holds the block, then by the triangle inequality none of those
/// is further from its centre than the centre's own nearest colour plus the diameter.
std::size_t list_candidates(const ToneTable& table, const ToneArray& tones, std::size_t first,
                            std::int32_t* candidates) {
  const Floats d;
  Tone centre{};
  Tone diagonal{};
  for (int k = 0; k < 3; ++k) {
    auto low = hn::LoadU(d, tones.axis(k) + first);
    auto high = low;
    for (std::size_t i = hn::Lanes(d); i < block_size; i += hn::Lanes(d)) {
      low = hn::Min(low, hn::LoadU(d, tones.axis(k) + first + i));
      high = hn::Max(high, hn::LoadU(d, tones.axis(k) + first + i));
    }
    low = in_range(hn::MinOfLanes(d, low));
    high = in_range(hn::MaxOfLanes(d, high));
    centre[k] = hn::GetLane(whole(hn::Mul(hn::Add(low, high), hn::Set(d, 0.5F))));
    diagonal[k] = hn::GetLane(hn::Sub(high, low));
  }
  alignas(64) Scores scores;
  const auto least = score_all(table, centre, scores);
  const float nearest = std::sqrt(hn::GetLane(least) + squared_length(centre));
  // Rounding has moved the centre by less than 1. The rest outweighs the errors of floats.
  const float diameter = std::sqrt(squared_length(diagonal)) + 3;
  return list_near(scores, table.size, least, diameter * (2 * nearest + diameter),
                   ToneTable::capacity, candidates);
}

/// Two vectors of tones at a time, which halves the loads from the table.
void find_nearest_kernel(const ToneTable& table, const ToneArray& tones, std::size_t count,
                         std::int32_t* indices, float* errors) {
  const Floats d;
  const std::size_t lanes = hn::Lanes(d);
  std::array<std::int32_t, ToneTable::capacity + ToneArray::padding> candidates;
  std::size_t listed = 0;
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
    auto a_index = hn::Zero(d);
    auto b_index = a_index;
    if (i % block_size == 0) listed = list_candidates(table, tones, i, candidates.data());
    for (const std::int32_t c : std::span(candidates).first(listed)) {
      const auto index = hn::Set(d, static_cast<float>(c));
      const auto offset = hn::Set(d, table.offsets[c]);
      const auto x = hn::Set(d, table.slopes[0][c]);
      const auto y = hn::Set(d, table.slopes[1][c]);
      const auto z = hn::Set(d, table.slopes[2][c]);
      keep_nearer(plus_dot(offset, x, y, z, ax, ay, az), index, a_score, a_index);
      keep_nearer(plus_dot(offset, x, y, z, bx, by, bz), index, b_score, b_index);
    }
    hn::StoreU(hn::ConvertTo(Ints(), a_index), Ints(), indices + i);
    hn::StoreU(hn::ConvertTo(Ints(), b_index), Ints(), indices + j);
    hn::StoreU(hn::Add(a_score, plus_dot(hn::Zero(d), ax, ay, az, ax, ay, az)), d, errors + i);
    hn::StoreU(hn::Add(b_score, plus_dot(hn::Zero(d), bx, by, bz, bx, by, bz)), d, errors + j);
  }
}
#endif

std::size_t find_near_kernel(const ToneTable& table, Tone tone, float slack, std::size_t wanted,
                             std::int32_t* indices) {
  alignas(64) Scores scores;
  const auto least = score_all(table, tone, scores);
  return list_near(scores, table.size, least, slack, wanted, indices);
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
