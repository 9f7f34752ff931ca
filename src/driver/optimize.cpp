// Leads a GIF to the search that its options ask for.
#include <gifsnug/encode.hpp>

#include "driver/resizing.hpp"
#include "driver/shrink.hpp"
#include "encode/settings.hpp"

namespace gifsnug {
namespace {

OptimizedGif shrunk(encoding::GifBytes gif, const OptimizeOptions& options,
                    std::uint64_t max_bytes) {
  const encoding::InputGif input(gif, options);
  const auto fit = [&](const std::optional<Transform>& edits,
                       std::optional<double> likely_quality) {
    OptimizeOptions reduced = options;
    reduced.decode.on_warning = nullptr;
    if (edits) reduced.edits = *edits;
    OptimizedGif result = encoding::recoded_for_its_size(gif, reduced, likely_quality);
    return ShrunkGif{std::move(result.bytes), result.report, std::move(result.edits)};
  };
  if (gif.size() <= max_bytes) {
    ShrunkGif whole = fit(std::nullopt, std::nullopt);
    if (!whole.report.quality && whole.bytes.size() <= max_bytes)
      return encoding::result_of(gif, input, std::move(whole));
  }
  const EncodeOptions encode = encoding::options_for(input, options);
  const encoding::HeldFrames clip([&] { return input.open(); }, encode);
  return encoding::result_of(gif, input,
                             encoding::shrink({clip, options.edits, /*is_timed=*/true, max_bytes,
                                               encode, Dither::none, fit}));
}

}  // namespace

OptimizedGif optimize(std::span<const std::uint8_t> gif, const OptimizeOptions& options) {
  encoding::check_options(options.encode);
  if (!options.shrink) return encoding::recoded_for_its_size(gif, options);
  if (!options.max_bytes) throw Error(ErrorCode::bad_option, "shrinking needs a limit on the size");
  return shrunk(gif, options, *options.max_bytes);
}

}  // namespace gifsnug
