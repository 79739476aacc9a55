#include "experiment/cluster_workers.hpp"

#include <map>
#include <thread>

#include "experiment/hardware_share.hpp"
#include "experiment/worker.hpp"
#include "mega/errors.hpp"

namespace mega::experiment {
namespace {

using namespace std::chrono_literals;

constexpr const char* kFinish = "finish";
constexpr const char* kInterrupt = "interrupt";

/// Ranks that plan different runs, from different copies of a file, must not mix their results.
std::string plan_checksum(const SweepPlan& plan) {
  std::uint64_t sum = 0;
  for (const SweepPlan::Run& run : plan.runs()) sum = 31 * sum + run.key;
  return std::to_string(sum);
}

}  // namespace

SweepPlan::Adapter on_rank(const Cluster& cluster) {
  return [&](const SweepPlan::Run& /*run*/, Hardware wanted) { return share_of(wanted, &cluster); };
}

void coordinate_ranks(const SweepPlan& plan, SweepQueue& queue, Cluster& cluster) {
  const std::future<void> own = start_worker(plan, queue, any_run, on_rank(cluster));
  std::map<unsigned, std::size_t> assigned;
  bool interrupted = false;
  for (unsigned working = cluster.size() - 1; working > 0 || !is_done(own, 0ms);) {
    if (queue.stop_token().stop_requested() && !std::exchange(interrupted, true)) {
      for (const auto& entry : assigned) cluster.send(entry.first, kInterrupt);
    }
    const std::optional<Cluster::Message> message = cluster.poll();
    if (!message) {
      queue.report_progress();
      std::this_thread::sleep_for(1ms);  // A blocking receive would spin on the core that works.
      continue;
    }
    if (const auto finished = assigned.extract(message->sender)) {
      const Text text{"rank " + std::to_string(message->sender), message->text};
      queue.finish(finished.mapped(), read_result(parse_json(text), text.name));
    } else if (message->text != plan_checksum(plan)) {
      queue.fail(std::make_exception_ptr(
          InputError("rank " + std::to_string(message->sender) +
                     " reads another config or other job files than rank 0")));
    }
    const std::optional<std::size_t> run = queue.take(any_run);
    cluster.send(message->sender, run ? std::to_string(*run) : kFinish);
    if (run) assigned[message->sender] = *run;
    working -= run ? 0 : 1;
  }
}

void work_for_coordinator(const SweepPlan& plan, Cluster& cluster, const std::stop_token& stop) {
  std::stop_source source;
  const std::stop_callback forward(stop, [&] { source.request_stop(); });
  const SweepPlan::Adapter adapt = on_rank(cluster);
  std::future<RunResult> running;
  cluster.send(0, plan_checksum(plan));
  while (true) {
    if (!running.valid()) {
      std::this_thread::sleep_for(200us);
    } else if (is_done(running, 20ms)) {
      cluster.send(0, dump_compact(result_json(running.get())));
    }
    const std::optional<Cluster::Message> message = cluster.poll();
    if (!message) continue;
    if (message->text == kFinish) return;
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
