// Divides a frame into bands of rows that are parsed side by side.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace gifsnug::encoding {

/// The first row of each band, and the end. Every band starts with an empty dictionary, so
/// bands go by the work in their rows and not by area: a plain picture stays whole. They are of
/// about equal work, at least `least_work`, and even in number so that two cores end together.
inline std::vector<std::size_t> split_into_bands(std::span<const std::size_t> row_work,
                                                 std::size_t least_work) {
  // Past the first split, larger bands lose less and still keep the cores busy.
  constexpr std::size_t usual_multiple = 4;
  const std::size_t total = std::accumulate(row_work.begin(), row_work.end(), std::size_t{0});
  const std::size_t bands =
      total < 2 * least_work
          ? 1
          : 2 * std::max<std::size_t>(1, total / (2 * usual_multiple * least_work));
  std::vector<std::size_t> cuts{0};
  std::size_t done = 0;
  for (std::size_t row = 0; row + 1 < row_work.size(); ++row) {
    done += row_work[row];
    if (cuts.size() < bands && done * bands >= total * cuts.size()) cuts.push_back(row + 1);
  }
  cuts.push_back(row_work.size());
  return cuts;
}

}  // namespace gifsnug::encoding
