#include "driver/quality_search.hpp"

#include <algorithm>
#include <cmath>

#include "encode/settings.hpp"

namespace gifsnug::driver {
namespace {

using encoding::lambda_for;
using encoding::quality_for;

constexpr double steps_per_quality = 10;
/// From drawings, which hardly shrink, to still footage, which stops being painted.
constexpr double least_slope = 0.02;
constexpr double most_slope = 1.5;
/// Tries whose lambdas are closer than this part tell more of noise than of the slope.
constexpr double least_span = 0.08;
/// Between two tries, never right at an end, where a bent curve would make the search crawl.
constexpr double least_part = 0.05;

}  // namespace

double QualitySearch::growth(double from_quality, double to_quality) {
  return std::pow(lambda_for(from_quality) / lambda_for(to_quality), usual_slope);
}

void QualitySearch::add(double quality, double size) {
  tries_.push_back({quality, std::log(lambda_for(quality)), std::log(size)});
}

bool QualitySearch::has_tried(double quality) const {
  return std::any_of(tries_.begin(), tries_.end(),
                     [=](const Try& one) { return one.quality == quality; });
}

std::vector<QualitySearch::Try> QualitySearch::nearest_first(double log_size) const {
  std::vector<Try> sorted = tries_;
  std::stable_sort(sorted.begin(), sorted.end(), [=](const Try& a, const Try& b) {
    return std::abs(a.log_size - log_size) < std::abs(b.log_size - log_size);
  });
  return sorted;
}

double QualitySearch::slope_near(double log_size) const {
  const std::vector<Try> sorted = nearest_first(log_size);
  for (const Try& other : sorted) {
    const double span = other.log_lambda - sorted[0].log_lambda;
    if (std::abs(span) >= least_span) {
      return std::clamp((sorted[0].log_size - other.log_size) / span, least_slope, most_slope);
    }
  }
  return slope_;
}

double QualitySearch::next(double size) const {
  if (tries_.empty()) return std::min(first_, highest_);
  const double log_size = std::log(size);
  const Try* under = nullptr;
  const Try* over = nullptr;
  for (const Try& one : tries_) {
    if (one.log_size <= log_size && (under == nullptr || one.quality > under->quality))
      under = &one;
  }
  for (const Try& one : tries_) {
    const bool is_above = under == nullptr || one.quality > under->quality;
    if (one.log_size > log_size && is_above && (over == nullptr || one.quality < over->quality))
      over = &one;
  }
  double log_lambda = 0;
  if (under != nullptr && over != nullptr) {
    const double part = (log_size - under->log_size) / (over->log_size - under->log_size);
    log_lambda = under->log_lambda + (over->log_lambda - under->log_lambda) *
                                         std::clamp(part, least_part, 1 - least_part);
  } else {
    const Try& edge = under != nullptr ? *under : *over;
    log_lambda = edge.log_lambda + (edge.log_size - log_size) / slope_near(edge.log_size);
  }
  const double quality = quality_for(std::exp(log_lambda));
  return std::min(std::round(quality * steps_per_quality) / steps_per_quality, highest_);
}

QualitySearch QualitySearch::continued(double size) const {
  QualitySearch search(next(size), highest_);
  search.slope_ = slope_near(std::log(size));
  return search;
}

}  // namespace gifsnug::driver
