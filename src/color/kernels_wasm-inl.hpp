// The searches of kernels.cpp for WebAssembly, where the portable ones take over twice as long.
// That file includes this one within its namespace.

constexpr std::size_t lanes = 4;

/// Without a fused multiply-add, floats take twice the instructions of 16-bit dot products. Scores
/// are whole and within 2^24, so a 32-bit key holds one above the low seven bits of its colour's
/// index, and a single minimum finds both. Those seven bits of scale are shared out between the
/// tone and the slope, each of which then fits in 16 bits.
constexpr int tone_scale_bits = 4;
constexpr int slope_scale_bits = 3;
constexpr int index_bits = tone_scale_bits + slope_scale_bits;
constexpr std::size_t run_of_colors = 1 << index_bits;

/// The first two coordinates in the halves of each lane, and the third alone.
struct Pairs {
  v128_t xy;
  v128_t z;
};

/// `value` is whole. Unlike a conversion, this needs no check of the range.
HWY_INLINE v128_t low_half(FloatVector value, int scale_bits) {
  const auto shifted = hn::Add(value, hn::Set(Floats(), no_fraction));
  return wasm_v128_and(wasm_i32x4_shl(shifted.raw, scale_bits), wasm_i32x4_splat(0xFFFF));
}

HWY_INLINE Pairs pairs_of(FloatVector x, FloatVector y, FloatVector z, int scale_bits) {
  return {wasm_v128_or(low_half(x, scale_bits), wasm_i32x4_shl(low_half(y, scale_bits), 16)),
          low_half(z, scale_bits)};
}

/// A ToneTable as keys are made from it.
struct KeyTable {
  explicit KeyTable(const ToneTable& table) : size(table.size) {
    const Floats d;
    const auto past_any_score = hn::Set(d, (1 << 24) - 1);
    for (std::size_t c = 0; c < table.size; c += lanes) {
      const auto offset = hn::Min(hn::Load(d, &table.offsets[c]), past_any_score);
      const auto slope = [&](int k) {
        return hn::IfThenElseZero(hn::Lt(offset, past_any_score), hn::Load(d, &table.slopes[k][c]));
      };
      const Pairs slopes = pairs_of(slope(0), slope(1), slope(2), slope_scale_bits);
      wasm_v128_store(&xy[c], slopes.xy);
      wasm_v128_store(&z[c], slopes.z);
      const auto key = hn::ShiftLeft<index_bits>(hn::ConvertTo(Ints(), offset));
      hn::StoreU(hn::Or(key, hn::Iota(Ints(), c % run_of_colors)), Ints(), &offsets[c]);
    }
  }

  std::size_t size;
  std::array<std::int32_t, ToneTable::capacity> xy;
  std::array<std::int32_t, ToneTable::capacity> z;
  std::array<std::int32_t, ToneTable::capacity> offsets;
};

/// For so many vectors of tones from `first` on.
template <std::size_t vectors>
HWY_INLINE void find_least_keys(const KeyTable& keys, const ToneArray& tones, std::size_t first,
                                std::int32_t* indices, float* errors) {
  const Floats d;
  std::array<Pairs, vectors> pairs;
  std::array<FloatVector, vectors> lengths;
  std::array<v128_t, vectors> scores;
  std::array<v128_t, vectors> places;
  for (std::size_t v = 0; v < vectors; ++v) {
    const auto axis = [&](int k) {
      return in_range(hn::LoadU(d, tones.axis(k) + first + lanes * v));
    };
    const FloatVector x = axis(0);
    const FloatVector y = axis(1);
    const FloatVector z = axis(2);
    pairs[v] = pairs_of(x, y, z, tone_scale_bits);
    lengths[v] = plus_dot(hn::Zero(d), x, y, z, x, y, z);
    scores[v] = wasm_i32x4_splat(INT32_MAX);
    places[v] = wasm_i32x4_splat(0);
  }
  for (std::size_t run = 0; run < keys.size; run += run_of_colors) {
    std::array<v128_t, vectors> least;
    least.fill(wasm_i32x4_splat(INT32_MAX));
    for (std::size_t c = run, end = std::min(keys.size, run + run_of_colors); c < end; ++c) {
      const v128_t xy = wasm_v128_load32_splat(&keys.xy[c]);
      const v128_t z = wasm_v128_load32_splat(&keys.z[c]);
      const v128_t offset = wasm_v128_load32_splat(&keys.offsets[c]);
#pragma unroll
      for (std::size_t v = 0; v < vectors; ++v) {
        const v128_t dot = wasm_i32x4_add(wasm_i32x4_dot_i16x8(pairs[v].xy, xy),
                                          wasm_i32x4_dot_i16x8(pairs[v].z, z));
        least[v] = wasm_i32x4_min(least[v], wasm_i32x4_add(dot, offset));
      }
    }
    for (std::size_t v = 0; v < vectors; ++v) {
      const v128_t score = wasm_i32x4_shr(least[v], index_bits);
      const v128_t place = wasm_i32x4_add(
          wasm_v128_and(least[v], wasm_i32x4_splat(run_of_colors - 1)), wasm_i32x4_splat(run));
      places[v] = wasm_v128_bitselect(place, places[v], wasm_i32x4_lt(score, scores[v]));
      scores[v] = wasm_i32x4_min(score, scores[v]);
    }
  }
  for (std::size_t v = 0; v < vectors; ++v) {
    wasm_v128_store(indices + first + lanes * v, places[v]);
    const FloatVector score{wasm_f32x4_convert_i32x4(scores[v])};
    hn::StoreU(hn::Add(score, lengths[v]), d, errors + first + lanes * v);
  }
}

void find_nearest_kernel(const ToneTable& table, const ToneArray& tones, std::size_t count,
                         std::int32_t* indices, float* errors) {
  // They share the loads from the table, and still fit in x86's sixteen registers.
  constexpr std::size_t vectors = 3;
  const KeyTable keys(table);
  std::size_t i = 0;
  for (; i + (vectors - 1) * lanes < count; i += vectors * lanes)
    find_least_keys<vectors>(keys, tones, i, indices, errors);
  for (; i < count; i += lanes) find_least_keys<1>(keys, tones, i, indices, errors);
}

/// Highway's StoreMaskBits and CountTrue take dozens of instructions here. So this gathers the bits
/// of a whole group at once, and then walks them.
HWY_INLINE std::size_t list_near(const Scores& scores, std::size_t size, FloatVector least,
                                 float slack, std::size_t wanted, std::int32_t* indices) {
  constexpr std::size_t word_size = 64;
  const Floats d;
  std::array<std::uint16_t, ToneTable::capacity / group_size> near{};
  std::size_t count = 0;
  for (bool shrunk = false;; shrunk = true) {
    const auto limit = hn::Add(least, hn::Set(d, slack));
    const auto is_near = [&](std::size_t c) {
      return static_cast<v128_t>(hn::Le(hn::Load(d, &scores[c]), limit).raw);
    };
    count = 0;
    for (std::size_t c = 0; c < size; c += group_size) {
      const unsigned bits = wasm_i8x16_bitmask(
          wasm_i8x16_narrow_i16x8(wasm_i16x8_narrow_i32x4(is_near(c), is_near(c + 4)),
                                  wasm_i16x8_narrow_i32x4(is_near(c + 8), is_near(c + 12))));
      near[c / group_size] = bits;
      count += std::popcount(bits);
    }
    if (count <= wanted || shrunk) break;
    slack *= static_cast<float>(wanted) / static_cast<float>(count);
  }
  for (std::size_t c = 0; c < size; c += word_size) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &near[c / group_size], sizeof bits);
    for (; bits != 0; bits &= bits - 1) *indices++ = c + std::countr_zero(bits);
  }
  return count;
}
