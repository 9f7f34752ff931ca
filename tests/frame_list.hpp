// A source of frames that a test has made.
#pragma once

#include <gifsnug/frames.hpp>
#include <utility>
#include <vector>

namespace gifsnug::test {

/// Like a video or a pipe, it tells nothing ahead.
class FrameList : public FrameSource {
 public:
  explicit FrameList(std::vector<Frame> frames) : frames_(std::move(frames)) {}
  bool next(Frame& frame) override {
    if (next_ == frames_.size()) return false;
    frame = frames_[next_++];
    return true;
  }

 protected:
  [[nodiscard]] std::size_t size() const { return frames_.size(); }

 private:
  std::vector<Frame> frames_;
  std::size_t next_ = 0;
};

}  // namespace gifsnug::test
