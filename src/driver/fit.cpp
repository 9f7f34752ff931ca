#include "driver/fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "driver/in_memory.hpp"
#include "driver/quality_search.hpp"
#include "driver/strips.hpp"

namespace gifsnug::encoding {
namespace {

/// Close enough to the limit that nobody could see what the rest would buy.
constexpr double full_enough = 0.97;
/// A long clip may stay further under, which about spans what its strips miss by. Then one pass
/// over all of it is usually the last.
constexpr double full_enough_when_long = 0.905;
constexpr std::size_t long_clip_frames = 60;
/// Size is not quite monotonic in quality, so the search may not close in; it ends regardless.
constexpr int most_tries = 14;

/// Fewer pixels than this are coded too quickly for estimates to pay.
constexpr double least_estimated_pixels = 1e6;
/// Sparse strips find the region, until a try is within the tolerance. They start dictionaries and
/// palettes more often than whole frames do, and so tend to foretell too much.
constexpr std::uint32_t sparse_period = 12;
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
/// Frames that must be quantised are not coded without the dial if the sparse strips make that this
/// many times the limit, or if the caller expects less than this quality.
constexpr double hopeless_excess = 2;
constexpr double least_quality_near_exact = 80;

/// Under a bound, size wavers with quality and hardly falls, so a search may miss the least. These
/// are then tried, and the bound alone, unless a long clip is hopeless at the first.
constexpr std::array<double, 5> last_resorts{1, 10, 25, 45, 70};

double metadata_bytes(const Metadata& metadata) {
  std::size_t bytes = metadata.icc_profile.size() + metadata.xmp.size();
  for (const std::string& comment : metadata.comments) bytes += comment.size();
  return static_cast<double>(bytes);
}

class Fit {
 public:
  Fit(const HeldFrames& clip, std::uint64_t max_bytes, const EncodeOptions& options,
      const SourceHints& known)
      : clip_(clip), limit_(static_cast<double>(max_bytes)), options_(options), known_(known) {
    const auto [width, height] = clip.size();
    const std::size_t frames = clip.facts().size();
    if (height >= sparse_period * Strips::rows &&
        1.0 * width * height * frames >= least_estimated_pixels) {
      sparse_.emplace(clip, sparse_period, options);
    }
    enough_ =
        limit_ * (sparse_ && frames >= long_clip_frames ? full_enough_when_long : full_enough);
    aim_ = std::max(1.0, (enough_ + limit_) / 2);
  }

  EncodedGif run(std::optional<double> likely_quality) {
    const bool tries_exact = !options_.quality &&
                             likely_quality.value_or(top_quality) >= least_quality_near_exact &&
                             may_fit_exactly();
    if (std::optional<EncodedGif> gif = tries_exact ? exact() : std::nullopt)
      return std::move(*gif);
    QualitySearch search(likely_quality.value_or(middling_quality),
                         options_.quality.value_or(top_quality));
    EncodedGif best = closed_in(sparse_ ? estimated(search) : search);
    const bool was_misjudged =
        !options_.quality && !tries_exact && best.report.quality == top_quality;
    if (std::optional<EncodedGif> gif = was_misjudged ? exact() : std::nullopt)
      return std::move(*gif);
    return best;
  }

 private:
  [[nodiscard]] EncodeOptions at(double quality) const {
    EncodeOptions options = options_;
    options.quality = quality;
    return options;
  }

  /// The report on the strips, with the bytes that the whole clip would take.
  [[nodiscard]] EncodeReport estimate(const Strips& strips, EncodeOptions options) const {
    // What the file has once is not multiplied.
    const double once = metadata_bytes(std::exchange(options.metadata, {}));
    EncodeReport report = encode_in_memory([&] { return strips.open(); }, options, known_).report;
    report.bytes = std::llround(once + static_cast<double>(report.bytes) * strips.factor());
    return report;
  }

  /// Strips can be far off for drawings, and there an exact file is worth the most.
  [[nodiscard]] bool may_fit_exactly() const {
    if (!sparse_) return true;
    const EncodeReport report = estimate(*sparse_, best_allowed(options_));
    return report.worst_distance == 0 ||
           static_cast<double>(report.bytes) <= hopeless_excess * limit_;
  }

  /// The file without the dial, if it fits and keeps the bound. Coding stops at the limit.
  [[nodiscard]] std::optional<EncodedGif> exact() const {
    const EncodeOptions options = best_allowed(options_);
    struct TooLarge {};
    EncodedGif gif;
    try {
      Pipeline pipeline(
          [&](std::span<const std::uint8_t> bytes) {
            append_to(gif.bytes)(bytes);
            if (static_cast<double>(gif.bytes.size()) > limit_) throw TooLarge();
          },
          options, known_);
      pipeline.add_all(*clip_.open());
      gif.report = pipeline.finish();
    } catch (const TooLarge&) {
      return std::nullopt;
    }
    if (options.lossy != options_.lossy && gif.report.worst_distance > options_.lossy)
      return std::nullopt;
    if (options.lossy != options_.lossy) gif.report.uncovered_pixels = 0;
    return gif;
  }

  /// A search of the whole clip that starts where the strips point.
  [[nodiscard]] QualitySearch estimated(QualitySearch search) const {
    const double sparse_aim = aim_ * usual_sparse_excess;
    double quality = 0;
    double sparse_size = 0;
    for (int tries = 0; tries < most_sparse_tries && !search.has_tried(search.next(sparse_aim));
         ++tries) {
      quality = search.next(sparse_aim);
      sparse_size = estimate(*sparse_, at(quality)).bytes;
      search.add(quality, sparse_size);
      if (std::abs(std::log(sparse_size / sparse_aim)) <= sparse_tolerance) break;
    }
    const double dense_size = estimate(Strips(clip_, dense_period, options_), at(quality)).bytes;
    const double size =
        dense_size * std::pow(dense_size / sparse_size, excess_power) / least_dense_excess;
    return search.continued(aim_ * sparse_size / size);
  }

  [[nodiscard]] EncodedGif closed_in(QualitySearch search) const {
    const auto bytes_of = [](const EncodedGif& gif) {
      return static_cast<double>(gif.bytes.size());
    };
    const double highest = options_.quality.value_or(top_quality);
    std::optional<EncodedGif> best;
    for (int tries = 1; tries <= most_tries; ++tries) {
      const bool has_fit = best && bytes_of(*best) <= limit_;
      // The last try makes sure that nothing fits.
      double quality = tries == most_tries && !has_fit ? 1 : search.next(aim_);
      if (quality > 1 && !search.has_tried(highest) &&
          lambda_for(quality) <= lambda_near_highest * lambda_for(highest))
        quality = highest;
      // Where the search has closed in on a jump in size, a quality beside the jump may fit.
      while (search.has_tried(quality) && quality > 1 && quality < highest) {
        quality = std::clamp(std::round(quality) + (has_fit ? 1 : -1), 1.0, highest);
      }
      if (search.has_tried(quality)) break;
      EncodedGif gif = encode_in_memory([&] { return clip_.open(); }, at(quality), known_);
      const double size = bytes_of(gif);
      search.add(quality, size);
      const bool is_better = has_fit
                                 ? size <= limit_ && (size > bytes_of(*best) || quality == highest)
                                 : !best || size < bytes_of(*best);
      if (is_better) best = std::move(gif);
      if (size <= limit_ && (size >= enough_ || quality == highest)) break;
    }
    return std::move(best).value();
  }

  const HeldFrames& clip_;
  double limit_;
  const EncodeOptions& options_;
  const SourceHints& known_;
  std::optional<Strips> sparse_;
  double enough_;
  double aim_;
};

}  // namespace

EncodedGif fit(const HeldFrames& clip, std::uint64_t max_bytes, const EncodeOptions& options,
               const SourceHints& known, std::optional<double> likely_quality) {
  return Fit(clip, max_bytes, options, known).run(likely_quality);
}

EncodedGif fit_or_smallest(const HeldFrames& clip, std::uint64_t max_bytes,
                           const EncodeOptions& options, const SourceHints& known) {
  EncodedGif found = fit(clip, max_bytes, options, known);
  if (found.bytes.size() <= max_bytes || !options.lossy) return found;
  // Not what the search has found, which one for another limit might not come upon.
  std::optional<EncodedGif> smallest;
  const auto consider = [&](std::optional<double> quality) {
    EncodeOptions tried = options;
    tried.quality = quality;
    EncodedGif gif = encode_in_memory([&] { return clip.open(); }, tried, known);
    if (!smallest || gif.bytes.size() < smallest->bytes.size()) smallest = std::move(gif);
    return static_cast<double>(smallest->bytes.size());
  };
  const bool is_long = clip.facts().size() >= long_clip_frames;
  for (const double quality : last_resorts) {
    if (quality > options.quality.value_or(top_quality)) break;
    if (consider(quality) > hopeless_excess * static_cast<double>(max_bytes) && is_long)
      return std::move(smallest).value();
  }
  consider(options.quality);
  return std::move(smallest).value();
}

}  // namespace gifsnug::encoding
