#include "color/palette_design.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>
#include <queue>

#include "color/color_set.hpp"
#include "color/nearest.hpp"

namespace gifsnug {
namespace {

/// A tone, with its weight in the spare place.
using Point = Tone;

Tone tone_of(Point point) { return point * Tone{1, 1, 1, 0}; }

/// `weight` times its natural logarithm. The maths library's last bit differs between platforms.
double times_log(double weight) {
  int exponent = 0;
  const double fraction = std::frexp(weight, &exponent);
  const double t = (fraction - 1) / (fraction + 1);
  constexpr int last_power = 15;  // The next term is below a thousand millionth.
  double series = 0;
  for (int power = last_power; power > 0; power -= 2) series = series * t * t + 1.0 / power;
  return weight * (2 * t * series + exponent * std::numbers::ln2);
}

struct Mean {
  Tone sum{};
  float weight = 0;

  void add(Tone tone, float amount) {
    sum += tone * amount;
    weight += amount;
  }
  [[nodiscard]] Tone value() const { return sum / weight; }
};

/// Points that share a colour, already sorted into the two halves that a split would give.
struct Cluster {
  std::span<Point> points;
  Tone mean;
  std::size_t first_half = 0;
  /// The error that the split would save, less the price of the entropy that it adds.
  double gain = 0;

  bool operator<(const Cluster& other) const {
    return gain != other.gain ? gain < other.gain : points.data() < other.points.data();
  }
};

Mean mean_of(std::span<const Point> points, Tone origin) {
  Mean mean;
  for (const Point point : points) mean.add(tone_of(point) - origin, point[3]);
  return mean;
}

/// The direction in which the points spread most, by power iteration.
Tone principal_axis(std::span<const Point> points, Tone mean) {
  std::array<Tone, 3> covariance{};
  for (const Point point : points) {
    const Tone offset = tone_of(point) - mean;
    const Tone weighted = offset * point[3];
    for (int k = 0; k < 3; ++k) covariance[k] += weighted * offset[k];
  }
  int widest = 0;
  for (int k = 1; k < 3; ++k) widest = covariance[k][k] > covariance[widest][widest] ? k : widest;
  const float scale = covariance[widest][widest];
  if (scale <= 0) return Tone{};
  Tone axis = covariance[widest] / scale;
  constexpr int rounds = 4;  // A rough axis is enough: k-means moves the border anyway.
  for (int round = 0; round < rounds; ++round) {
    axis = (covariance[0] * axis[0] + covariance[1] * axis[1] + covariance[2] * axis[2]) / scale;
  }
  return axis;
}

/// `nat_price` is for each unit of weight.
Cluster make_cluster(std::span<Point> points, double nat_price) {
  const Tone origin = tone_of(points[0]);
  Cluster cluster{points, origin + mean_of(points, origin).value()};
  const Tone axis = principal_axis(points, cluster.mean);
  // Swapping every point, and only counting by the test, partitions without a branch.
  for (Point& point : points) {
    const Tone along = (point - cluster.mean) * axis;
    std::swap(point, points[cluster.first_half]);
    cluster.first_half += along[0] + along[1] + along[2] < 0 ? 1 : 0;
  }
  if (cluster.first_half == 0 || cluster.first_half == points.size()) return cluster;
  double weight = 0;
  for (const auto half : {points.first(cluster.first_half), points.subspan(cluster.first_half)}) {
    const Mean shift = mean_of(half, cluster.mean);
    cluster.gain +=
        shift.weight * squared_length(shift.value()) + nat_price * times_log(shift.weight);
    weight += shift.weight;
  }
  cluster.gain -= nat_price * times_log(weight);
  return cluster;
}

ToneArray split_by_variance(const ToneArray& tones, std::span<const float> weights,
                            const PaletteBrief& brief) {
  std::vector<Point> points(tones.size());
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = tones[i] + Point{0, 0, 0, weights[i]};
  std::priority_queue<Cluster> clusters;
  const double nat_price =
      brief.price_of_entropy / std::accumulate(weights.begin(), weights.end(), 0.0);
  clusters.push(make_cluster(points, nat_price));
  while (clusters.size() < brief.max_colors) {
    // A second colour is always worth it: with one, nothing can be seen.
    const Cluster& next = clusters.top();
    const bool splits = next.first_half != 0 && next.first_half != next.points.size();
    if (!splits || (clusters.size() > 1 && next.gain < brief.price_per_color)) break;
    const Cluster parent = clusters.top();
    clusters.pop();
    clusters.push(make_cluster(parent.points.first(parent.first_half), nat_price));
    clusters.push(make_cluster(parent.points.subspan(parent.first_half), nat_price));
  }
  ToneArray centres(clusters.size());
  for (std::size_t i = 0; i < centres.size(); ++i, clusters.pop()) {
    centres.set(i, rounded(clusters.top().mean));
  }
  return centres;
}

/// What k-means knows of the colours nearest to one centre.
struct Cell {
  Mean shift;
  std::size_t heaviest = 0;
  float heaviest_weight = 0;
  float plain_weight = 0;
};

/// `nearest` is in the order of `wanted.sorted`. Dominance goes by the true weights, and the mean
/// by `pulls`.
std::vector<Cell> assign(const ToneArray& tones, const WeightedColors& wanted,
                         std::span<const float> pulls, const ToneArray& centres,
                         const Nearest& nearest) {
  // A patch that is far off is seen more than its squared error says. This doubles the pull of
  // a colour that is five levels from its centre.
  constexpr float emphasis_per_tone = 0.05F;
  const std::span<const float> weights = wanted.weights;
  std::vector<Cell> cells(centres.size());
  for (std::size_t i = 0; i < tones.size(); ++i) {
    const std::size_t centre = nearest.indices[wanted.places[i]];
    Cell& cell = cells[centre];
    const float emphasis = 1 + emphasis_per_tone * std::sqrt(nearest.errors[wanted.places[i]]);
    cell.shift.add(tones[i] - centres[centre], pulls[i] * emphasis);
    cell.plain_weight += weights[i];
    if (weights[i] > cell.heaviest_weight) {
      cell.heaviest = i;
      cell.heaviest_weight = weights[i];
    }
  }
  return cells;
}

/// Each to the power of 3/4, with the same sum.
std::vector<float> evened(std::vector<float> weights) {
  const double before = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (float& weight : weights) weight = std::sqrt(weight * std::sqrt(weight));
  const auto scale =
      static_cast<float>(before / std::accumulate(weights.begin(), weights.end(), 0.0));
  for (float& weight : weights) weight *= scale;
  return weights;
}

}  // namespace

std::vector<Pixel> design_palette(const WeightedColors& wanted, const ToneSpace& space,
                                  const PaletteBrief& brief) {
  const ToneArray tones = tones_of(space, wanted.colors);
  const std::vector<float> pulls = brief.spreads ? evened(wanted.weights) : wanted.weights;
  ToneArray centres = split_by_variance(tones, pulls, brief);
  const ToneArray sorted_tones = tones_of(space, wanted.sorted);
  Nearest nearest(tones.size());
  std::vector<Cell> cells;
  for (unsigned round = 0; round < std::max(brief.refinements, 1U); ++round) {
    nearest.find(ToneTable(centres), sorted_tones, tones.size());
    cells = assign(tones, wanted, pulls, centres, nearest);
    // Overshooting speeds up k-means' slow creep; the last rounds settle.
    constexpr float overshoot = 1.7F;
    const float step = round + 2 < brief.refinements ? overshoot : 1.F;
    for (std::size_t c = 0; c < cells.size(); ++c) {
      if (cells[c].plain_weight > 0)
        centres.set(c, rounded(centres[c] + cells[c].shift.value() * step));
    }
  }
  ColorSet palette;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    const Cell& cell = cells[c];
    if (cell.plain_weight == 0) continue;
    // A colour that is most of its cell is a flat area, which would speckle if it were missed.
    const Pixel heaviest = wanted.colors[cell.heaviest];
    const bool dominates = 2 * cell.heaviest_weight > cell.plain_weight;
    palette.insert(dominates ? heaviest : space.pixel_near(centres[c], heaviest));
  }
  return palette.colors();
}

double palette_cost(const WeightedColors& wanted, const ToneSpace& space,
                    std::span<const Pixel> palette, double price_of_entropy) {
  const Nearest nearest(ToneTable(tones_of(space, palette)), tones_of(space, wanted.sorted));
  double error = 0;
  std::vector<double> use(palette.size());
  for (std::size_t i = 0; i < wanted.colors.size(); ++i) {
    error += wanted.weights[i] * nearest.errors[wanted.places[i]];
    use[nearest.indices[wanted.places[i]]] += wanted.weights[i];
  }
  const double total = std::accumulate(use.begin(), use.end(), 0.0);
  double entropy = 0;
  for (const double weight : use) entropy -= weight > 0 ? times_log(weight / total) : 0;
  return error + price_of_entropy * entropy;
}

std::vector<float> palette_use(const WeightedColors& wanted, const ToneSpace& space,
                               std::span<const Pixel> palette) {
  const Nearest nearest(ToneTable(tones_of(space, palette)), tones_of(space, wanted.sorted));
  std::vector<float> use(palette.size());
  for (std::size_t i = 0; i < wanted.colors.size(); ++i)
    use[nearest.indices[wanted.places[i]]] += wanted.weights[i];
  return use;
}

}  // namespace gifsnug
