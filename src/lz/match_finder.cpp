#include "lz/match_finder.hpp"

#include <divsufsort.h>

#include <new>

namespace gifsnug::lz {
namespace {

/// Sixteen values are one cache line.
constexpr std::size_t block = 16;

}  // namespace

MaxTree::MaxTree(std::size_t size) {
  // Each level is padded to whole blocks, and the top one is a single block.
  do {
    size = (size + block - 1) / block;
    levels_.emplace_back(size * block);
  } while (size > 1);
}

void MaxTree::raise(std::size_t index, std::uint32_t value) {
  for (auto& level : levels_) {
    level[index] = value;
    index /= block;
  }
}

std::optional<std::size_t> MaxTree::nearest(std::size_t index, int step,
                                            std::uint32_t floor) const {
  const std::size_t block_end = step > 0 ? block - 1 : 0;
  std::size_t level = 0;
  do {
    for (; index % block == block_end; index /= block) {
      if (++level == levels_.size()) return std::nullopt;
    }
    index += step;
  } while (levels_[level][index] < floor);
  while (level-- > 0) {
    index = index * block + (block - 1 - block_end);
    while (levels_[level][index] < floor) index += step;
  }
  return index;
}

std::uint32_t MaxTree::max(std::size_t begin, std::size_t end) const {
  std::uint32_t result = 0;
  for (const auto& level : levels_) {
    const bool top = level.size() == block;
    while (begin < end && (top || begin % block != 0)) result = std::max(result, level[begin++]);
    while (begin < end && end % block != 0) result = std::max(result, level[--end]);
    begin /= block;
    end /= block;
  }
  return result;
}

MatchFinder::MatchFinder(Text text, std::uint32_t window)
    : text_(text),
      window_(window),
      suffixes_(text.size()),
      ranks_(text.size()),
      earlier_(text.size()) {
  // With valid arguments, it fails only for lack of memory.
  if (divsufsort(text.data(), suffixes_.data(), text.size()) != 0) throw std::bad_alloc();
  for (std::size_t rank = 0; rank < text.size(); ++rank) ranks_[suffixes_[rank]] = rank;
}

Token MatchFinder::find(std::uint32_t position, std::uint32_t min_length) {
  for (; passed_ < position; ++passed_) earlier_.raise(ranks_[passed_], passed_ + 1);

  const std::size_t rank = ranks_[position];
  const std::uint32_t window_start = position - std::min(position, window_);
  const auto longest = [&](int step) -> std::uint32_t {
    const auto neighbour = earlier_.nearest(rank, step, window_start + 1);
    return neighbour ? shared(position, *neighbour, text_.size() - position) : 0;
  };
  const std::uint32_t before = longest(-1);
  const std::uint32_t after = longest(1);
  const std::uint32_t length = std::max(before, after);
  if (length < min_length) return {};

  const std::size_t first = rank - (before == length ? stretch(position, -1, length) : 0);
  const std::size_t last = rank + (after == length ? stretch(position, 1, length) : 0);
  const std::uint32_t source = earlier_.max(first, last + 1) - 1;
  return {.distance = position - source, .length = length};
}

/// How many symbols, up to `limit`, the suffix of `rank` shares with the one at `position`.
std::uint32_t MatchFinder::shared(std::uint32_t position, std::size_t rank,
                                  std::size_t limit) const {
  const std::size_t other = suffixes_[rank];
  return common_length(&text_[position], &text_[other], std::min(limit, text_.size() - other));
}

/// How many suffixes in a row, in the direction `step`, share `length` symbols with `position`'s.
std::size_t MatchFinder::stretch(std::uint32_t position, int step, std::uint32_t length) const {
  const std::size_t rank = ranks_[position];
  const std::size_t room = step < 0 ? rank : text_.size() - 1 - rank;
  const auto reaches = [&](std::size_t count) {
    return count <= room && shared(position, rank + step * count, length) == length;
  };
  // Most stretches are short, so gallop outwards instead of halving the whole array.
  std::size_t count = 0;
  std::size_t jump = 1;
  for (; reaches(count + jump); jump *= 2) count += jump;
  while ((jump /= 2) > 0) {
    if (reaches(count + jump)) count += jump;
  }
  return count;
}

}  // namespace gifsnug::lz
