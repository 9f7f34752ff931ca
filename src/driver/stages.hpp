// The stages of a conversion, in the order in which convert.cpp tries them.
#pragma once

#include "driver/job.hpp"

namespace gifsnug::driver {

// 1. own_data.cpp

/// For a GIF that need not get smaller to meet a limit: its own pixel data or a new coding,
/// whichever is better. Nothing if a limit calls for the later stages.
std::optional<Candidate> own_data_or_better(Job& job, std::vector<Note>& notes);
/// The exact file or the GIF's own data, if `coded` is of the same frames and saves too little.
std::optional<Candidate> lossless_instead_of(const Candidate& coded, Job& job);

// 2. exact.cpp

/// The file that the job gives without the dial and the bound, unless it takes over `most_bytes`.
std::optional<Candidate> exact_file(Job& job, double most_bytes);
/// The same if it is smaller than `own`, which has a GIF's own pixel data, and else `own`.
Candidate exact_or_own(Job& job, Candidate own);
/// The exact file within the job's limit, unless a quality was asked for or an estimate rules it
/// out.
std::optional<Candidate> exact_if_it_fits(Job& job);

// 3. reduction.cpp

/// For a resized drawing of few colours: the exact file of a nearest resize, if that fits and a
/// gentle loss does not. Where no quality fits either, it tries a smooth resize.
std::optional<Candidate> with_hard_edges(Job& job);
/// The size, frame rate and quality that look best within the limit, or else the smallest file.
Candidate shrunk(Job& job);

// 4. quality.cpp

/// The highest quality that fits, or else the lowest. `likely_quality` saves time.
Candidate best_quality(Job& job, std::optional<double> likely_quality = {});
/// `found`, if it fits. Otherwise the smallest of a few fixed settings, which any later search ends
/// with too, so that its size can be asked for.
Candidate or_smallest(Job& job, Candidate found);

}  // namespace gifsnug::driver
