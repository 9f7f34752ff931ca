// Stage 4: the highest quality that fits.
#include <algorithm>
#include <array>
#include <cmath>

#include "driver/quality_search.hpp"
#include "driver/stages.hpp"
#include "driver/strips.hpp"
#include "encode/settings.hpp"

namespace gifsnug::driver {
namespace {

/// Close enough to the limit that nobody could see what the rest would buy.
constexpr double full_enough = 0.97;
/// A long clip may stay further under, which about spans what its strips miss by. Then one pass
/// over all of it is usually the last.
constexpr double full_enough_when_long = 0.905;
constexpr std::size_t long_clip_frames = 60;
/// Where size jumps over the limit, further tries are guesses, and are not made to better this.
constexpr double full_at_a_jump = 0.95;
/// Size is not quite monotonic in quality, so the search may not close in; it ends regardless.
constexpr int most_tries = 14;

/// Sparse strips find the region, until a try is within the tolerance. They start dictionaries and
/// palettes more often than whole frames do, and so tend to foretell too much.
constexpr double usual_sparse_excess = 1.15;
constexpr double sparse_tolerance = 0.15;
constexpr int most_sparse_tries = 4;
/// Dense strips are coded once, at the same quality. What excess is left in them is about this
/// power of their difference from the sparse ones, and a little more.
constexpr std::uint32_t dense_period = 3;
constexpr double excess_power = 0.15;
constexpr double least_dense_excess = 1.015;
/// A quality whose lambda is within this factor of the highest allowed is about a tenth smaller,
/// which is less than estimates miss by. So the highest is tried in its place.
constexpr double lambda_near_highest = 1.25;

/// Under a bound, size wavers with quality and hardly falls, so a search may miss the least. These
/// are then tried, unless a long clip is this many times the limit at the lowest quality.
constexpr std::array<double, 4> last_resorts{10, 25, 45, 70};
constexpr double hopeless_excess = 2;

/// Makes `search` start where the strips point.
void start_by_strips(QualitySearch& search, Job& job, double aim) {
  const auto size_by = [&](const HeldFrames& strips, double quality) {
    return static_cast<double>(job.estimate(strips, job.coding(quality)).bytes);
  };
  const double quality =
      search.approach(aim * usual_sparse_excess, sparse_tolerance, most_sparse_tries,
                      [&](double tried) { return size_by(*job.sparse_strips(), tried); });
  const double dense_size = size_by({strips_of(job.held(), dense_period), job.options()}, quality);
  const double sparse_excess = search.sizes.at(quality) / dense_size;
  search.restart(aim * std::pow(sparse_excess, 1 + excess_power) * least_dense_excess);
}

bool is_long(Job& job) { return job.held().shown().size() >= long_clip_frames; }

}  // namespace

Candidate best_quality(Job& job, std::optional<double> likely_quality) {
  const bool has_strips = job.sparse_strips() != nullptr;
  const double enough =
      job.limit() * (has_strips && is_long(job) ? full_enough_when_long : full_enough);
  const double aim = (enough + job.limit()) / 2;
  const double highest = job.options().encode.quality.value_or(top_quality);
  QualitySearch search{highest};
  search.first = likely_quality.value_or(search.first);
  if (has_strips) start_by_strips(search, job, aim);

  Candidate best;
  bool has_fit = false;
  for (int tries = 1; tries <= most_tries; ++tries) {
    // The last try makes sure that nothing fits.
    double quality = tries == most_tries && !has_fit ? 1 : search.next(aim);
    if (quality > 1 && !search.sizes.contains(highest) &&
        encoding::lambda_for(quality) <= lambda_near_highest * encoding::lambda_for(highest))
      quality = highest;
    // Where the search has closed in on a jump in size, a quality beside the jump may fit.
    const bool is_full =
        has_fit && static_cast<double>(best.bytes.size()) >= full_at_a_jump * job.limit();
    while (search.sizes.contains(quality) && !is_full &&
           (has_fit ? quality < highest : quality > 1))
      quality = std::clamp(std::round(quality) + (has_fit ? 1 : -1), 1.0, highest);
    if (search.sizes.contains(quality)) break;
    Candidate tried = job.encode(quality);
    const std::size_t size = tried.bytes.size();
    const bool fits = job.fits(tried);
    search.sizes[quality] = static_cast<double>(size);
    if (!has_fit || (fits && (size > best.bytes.size() || quality == highest)))
      best = std::move(tried);
    has_fit |= fits;
    if (fits && (static_cast<double>(size) >= enough || quality == highest)) break;
  }
  // With so much room, an estimate that ruled out the exact file may have been wrong.
  if (has_fit && best.report.quality == top_quality && !job.options().encode.quality)
    return exact_file(job, job.limit()).value_or(std::move(best));
  return best;
}

Candidate or_smallest(Job& job, Candidate found) {
  if (job.fits(found)) return found;
  const EncodeOptions& asked = job.options().encode;
  Candidate smallest = found.report.quality == 1 ? std::move(found) : job.encode(1);
  const auto consider = [&](std::optional<Candidate> other) {
    if (other && other->bytes.size() < smallest.bytes.size()) smallest = std::move(*other);
  };
  if (is_long(job) && static_cast<double>(smallest.bytes.size()) > hopeless_excess * job.limit())
    return smallest;
  for (const double quality : last_resorts) {
    if (asked.lossy && quality < asked.quality.value_or(top_quality)) consider(job.encode(quality));
  }
  consider(asked.quality ? job.encode(asked.quality)
                         : exact_file(job, static_cast<double>(smallest.bytes.size())));
  return smallest;
}

}  // namespace gifsnug::driver
