// The goals around the parser's position. A whole picture's would not stay in the cache.
#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "lzw/approximate_parser.hpp"

namespace gifsnug::lzw {

class GoalWindow {
 public:
  GoalWindow(const ParseInput& input, std::size_t start)
      : source_(input.open_goals()),
        width_(input.width),
        total_(input.width * input.height),
        ahead_(code_count + width_ + Diffusion::reach),
        capacity_(std::min(total_, 3 * ahead_ + width_)),
        goals_(std::make_unique_for_overwrite<Goal[]>(capacity_)),
        start_(start - start % width_),
        end_(start_) {}

  /// The goals from `position` on: to the end, or at least for the longest phrase and the row
  /// that its error spreads to. Positions must not go back.
  std::span<Goal> from(std::size_t position) {
    const std::size_t wanted = std::min(total_, position + ahead_);
    while (end_ < wanted) {
      if (end_ + width_ > start_ + capacity_) {
        std::copy(&goals_[position - start_], goals_.get() + (end_ - start_), goals_.get());
        start_ = position;
      }
      source_(end_ / width_, {&goals_[end_ - start_], width_});
      end_ += width_;
    }
    return {&goals_[position - start_], end_ - position};
  }

 private:
  GoalSource source_;
  std::size_t width_;
  std::size_t total_;
  std::size_t ahead_;
  std::size_t capacity_;
  std::unique_ptr<Goal[]> goals_;
  std::size_t start_;
  std::size_t end_;
};

}  // namespace gifsnug::lzw
