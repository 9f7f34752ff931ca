#include "base/thread_pool.hpp"

#include <algorithm>
#include <system_error>

namespace gifsnug {

ThreadPool::ThreadPool(int threads)
    : max_workers_((threads > 0 ? threads : std::max(1U, std::thread::hardware_concurrency())) -
                   1) {}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void ThreadPool::for_each(std::size_t count, const std::function<void(std::size_t)>& work) {
  if (count <= 1) {
    if (count == 1) work(0);
    return;
  }
  Job job{work, count};
  std::unique_lock lock(mutex_);
  start_workers(count);
  jobs_.push_back(&job);
  changed_.notify_all();
  while (job.begun < job.count) run_piece(job, lock);
  // Only pieces of its own job run on a waiting thread. Another job's piece could be a slow read,
  // and would hold this one up.
  changed_.wait(lock, [&] { return job.running == 0; });
  if (job.failure) std::rethrow_exception(job.failure);
}

void ThreadPool::start_workers(std::size_t wanted) {
  try {
    while (workers_.size() < std::min(wanted, max_workers_)) {
      workers_.emplace_back([this] { serve(); });
    }
  } catch (const std::system_error&) {
    max_workers_ = workers_.size();  // Fewer threads give the same result.
  }
}

void ThreadPool::run_piece(Job& job, std::unique_lock<std::mutex>& lock) {
  const std::size_t piece = job.begun++;
  if (job.begun == job.count) std::erase(jobs_, &job);
  if (job.failure) return;
  ++job.running;
  lock.unlock();
  std::exception_ptr failure;
  try {
    job.work(piece);
  } catch (...) {
    failure = std::current_exception();
  }
  lock.lock();
  if (!job.failure) job.failure = std::move(failure);
  if (--job.running == 0) changed_.notify_all();
}

void ThreadPool::serve() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [&] { return stopping_ || !jobs_.empty(); });
    if (stopping_) return;
    run_piece(*jobs_.back(), lock);
  }
}

}  // namespace gifsnug
