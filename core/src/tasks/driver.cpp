// The native driver: runs the plan's tasks on threads.
#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <set>
#include <system_error>
#include <thread>
#include <tuple>

#include "bnnw/bnnw.hpp"
#include "data/text.hpp"
#include "tasks/engine.hpp"

namespace bnnw {
namespace {

using internal::Size;

class Scheduler {
 public:
  Scheduler(internal::Analysis& analysis, const Execution& execution)
      : analysis_(analysis),
        tasks_(analysis.plan.tasks),
        execution_(execution),
        states_(tasks_.size()),
        end_(tasks_.size() - 1) {
    for (Size task = 0; task < tasks_.size(); ++task) {
      states_[task].unmetNeeds = tasks_[task].needs.size();
      for (const Size need : tasks_[task].needs) states_[need].readers.push_back(task);
      if (tasks_[task].needs.empty()) ready_.insert(task);
      totalCost_ += tasks_[task].cost;
    }
  }

  /// Takes tasks until none is left for it. Any number of threads may.
  void work() {
    internal::Engine engine(analysis_);
    std::unique_lock lock(mutex_);
    for (;;) {
      changed_.wait(lock, [this] { return canStart() || running_ == 0; });
      if (!canStart()) return;
      const Size task = *ready_.begin();
      ready_.erase(task);
      ++running_;
      lock.unlock();
      try {
        analysis_.outputs[task] = engine.run(task);
        lock.lock();
        finish(task);
      } catch (...) {
        if (!lock.owns_lock()) lock.lock();
        // Earlier tasks still run, so the error is the one that a single thread would meet.
        if (task < end_) std::tie(end_, error_) = std::pair{task, std::current_exception()};
      }
      --running_;
      changed_.notify_all();
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

  void report(Stage stage, double fraction) {
    if (cancelled_ || !execution_.onProgress || execution_.onProgress({stage, fraction})) return;
    cancelled_ = true;
    internal::refuse("cancelled", "The analysis was cancelled.");
  }

 private:
  struct State {
    std::vector<Size> readers;
    Size unmetNeeds = 0;
    Size finishedReaders = 0;
    bool done = false;
  };

  [[nodiscard]] bool canStart() const {
    return !cancelled_ && !ready_.empty() && *ready_.begin() < end_;
  }

  void finish(Size task) {
    states_[task].done = true;
    for (const Size reader : states_[task].readers) {
      if (--states_[reader].unmetNeeds == 0) ready_.insert(reader);
    }
    for (const Size need : tasks_[task].needs) {
      State& state = states_[need];
      if (++state.finishedReaders == state.readers.size()) analysis_.outputs[need] = {};
    }
    while (states_[firstUnfinished_].done) ++firstUnfinished_;
    doneCost_ += tasks_[task].cost;
    report(tasks_[firstUnfinished_].stage, doneCost_ / totalCost_);
  }

  internal::Analysis& analysis_;
  const std::vector<internal::Task>& tasks_;
  const Execution& execution_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<State> states_;
  std::set<Size> ready_;
  /// Tasks from here on are not started: the summary, or those after one that failed.
  Size end_;
  Size running_ = 0;
  Size firstUnfinished_ = 0;
  double doneCost_ = 0;
  double totalCost_ = 0;
  bool cancelled_ = false;
  std::exception_ptr error_;
};

Size threadCount(const Execution& execution, Size tasks) {
  const int threads =
      execution.threads.value_or(static_cast<int>(std::thread::hardware_concurrency()));
  if (threads < 0) {
    internal::refuse("invalid-option", "Option \"threads\" is ", threads,
                     ", and must be 0 or more.");
  }
  return std::min(static_cast<Size>(threads), tasks);
}

}  // namespace

Result internal::runAnalysis(Analysis& analysis, const Execution& execution) {
  Scheduler scheduler(analysis, execution);
  scheduler.report(Stage::Learning, 0);
  const Size count = threadCount(execution, analysis.plan.tasks.size());
  std::vector<std::thread> others;
  try {
    while (others.size() + 1 < count) others.emplace_back([&] { scheduler.work(); });
  } catch (const std::system_error&) {
    // Fewer threads give the same result.
  }
  scheduler.work();
  for (std::thread& thread : others) thread.join();
  scheduler.rethrow();
  Result result = internal::Engine(analysis).summarise();
  scheduler.report(Stage::Summary, 1);
  return result;
}

Result estimate(Sample sample, const Options& options, const Execution& execution) {
  internal::Analysis analysis(sample, options);
  sample = {};
  return internal::runAnalysis(analysis, execution);
}

}  // namespace bnnw
