// Stage 2: the file without the quality dial is the best there is, if it fits.
#include "base/byte_sink.hpp"
#include "driver/stages.hpp"

namespace gifsnug::driver {
namespace {

/// Frames that must be quantised are not coded if the sparse strips make them this many times the
/// limit. Strips can be far off for drawings, so frames that lose nothing are always tried.
constexpr double hopeless_exact_excess = 2;

/// Where a bound or a default quality would bring in loss, only a bound of 0 keeps it out.
EncodeOptions exact_coding(const Job& job) {
  EncodeOptions coding = job.coding(std::nullopt);
  if (coding.lossy || job.default_quality()) coding.lossy = 0;
  return coding;
}

}  // namespace

std::optional<Candidate> exact_file(Job& job, double most_bytes) {
  const EncodeOptions coding = exact_coding(job);
  struct TooLarge {};
  Candidate exact{.edits = job.options().edits};
  const auto sink = [&](std::span<const std::uint8_t> bytes) {
    append_to(exact.bytes)(bytes);
    if (static_cast<double>(exact.bytes.size()) > most_bytes) throw TooLarge();
  };
  try {
    exact.report = job.encode(*job.open(), sink, coding);
  } catch (const TooLarge&) {
    return std::nullopt;
  }
  // With a bound of 0 in place of another, only colours that a palette could not hold are off.
  // Within the bound that was asked for, they do not count as past it.
  const std::optional<double> bound = job.options().encode.lossy;
  if (coding.lossy == bound) return exact;
  if (exact.report.worst_distance > bound.value_or(0)) return std::nullopt;
  exact.report.uncovered_pixels = 0;
  return exact;
}

Candidate exact_or_own(Job& job, Candidate own) {
  own.report.lossy = exact_coding(job).lossy;
  return exact_file(job, static_cast<double>(own.bytes.size() - 1)).value_or(std::move(own));
}

std::optional<Candidate> exact_if_it_fits(Job& job) {
  if (job.options().encode.quality) return std::nullopt;
  if (const HeldFrames* const strips = job.sparse_strips()) {
    const EncodeReport estimate = job.estimate(*strips, exact_coding(job));
    // Blends that need more than a palette cannot be exact at any size.
    const bool is_hopeless =
        (job.default_quality() && !job.options().encode.lossy) ||
        static_cast<double>(estimate.bytes) > hopeless_exact_excess * job.limit();
    if (estimate.worst_distance > 0 && is_hopeless) return std::nullopt;
  }
  return exact_file(job, job.limit());
}

}  // namespace gifsnug::driver
