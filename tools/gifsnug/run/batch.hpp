// Runs the jobs of a command side by side. One that fails does not stop the others.
#pragma once

#include <cstdint>
#include <functional>
#include <gifsnug/encode.hpp>
#include <optional>
#include <string>
#include <vector>

#include "command.hpp"
#include "print/json.hpp"
#include "run/destination.hpp"

namespace gifsnug::tool {

/// What a job has to say when it is done.
struct Outcome {
  std::vector<std::string> lines{};
  /// An object.
  Json json{};
};

/// A job as it runs.
struct Task {
  const Job& job;
  /// Its place in the batch.
  std::size_t index;
  /// Its share of the threads.
  int threads;
  /// Feeds the progress bar. The share done may be unknown.
  std::function<void(std::optional<double> share_done, const std::string& label)> show_progress;

  /// `options` with the task's threads and progress bar.
  [[nodiscard]] EncodeOptions attach(EncodeOptions options) const;
};

using Work = std::function<Outcome(const Task&)>;

struct BatchResult {
  /// The worst of the jobs' exit statuses.
  int status = exit_done;
  /// An object whose "files" has an entry for each job.
  Json json{};
};

/// Prints the lines or the error of each job, in the order of `jobs`.
BatchResult run_batch(const Invocation& call, const std::vector<Job>& jobs, const Work& work);

/// The same, then prints the JSON and returns the exit status.
int run_and_report(const Invocation& call, const std::vector<Job>& jobs, const Work& work);

/// A job without an output for each of `inputs`.
std::vector<Job> job_for_each(const Paths& inputs);

/// The same, but a folder gives a job for each of its pictures.
std::vector<Job> job_for_each_picture(const Paths& inputs);

}  // namespace gifsnug::tool
