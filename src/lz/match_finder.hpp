// Finds the longest earlier match exactly, in a window of any size.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "lz/methods.hpp"

namespace gifsnug::lz {

/// An array of numbers that only grow, with the maxima of its blocks, of their blocks, and so on.
class MaxTree {
 public:
  explicit MaxTree(std::size_t size);

  /// `value` must be the largest so far.
  void raise(std::size_t index, std::uint32_t value);
  /// The nearest index to `index`, in the direction `step` (1 or -1), that holds at least `floor`.
  [[nodiscard]] std::optional<std::size_t> nearest(std::size_t index, int step,
                                                   std::uint32_t floor) const;
  /// The maximum over [begin, end).
  [[nodiscard]] std::uint32_t max(std::size_t begin, std::size_t end) const;

 private:
  std::vector<std::vector<std::uint32_t>> levels_;
};

/// In the sorted order of all suffixes, a longest match is the nearest suffix on one side or the
/// other that starts inside the window, and all equally long ones lie in one stretch around it.
/// So a match of length m costs O(m log n), however repetitive the text is.
class MatchFinder {
 public:
  /// `text` must not be empty.
  MatchFinder(Text text, std::uint32_t window);

  /// The distance and length of the longest match, the nearest of equals; zeros if none has
  /// `min_length`. Positions must be asked for in rising order.
  Token find(std::uint32_t position, std::uint32_t min_length);

 private:
  [[nodiscard]] std::uint32_t shared(std::uint32_t position, std::size_t rank,
                                     std::size_t limit) const;
  [[nodiscard]] std::size_t stretch(std::uint32_t position, int step, std::uint32_t length) const;

  Text text_;
  std::uint32_t window_;
  std::vector<std::int32_t> suffixes_;
  std::vector<std::uint32_t> ranks_;
  /// By rank: 1 + the suffix's position if that is below `passed_`, or else 0.
  MaxTree earlier_;
  std::uint32_t passed_ = 0;
};

}  // namespace gifsnug::lz
