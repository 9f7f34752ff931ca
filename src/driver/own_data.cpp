// Stage 1: a GIF keeps its own pixel data, unless a new coding is smaller by enough.
#include <algorithm>
#include <cmath>

#include "driver/stages.hpp"

namespace gifsnug::driver {
namespace {

/// Loss must save this share of the exact file, and more for each decibel under `faint_loss_psnr`.
/// Coding a lossy file again at its own quality saves up to 4% where the new loss is faint, and up
/// to 8% near 30 dB. Were that taken, every run would wear the file down further.
constexpr double least_saving = 0.05;
constexpr double faint_loss_psnr = 45;
constexpr double saving_per_decibel = 0.005;
constexpr double most_required_saving = 0.12;

/// To learn what loss saves, the exact file must be coded too, which adds a quarter to the time.
/// That is spared a large result which is well under the input: the next run will weigh it.
constexpr double clear_share_of_input = 0.75;
constexpr std::size_t large_result_bytes = 64'000;

double required_saving(double psnr) {
  return std::clamp(least_saving + saving_per_decibel * (faint_loss_psnr - psnr), least_saving,
                    most_required_saving);
}

}  // namespace

std::optional<Candidate> own_data_or_better(Job& job, std::vector<Note>& notes) {
  const InputGif& input = *job.gif();
  const ConvertOptions& asked = job.options();
  std::optional<Candidate> own = asked.max_bytes ? input.rewrapped() : std::nullopt;
  if (asked.max_bytes && !(own && job.fits(*own))) return std::nullopt;
  // A limit asks for the best that fits, and nothing is better than the input.
  if (own && !asked.encode.quality) return exact_or_own(job, std::move(*own));

  const bool has_setting = asked.encode.quality || asked.encode.lossy;
  Candidate coded = job.encode(has_setting ? asked.encode.quality : job.default_quality());
  const auto size = static_cast<double>(coded.bytes.size());
  const bool has_loss = coded.report.worst_distance > 0;
  const auto least_own = static_cast<double>(input.least_rewrapped_size());
  if (has_loss ? size >= large_result_bytes && size < clear_share_of_input * least_own
               : size < least_own) {
    return coded;
  }
  if (!own) own = input.rewrapped();
  if (!own) return coded;
  if (!has_loss && coded.bytes.size() < own->bytes.size()) return coded;
  // Without a setting, or with a bound of 0, what has just lost was the exact file.
  if (!has_loss && !coded.report.quality && coded.report.lossy.value_or(0) == 0) {
    own->report.lossy = coded.report.lossy;
    return own;
  }

  Candidate exact = exact_or_own(job, std::move(*own));
  const double saving = 1 - size / static_cast<double>(exact.bytes.size());
  if (saving >= required_saving(coded.report.psnr)) return coded;
  if (saving > 0) {
    notes.push_back(
        {NoteKind::loss_declined, "every pixel was kept, because loss would have saved only " +
                                      std::to_string(static_cast<int>(std::ceil(100 * saving))) +
                                      "%; a lower quality saves more, and a size limit insists"});
  }
  return exact;
}

}  // namespace gifsnug::driver
