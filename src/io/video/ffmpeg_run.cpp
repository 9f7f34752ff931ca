#include "io/video/ffmpeg_run.hpp"

#include "filter/timing.hpp"

namespace gifsnug::io {

FfmpegRun::FfmpegRun(const std::string& ffmpeg, const system::File& file, const VideoFacts& facts,
                     const Decoding& decoding, std::optional<Seek> seek)
    : version_(facts.ffmpeg_version),
      noun_(facts.noun()),
      child_(decode_command(ffmpeg, system::ChildProcess::input_url(file), facts, decoding, seek),
             file),
      sliver_(decoding.sliver),
      source_period_(from_seconds(1 / facts.frame_rate)),
      log_(system::ChildProcess::input_url(file), source_period_) {
  // Rounded up, so that a row of periods keeps to the ticks.
  if (decoding.fps) period_ = from_seconds(1 / *decoding.fps) + Duration(1);
}

std::optional<Duration> FfmpegRun::read(std::span<std::uint8_t> pixels) {
  while (!ended_) {
    if (const std::size_t count = child_.read(pixels); count < pixels.size()) {
      finish(count != 0);
      break;
    }
    log_.add(child_.take_messages());
    if (log_.sent.empty()) throw Error(ErrorCode::io, "ffmpeg sent a frame without its time");
    const Duration sent = log_.sent.front();
    log_.sent.pop_front();
    Duration start = sent;
    const bool is_new = pass_decoded(sent + sliver_);
    if (period_ && last_start_ && last_decoded_) {
      // At a steady rate, ffmpeg repeats a slow frame, and holds the next back to a tick. As
      // Transform::fps promises, it gets its own time again if that leaves the last a period.
      if (!is_new) continue;
      start = std::min(
          sent, std::max(*last_decoded_, std::max(*last_start_, Duration::zero()) + *period_));
    }
    last_start_ = start;
    return start;
  }
  return std::nullopt;
}

bool FfmpegRun::pass_decoded(Duration time) {
  bool any = false;
  for (; !log_.decoded.empty() && log_.decoded.front() <= time; log_.decoded.pop_front()) {
    const Duration decoded = log_.decoded.front();
    // A step within the tolerance of the mean is only rounding.
    if (last_decoded_ && decoded > *last_decoded_ &&
        std::chrono::abs(decoded - *last_decoded_ - source_period_) > time_tolerance) {
      source_period_ = decoded - *last_decoded_;
    }
    last_decoded_ = decoded;
    any = true;
  }
  return any;
}

void FfmpegRun::finish(bool within_frame) {
  ended_ = true;
  std::optional<std::string> failure = child_.wait();
  log_.add_last(child_.take_messages());
  if (!failure && within_frame) failure = "it stopped within a frame";
  if (failure) {
    const std::string said = take_damage();
    const std::string reason = said.empty() ? *failure : said;
    throw ffmpeg_failure(version_, reason,
                         {said.empty() ? ErrorCode::io : ErrorCode::malformed,
                          "ffmpeg cannot decode the " + noun_ + ": " + reason});
  }
  pass_decoded(Duration::max());
}

Duration FfmpegRun::likely_end() const {
  return last_decoded_.value_or(Duration::zero()) + source_period_;
}

}  // namespace gifsnug::io
