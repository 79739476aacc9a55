#include "experiment/workers.hpp"

#include <algorithm>
#include <chrono>
#include <future>
#include <thread>

#include "experiment/hardware_share.hpp"

namespace mega::experiment {
namespace {

using namespace std::chrono_literals;
using Adapter = std::function<Hardware(Hardware)>;

std::future<void> start_worker(const Plan& plan, Ledger& ledger, Ledger::Size size,
                               const Adapter& adapt) {
  return std::async(std::launch::async, [&plan, &ledger, size, adapt] {
    try {
      while (const auto run = ledger.take(size))
        ledger.finish(*run, plan.execute(*run, adapt, ledger.stop_token()));
    } catch (...) {
      ledger.fail(std::current_exception());
    }
  });
}

template <class T>
bool is_done(const std::future<T>& future, std::chrono::microseconds patience) {
  return future.wait_for(patience) == std::future_status::ready;
}

// A rank greets the dealer, is dealt a run's number, answers with the result, and so on until it is
// dismissed. A run that fails ends the whole job; the checkpoint has the finished ones.
constexpr const char* kDismiss = "dismiss";
constexpr const char* kInterrupt = "interrupt";

/// Ranks that plan different runs, from different copies of a file, must not mix their results.
std::string greeting(const Plan& plan) {
  std::uint64_t sum = 0;
  for (const Plan::Run& run : plan.runs()) sum = 31 * sum + run.key;
  return std::to_string(sum);
}

}  // namespace

void work_locally(const Plan& plan, Ledger& ledger, unsigned cores) {
  const auto await = [&](const std::future<void>& worker) {
    while (!is_done(worker, 100ms)) ledger.report_progress();
  };
  const auto count =
      static_cast<unsigned>(std::min<std::size_t>(cores, ledger.small_runs_waiting()));
  std::vector<std::future<void>> workers(count);
  for (std::future<void>& worker : workers) {
    worker =
        start_worker(plan, ledger, Ledger::Size::kSmall, [each = cores / count](Hardware hardware) {
          hardware.threads = each;
          return hardware;
        });
  }
  std::for_each(workers.begin(), workers.end(), await);
  await(start_worker(plan, ledger, Ledger::Size::kAny, std::identity()));
}

void deal_to_cluster(const Plan& plan, Ledger& ledger, Cluster& cluster) {
  const std::future<void> own =
      start_worker(plan, ledger, Ledger::Size::kAny,
                   [&](Hardware wanted) { return share_of(wanted, &cluster); });
  std::map<unsigned, std::size_t> dealt;
  bool interrupted = false;
  for (unsigned serving = cluster.size() - 1; serving > 0 || !is_done(own, 0ms);) {
    if (ledger.stop_token().stop_requested() && !std::exchange(interrupted, true)) {
      for (const auto& entry : dealt) cluster.send(entry.first, kInterrupt);
    }
    const std::optional<Cluster::Message> message = cluster.poll();
    if (!message) {
      ledger.report_progress();
      std::this_thread::sleep_for(1ms);  // A blocking receive would spin on the core that works.
      continue;
    }
    if (const auto finished = dealt.extract(message->sender)) {
      ledger.finish(finished.mapped(), io::parse_json({"a rank's result", message->text}));
    } else if (message->text != greeting(plan)) {
      ledger.fail(std::make_exception_ptr(
          InputError("rank " + std::to_string(message->sender) +
                     " reads another config or other job files than rank 0")));
    }
    const std::optional<std::size_t> run = ledger.take(Ledger::Size::kAny);
    cluster.send(message->sender, run ? std::to_string(*run) : kDismiss);
    if (run) dealt[message->sender] = *run;
    serving -= run ? 0 : 1;
  }
}

void serve_dealer(const Plan& plan, Cluster& cluster, const std::stop_token& stop) {
  std::stop_source source;
  const std::stop_callback forward(stop, [&] { source.request_stop(); });
  const Adapter adapt = [&](Hardware wanted) { return share_of(wanted, &cluster); };
  std::future<io::Json> running;
  cluster.send(0, greeting(plan));
  while (true) {
    if (!running.valid()) {
      std::this_thread::sleep_for(200us);
    } else if (is_done(running, 20ms)) {
      cluster.send(0, io::dump_compact(running.get()));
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
