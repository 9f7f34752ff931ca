// Searches for the shortest exact coding: where to clear, and how greedy to be in between.
#pragma once

#include <cstdint>
#include <span>

#include "base/thread_pool.hpp"
#include "lzw/code_stream.hpp"

namespace gifsnug::lzw {

struct ExactEffort {
  /// About how many times each symbol is parsed in the search for clear points. With 0, the
  /// dictionary is cleared when it is full.
  unsigned clear_search = 0;
  /// How many non-greedy parses of each segment are tried.
  unsigned flexible_trials = 0;
};

/// Never longer than the greedy parse that effort {} gives.
Segments parse_exact(std::span<const std::uint8_t> symbols, CodeSpace space,
                     const ExactEffort& effort, bool deferred_clear, ThreadPool& pool);

}  // namespace gifsnug::lzw
