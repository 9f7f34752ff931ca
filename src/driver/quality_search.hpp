// Closes in on the quality that gives a size.
#pragma once

#include <functional>
#include <map>

namespace gifsnug::driver {

/// Size is close to a power of lambda, so the search is linear in the logarithms of the two.
struct QualitySearch {
  /// The quality to try for `size`. It has one decimal, so that it is easy to type in again.
  [[nodiscard]] double next(double size) const;
  /// Makes a few tries, until one is within a factor of about 1 + `tolerance`. Returns the last.
  double approach(double size, double tolerance, int most_tries,
                  const std::function<double(double quality)>& size_at);
  /// For sizes that are measured another way: forgets the tries, but not where they led for `size`.
  void restart(double size);

  /// It tries qualities from 1 to `highest`, and `first` first.
  double highest = 100;
  double first = 55;
  /// That power, negated. Until tries tell better, it is that of video at middling qualities.
  double slope = 0.42;
  /// The size at each quality that was tried.
  std::map<double, double> sizes{};
};

}  // namespace gifsnug::driver
