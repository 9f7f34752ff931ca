// The goals around the parser's position. A whole picture's would not stay in the cache.
#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include "lzw/approximate_parser.hpp"

namespace gifsnug::lzw {

class GoalWindow {
 public:
  GoalWindow(const GoalSource& source, std::size_t width, std::size_t total)
      : source_(source),
        width_(width),
        total_(total),
        ahead_(code_count + Diffusion::rows * width + Diffusion::reach),
        capacity_(std::min(total, 3 * ahead_ + width)),
        goals_(std::make_unique_for_overwrite<Goal[]>(capacity_)) {}

  /// The goals from `position` on: to the end, or at least for the longest phrase and the rows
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
  const GoalSource& source_;
  std::size_t width_;
  std::size_t total_;
  std::size_t ahead_;
  std::size_t capacity_;
  std::unique_ptr<Goal[]> goals_;
  std::size_t start_ = 0;
  std::size_t end_ = 0;
};

}  // namespace gifsnug::lzw
