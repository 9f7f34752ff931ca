// Runs the approximate parser over a whole picture: in bands side by side, and then, if asked,
// from the clear points that make it cheapest.
#pragma once

#include <span>

#include "base/thread_pool.hpp"
#include "lzw/approximate_parser.hpp"

namespace gifsnug::lzw {

struct ClearEffort {
  /// For ClearSearch. With 0 and no deferral, the dictionary is cleared when it is full.
  unsigned passes = 0;
  bool deferred_clear = false;
};

/// `bands` rise from 0 to the size of `symbols`, which is filled with what the phrases spell.
ApproximateParse search_approximate(const ParseInput& input, std::span<const std::size_t> bands,
                                    const ClearEffort& effort, std::span<std::uint8_t> symbols,
                                    ThreadPool& pool);

}  // namespace gifsnug::lzw
