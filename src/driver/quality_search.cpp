#include "driver/quality_search.hpp"

#include <algorithm>
#include <cmath>

#include "encode/settings.hpp"

namespace gifsnug::driver {
namespace {

constexpr double steps_per_quality = 10;
/// From drawings, which hardly shrink, to still footage, which stops being painted.
constexpr double least_slope = 0.02;
constexpr double most_slope = 1.5;
/// Tries whose lambdas are closer than this part tell more of noise than of the slope.
constexpr double least_span = 0.08;
/// Between two tries, never right at an end, where a bent curve would make the search crawl.
constexpr double least_part = 0.05;

double log_lambda(double quality) { return std::log(encoding::lambda_for(quality)); }

/// Between the try that is nearest to `size`, and the nearest other that is far enough from it.
double slope_near(const QualitySearch& search, double size) {
  std::multimap<double, double> by_miss;
  for (const auto& [quality, tried] : search.sizes)
    by_miss.emplace(std::abs(std::log(tried / size)), quality);
  for (const auto& [miss, other] : by_miss) {
    const double nearest = by_miss.begin()->second;
    const double span = log_lambda(other) - log_lambda(nearest);
    const double growth = search.sizes.at(nearest) / search.sizes.at(other);
    if (std::abs(span) >= least_span)
      return std::clamp(std::log(growth) / span, least_slope, most_slope);
  }
  return search.slope;
}

}  // namespace

double QualitySearch::next(double size) const {
  if (sizes.empty()) return std::min(first, highest);
  // The lowest try from which on all are too large.
  auto over = sizes.end();
  while (over != sizes.begin() && std::prev(over)->second > size) --over;
  const auto [from, from_size] = *(over == sizes.begin() ? over : std::prev(over));
  double step = std::log(from_size / size) / slope_near(*this, from_size);
  if (over != sizes.begin() && over != sizes.end()) {
    const double part = std::log(size / from_size) / std::log(over->second / from_size);
    step =
        (log_lambda(over->first) - log_lambda(from)) * std::clamp(part, least_part, 1 - least_part);
  }
  const double quality = encoding::quality_for(std::exp(log_lambda(from) + step));
  return std::min(std::round(quality * steps_per_quality) / steps_per_quality, highest);
}

double QualitySearch::approach(double size, double tolerance, int most_tries,
                               const std::function<double(double)>& size_at) {
  double quality = 0;
  for (int tries = 0; tries < most_tries && !sizes.contains(next(size)); ++tries) {
    quality = next(size);
    const double miss = std::log((sizes[quality] = size_at(quality)) / size);
    // The lowest quality saves a drawing little and spoils it, so it tells nothing of those above.
    if (std::abs(miss) <= tolerance && (quality > 1 || miss > 0)) break;
  }
  return quality;
}

void QualitySearch::restart(double size) { *this = {highest, next(size), slope_near(*this, size)}; }

}  // namespace gifsnug::driver
