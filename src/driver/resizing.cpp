#include "driver/resizing.hpp"

#include "filter/geometry.hpp"

namespace gifsnug::driver {
namespace {

/// Blended frames then stay closer to a smooth resize than the input's own palette would keep them,
/// in fewer bytes.
constexpr double blended_quality = 92;

}  // namespace

std::optional<double> resized_quality(const InputGif& input, const OptimizeOptions& options) {
  const Transform& edits = options.edits;
  const Size before = size_before_resizing({input.info().width, input.info().height}, edits);
  if (!resizes(edits) || before.width == 0 || before.height == 0) return std::nullopt;
  const Size after = resized_size(before, edits);
  if (after == before || stays_sharp(before, after, edits)) return std::nullopt;
  return blended_quality;
}

}  // namespace gifsnug::driver
