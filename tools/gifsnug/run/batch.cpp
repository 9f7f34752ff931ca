#include "run/batch.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "print/console.hpp"
#include "print/failure.hpp"
#include "print/size_forecast.hpp"
#include "print/text.hpp"
#include "run/sources.hpp"

namespace gifsnug::tool {
namespace {

class Batch {
 public:
  Batch(const Invocation& call, const std::vector<Job>& jobs, const Work& work, int threads_each)
      : call_(call), jobs_(jobs), work_(work), threads_each_(threads_each), ends_(jobs.size()) {}

  /// Any number of threads may call this.
  void take_jobs() {
    for (std::size_t index = next_++; index < jobs_.size(); index = next_++) {
      const End end = run(index);
      const std::lock_guard lock(mutex_);
      ends_[index] = end;
      ++done_;
      print_ready();
      show_progress(std::nullopt, "");
    }
  }

  [[nodiscard]] BatchResult result() const {
    return {status_, Json::object({{"files", Json::array(entries_)}})};
  }

 private:
  struct End {
    Outcome outcome{};
    std::optional<Failure> failure{};
  };

  End run(std::size_t index) {
    const Job& job = jobs_[index];
    const auto show = [this](std::optional<double> share, const std::string& label) {
      show_progress(share, label);
    };
    try {
      return {work_(Task{job, index, threads_each_, show})};
    } catch (...) {
      return {{}, current_failure(call_, job.inputs)};
    }
  }

  void show_progress(std::optional<double> share, const std::string& label) {
    if (jobs_.size() > 1) {
      const std::size_t done = done_;
      call_.console.progress(static_cast<double>(done) / static_cast<double>(jobs_.size()),
                             grouped(done) + " of " + counted(jobs_.size(), "file"));
    } else if (!label.empty()) {
      call_.console.progress(share, label);
    }
  }

  void print_ready() {
    while (entries_.size() < jobs_.size() && ends_[entries_.size()]) {
      const Job& job = jobs_[entries_.size()];
      const End end = *std::exchange(ends_[entries_.size()], std::nullopt);
      if (end.failure) {
        call_.console.error(end.failure->message);
        status_ = std::max(status_, end.failure->status);
      } else {
        call_.console.result(end.outcome.lines);
      }
      Json entry = Json::object({{"input", job.inputs.front().string()}});
      entries_.push_back(entry.add(end.failure ? end.failure->json : end.outcome.json));
    }
  }

  const Invocation& call_;
  const std::vector<Job>& jobs_;
  const Work& work_;
  int threads_each_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::size_t> done_ = 0;

  std::mutex mutex_;
  /// Of jobs that are done, while they wait for those before them.
  std::vector<std::optional<End>> ends_;
  std::vector<Json> entries_;
  int status_ = exit_done;
};

}  // namespace

EncodeOptions Task::attach(EncodeOptions options) const {
  options.threads = threads;
  options.on_progress = [this](const Progress& progress) {
    std::optional<double> share;
    if (const auto total = static_cast<double>(progress.total_frames.value_or(0)); total != 0)
      share = std::min(1.0, progress.frames / total);
    show_progress(share, progress_text(progress));
    return true;
  };
  return options;
}

BatchResult run_batch(const Invocation& call, const std::vector<Job>& jobs, const Work& work) {
  const std::size_t threads =
      call.threads != 0 ? call.threads : std::max(1U, std::thread::hardware_concurrency());
  const std::size_t workers = std::clamp<std::size_t>(jobs.size(), 1, threads);
  Batch batch(call, jobs, work, workers == 1 ? call.threads : static_cast<int>(threads / workers));

  std::vector<std::future<void>> others;
  others.reserve(workers);
  try {
    while (others.size() + 1 < workers) {
      others.push_back(std::async(std::launch::async, [&batch] { batch.take_jobs(); }));
    }
  } catch (const std::system_error&) {
    // The threads that did start, and this one, do all of the jobs.
  }
  batch.take_jobs();
  for (std::future<void>& other : others) other.get();
  return batch.result();
}

int run_and_report(const Invocation& call, const std::vector<Job>& jobs, const Work& work) {
  const BatchResult batch = run_batch(call, jobs, work);
  call.console.json(batch.json);
  return batch.status;
}

std::vector<Job> job_for_each(const Paths& inputs) {
  std::vector<Job> jobs;
  jobs.reserve(inputs.size());
  for (const Path& input : inputs) jobs.push_back({{input}});
  return jobs;
}

std::vector<Job> job_for_each_picture(const Paths& inputs) {
  std::vector<Job> jobs;
  for (const Path& input : inputs) {
    for (const Path& picture : files_of(input)) jobs.push_back({{picture}});
  }
  return jobs;
}

}  // namespace gifsnug::tool
