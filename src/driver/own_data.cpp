// Stage 1: a GIF keeps its own pixel data, unless a new coding is smaller by enough.
#include <algorithm>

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
constexpr std::size_t large_result_bytes = 250'000;

}  // namespace

std::optional<Candidate> lossless_instead_of(const Candidate& coded, Job& job) {
  const EncodeReport& report = coded.report;
  const auto size = static_cast<double>(report.bytes);
  const bool saves_clearly =
      size < clear_share_of_input * static_cast<double>(job.gif()->least_rewrapped_size());
  if (report.worst_distance > 0 && size >= large_result_bytes && saves_clearly) return std::nullopt;
  std::optional<Candidate> own = job.gif()->rewrapped();
  if (!own || own->report.width != report.width || own->report.frames_read != report.frames_read)
    return std::nullopt;
  const double required =
      std::clamp(least_saving + saving_per_decibel * (faint_loss_psnr - report.psnr), least_saving,
                 most_required_saving);
  const double most_bytes = size / (1 - required);
  if (static_cast<double>(own->bytes.size()) > most_bytes) return exact_file(job, most_bytes);
  return exact_or_own(job, std::move(*own));
}

std::optional<Candidate> own_data_or_better(Job& job, std::vector<Note>& notes) {
  const InputGif& input = *job.gif();
  const EncodeOptions& asked = job.options().encode;
  if (job.options().max_bytes) {
    std::optional<Candidate> own = input.rewrapped();
    if (!own || !job.fits(*own)) return std::nullopt;
    // A limit asks for the best that fits, and nothing is better than the input.
    if (!asked.quality) return exact_or_own(job, std::move(*own));
  }
  Candidate coded =
      job.encode(asked.quality || asked.lossy ? asked.quality : job.default_quality());
  const EncodeReport& report = coded.report;
  if (report.worst_distance == 0 && !report.quality && report.lossy.value_or(0) == 0) {
    std::optional<Candidate> own =
        report.bytes < input.least_rewrapped_size() ? std::nullopt : input.rewrapped();
    if (!own || own->bytes.size() > report.bytes) return coded;
    own->report.lossy = report.lossy;
    return own;
  }
  std::optional<Candidate> exact = lossless_instead_of(coded, job);
  if (exact && report.worst_distance > 0 && report.bytes < exact->bytes.size()) {
    notes.push_back(
        {NoteKind::loss_declined, "every pixel was kept, because loss would have saved only " +
                                      std::to_string(exact->bytes.size() - report.bytes) + " of " +
                                      std::to_string(exact->bytes.size()) +
                                      " bytes; allow more loss, or set a size limit"});
  }
  return std::move(exact).value_or(std::move(coded));
}

}  // namespace gifsnug::driver
