#include "experiment/local_workers.hpp"

#include <algorithm>
#include <chrono>
#include <future>
#include <thread>

#include "backends/open.hpp"
#include "experiment/hardware_share.hpp"

namespace mega::experiment {
namespace {

using namespace std::chrono_literals;

bool any_run(const SweepPlan::Run& /*run*/) { return true; }

/// Takes its first run at once, so that every worker gets one however late its thread starts.
std::future<void> start_worker(const SweepPlan& plan, SweepQueue& queue,
                               const SweepQueue::Filter& wanted, const SweepPlan::Adapter& adapt) {
  return std::async(std::launch::async, [&plan, &queue, wanted, adapt, first = queue.take(wanted)] {
    try {
      for (auto run = first; run; run = queue.take(wanted))
        queue.finish(*run, plan.execute(*run, adapt, queue.stop_token()));
    } catch (...) {
      queue.fail(std::current_exception());
    }
  });
}

template <class T>
bool is_done(const std::future<T>& future, std::chrono::microseconds patience) {
  return future.wait_for(patience) == std::future_status::ready;
}

// A rank greets the coordinator, is dealt a run's number, answers with the result, and so on until
// it is dismissed. A run that fails ends the whole job; the checkpoint has the finished ones.
constexpr const char* kDismiss = "dismiss";
constexpr const char* kInterrupt = "interrupt";

/// Ranks that plan different runs, from different copies of a file, must not mix their results.
std::string greeting(const SweepPlan& plan) {
  std::uint64_t sum = 0;
  for (const SweepPlan::Run& run : plan.runs()) sum = 31 * sum + run.key;
  return std::to_string(sum);
}

}  // namespace

LocalWorkers::LocalWorkers(const SweepPlan& plan, SweepQueue& queue, unsigned cores)
    : plan_(plan), queue_(queue), cores_(cores) {
  const std::vector<std::size_t> waiting = queue.waiting();
  const auto takes_a_gpu = [&](std::size_t run) { return plan.runs()[run].any_gpu; };
  if (std::any_of(waiting.begin(), waiting.end(), takes_a_gpu)) gpus_ = usable_cuda_devices();
}

void LocalWorkers::work() const {
  side_by_side(
      std::max<std::size_t>(cores_, gpus_.size()), [](auto& run) { return !run.large; }, true);
  side_by_side(gpus_.size(), [](auto& run) { return run.any_gpu; }, false);
  side_by_side(1, any_run, false);
}

SweepPlan::Adapter LocalWorkers::adapter(std::size_t worker, unsigned threads) const {
  return [this, worker, threads](const SweepPlan::Run& run, Hardware hardware) {
    if (run.any_gpu && !gpus_.empty()) hardware.device = gpus_[worker % gpus_.size()];
    if (threads > 0) hardware.threads = threads;
    return hardware;
  };
}

void LocalWorkers::side_by_side(std::size_t most_workers, const SweepQueue::Filter& wanted,
                                bool share_cores) const {
  const std::vector<std::size_t> waiting = queue_.waiting();
  const auto runs = std::count_if(waiting.begin(), waiting.end(),
                                  [&](std::size_t run) { return wanted(plan_.runs()[run]); });
  std::vector<std::future<void>> workers(std::min<std::size_t>(most_workers, runs));
  for (std::size_t i = 0; i < workers.size(); ++i) {
    const unsigned threads = std::max(cores_ / static_cast<unsigned>(workers.size()), 1U);
    workers[i] = start_worker(plan_, queue_, wanted, adapter(i, share_cores ? threads : 0));
  }
  for (const std::future<void>& worker : workers) {
    while (!is_done(worker, 100ms)) queue_.report_progress();
  }
}

SweepPlan::Adapter on_rank(const Cluster& cluster) {
  return [&](const SweepPlan::Run& /*run*/, Hardware wanted) { return share_of(wanted, &cluster); };
}

void coordinate_ranks(const SweepPlan& plan, SweepQueue& queue, Cluster& cluster) {
  const std::future<void> own = start_worker(plan, queue, any_run, on_rank(cluster));
  std::map<unsigned, std::size_t> dealt;
  bool interrupted = false;
  for (unsigned serving = cluster.size() - 1; serving > 0 || !is_done(own, 0ms);) {
    if (queue.stop_token().stop_requested() && !std::exchange(interrupted, true)) {
      for (const auto& entry : dealt) cluster.send(entry.first, kInterrupt);
    }
    const std::optional<Cluster::Message> message = cluster.poll();
    if (!message) {
      queue.report_progress();
      std::this_thread::sleep_for(1ms);  // A blocking receive would spin on the core that works.
      continue;
    }
    if (const auto finished = dealt.extract(message->sender)) {
      queue.finish(finished.mapped(), parse_json({"a rank's result", message->text}));
    } else if (message->text != greeting(plan)) {
      queue.fail(std::make_exception_ptr(
          InputError("rank " + std::to_string(message->sender) +
                     " reads another config or other job files than rank 0")));
    }
    const std::optional<std::size_t> run = queue.take(any_run);
    cluster.send(message->sender, run ? std::to_string(*run) : kDismiss);
    if (run) dealt[message->sender] = *run;
    serving -= run ? 0 : 1;
  }
}

void work_for_coordinator(const SweepPlan& plan, Cluster& cluster, const std::stop_token& stop) {
  std::stop_source source;
  const std::stop_callback forward(stop, [&] { source.request_stop(); });
  const SweepPlan::Adapter adapt = on_rank(cluster);
  std::future<Json> running;
  cluster.send(0, greeting(plan));
  while (true) {
    if (!running.valid()) {
      std::this_thread::sleep_for(200us);
    } else if (is_done(running, 20ms)) {
      cluster.send(0, dump_compact(running.get()));
    }
    const std::optional<Cluster::Message> message = cluster.poll();
    if (!message) continue;
    if (message->text == kDismiss) return;
    if (message->text == kInterrupt) {
      source.request_stop();
    } else {
      running = std::async(std::launch::async, [&, run = std::stoul(message->text)] {
        return plan.execute(run, adapt, source.get_token());
      });
    }
  }
}

}  // namespace mega::experiment
