// Runs independent pieces of work side by side.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace gifsnug {

/// How work is divided never depends on the pool's size, so neither do results.
class ThreadPool {
 public:
  /// `threads` counts the caller; 0 means one per core. Threads start when first needed.
  explicit ThreadPool(int threads);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Calls work(0) to work(count - 1), the first of them on this thread, and returns when all
  /// are done. Calls may nest. After an exception, pieces not yet begun are skipped, and the
  /// exception is thrown here once the others have ended.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& work);

 private:
  struct Job {
    const std::function<void(std::size_t)>& work;
    std::size_t count;
    std::size_t begun = 0;
    std::size_t running = 0;
    std::exception_ptr failure{};
  };

  void start_workers(std::size_t wanted);
  void run_piece(Job& job, std::unique_lock<std::mutex>& lock);
  void serve();

  std::size_t max_workers_;
  std::mutex mutex_;
  std::condition_variable changed_;
  /// Those with pieces that have not begun, oldest first.
  std::vector<Job*> jobs_;
  std::vector<std::thread> workers_;
  bool stopping_ = false;
};

}  // namespace gifsnug
