// Closes in on the quality that gives a size.
#pragma once

#include <optional>
#include <vector>

namespace gifsnug::driver {

/// Size is close to a power of lambda, so the search is linear in the logarithms of the two.
class QualitySearch {
 public:
  /// Where a search starts that knows nothing yet.
  static constexpr double middling_quality = 55;

  /// A rough guess at the factor on size from one quality to another.
  static double growth(double from_quality, double to_quality);

  /// It tries qualities from 1 to `highest`, and `first` first.
  QualitySearch(double first, double highest) : first_(first), highest_(highest) {}

  /// The quality to try for `size`. It has one decimal, so that it is easy to type in again.
  [[nodiscard]] double next(double size) const;
  [[nodiscard]] bool has_tried(double quality) const;
  void add(double quality, double size);

  /// For sizes that are measured another way. It starts where this search would go next, and knows
  /// how fast size changes there.
  [[nodiscard]] QualitySearch continued(double size) const;

 private:
  /// That power, negated, for video at middling qualities.
  static constexpr double usual_slope = 0.42;

  struct Try {
    double quality;
    double log_lambda;
    double log_size;
  };

  /// How fast the logarithm of size falls with that of lambda, near `log_size`.
  [[nodiscard]] double slope_near(double log_size) const;
  [[nodiscard]] std::vector<Try> nearest_first(double log_size) const;

  double first_;
  double highest_;
  double slope_ = usual_slope;
  std::vector<Try> tries_;
};

}  // namespace gifsnug::driver
