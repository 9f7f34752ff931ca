#include "lzw/approximate_search.hpp"

#include <iterator>

#include "lzw/clear_planner.hpp"

namespace gifsnug::lzw {
namespace {

ApproximateParse parse_between(const ParseInput& input, std::span<const std::size_t> cuts,
                               Stretch stretch, std::span<std::uint8_t> symbols, ThreadPool& pool) {
  std::vector<ApproximateParse> parts(cuts.size() - 1);
  pool.for_each(parts.size(), [&](std::size_t i) {
    Stretch own = stretch;
    own.start = cuts[i];
    parts[i] = parse_approximate(input, own, symbols.subspan(cuts[i], cuts[i + 1] - cuts[i]));
  });
  ApproximateParse whole;
  whole.checkpoints.push_back(0);
  for (ApproximateParse& part : parts) {
    std::move(part.segments.begin(), part.segments.end(), std::back_inserter(whole.segments));
    whole.checkpoints.insert(whole.checkpoints.end(), part.checkpoints.begin(),
                             part.checkpoints.end());
    whole.error += part.error;
    for (std::size_t symbol = 0; symbol < max_symbols; ++symbol)
      whole.fits[symbol] += part.fits[symbol];
  }
  return whole;
}

}  // namespace

ApproximateParse search_approximate(const ParseInput& input, std::span<const std::size_t> bands,
                                    const ClearEffort& effort, std::span<std::uint8_t> symbols,
                                    ThreadPool& pool) {
  // With fewer, a parse from one checkpoint could fall just short of the next.
  constexpr unsigned least_passes = 4;
  const ClearSearch search(input.space, std::max(effort.passes, least_passes),
                           effort.deferred_clear);
  Stretch stretch{.max_phrases = input.space.phrases_to_fill(),
                  .phrases_between_checkpoints = search.phrases_between_checkpoints()};
  ApproximateParse first = parse_between(input, bands, stretch, symbols, pool);
  if ((effort.passes == 0 && !effort.deferred_clear) || first.checkpoints.size() <= 2) return first;

  const SegmentPricer price = [&](std::span<const std::size_t> checkpoints,
                                  std::size_t max_phrases) {
    return price_approximate(input, checkpoints, max_phrases);
  };
  const std::vector<std::size_t> cuts = plan_clears(first.checkpoints, search, price, pool);
  if (effort.deferred_clear) stretch.max_phrases = symbols.size();
  Bytes planned_symbols(symbols.size());
  ApproximateParse planned = parse_between(input, cuts, stretch, planned_symbols, pool);

  const double saved = static_cast<double>(packed_bits(first.segments, input.space)) -
                       static_cast<double>(packed_bits(planned.segments, input.space));
  const float bit_price = input.settings.prices.bit * input.settings.pixel_worth;
  if (saved <= 0 || saved * bit_price < planned.error - first.error) return first;
  std::copy(planned_symbols.begin(), planned_symbols.end(), symbols.begin());
  return planned;
}

}  // namespace gifsnug::lzw
