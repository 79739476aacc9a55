#include "io/output/run_summary.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/output/plan_review.hpp"
#include "io/output/status.hpp"
#include "io/text/strings.hpp"
#include "io/text/text.hpp"
#include "solver/gpu_search.hpp"

namespace mega {
namespace {

std::string work_text(Algorithm algorithm, const Solution& solution) {
  if (algorithm == Algorithm::kExact) return fmt::format("exact, {} nodes", solution.nodes);
  const bool is_mega = algorithm == Algorithm::kMega;
  return fmt::format("{}, {} generations, {} {}", is_mega ? "MEGA" : "memetic",
                     solution.generations, solution.evaluations, is_mega ? "evaluations" : "moves");
}

std::string late_text(const Instance& instance, std::span<const ScheduledJob> plan) {
  Mentions late(5);
  for (const ScheduledJob& one : late_jobs(plan))
    late.add([&] {
      return fmt::format("{} by {}", cited(instance.names(one.job)),
                         instance.length_text(one.tardiness));
    });
  return late ? fmt::format("{} of {}: {}", late.count(), plan.size(), late.text()) : "none";
}

}  // namespace

std::string sequence_text(const JobNames& names, std::span<const JobIndex> sequence) {
  const auto has_space = [&](JobIndex job) { return names(job).find(' ') != std::string::npos; };
  const char* separator = std::any_of(sequence.begin(), sequence.end(), has_space) ? ", " : " ";
  std::string text;
  for (const JobIndex job : sequence) {
    if (!text.empty()) text += separator;
    const std::string name = printable(names(job), std::string::npos);
    if (name.find_first_of(",;\"") == std::string::npos) {
      text += name;
      continue;
    }
    text += '"';
    for (const char c : name) text.append(c == '"' ? 2 : 1, c);
    text += '"';
  }
  return text;
}

std::string platform_text(const Platform& platform) {
  const std::string threads =
      fmt::format(", {} thread{}", platform.threads, platform.threads == 1 ? "" : "s");
  return fmt::format("{} ({}{}){}{}", name_of(platform.backend), platform.device,
                     platform.backend == Backend::kCuda ? "" : threads,
                     platform.note.empty()     ? ""
                     : has_gpu_fault(platform) ? "; "
                                               : "; no GPU: ",
                     platform.note);
}

std::string run_summary(const Instance& instance, const Options& options,
                        const GeneralSolution& solution, bool whole_sequence) {
  constexpr std::size_t kMostWhole = 100;
  constexpr std::size_t kShown = 12;
  const bool cut = instance.own_jobs() > kMostWhole && !whole_sequence;
  const std::string bound = instance.cost_text(solution.lower_bound);

  std::string text;
  const auto line = [&](const std::string& label, const std::string& value) {
    text += fmt::format("{:<12} {}\n", label, value);
  };
  const std::optional<Time> due = instance.due_date();
  line("Instance",
       fmt::format("{}: {} jobs, {}{}", instance.source, instance.own_jobs(),
                   instance.machines() > 1 ? fmt::format("{} machines, ", instance.machines()) : "",
                   due ? "due date " + instance.end_text(*due) : "each with its own due date"));
  if (!instance.reading.empty()) line("Read", instance.reading);
  for (const auto& [note, is_warning] : instance.notes.all())
    line(is_warning ? "Warning" : "Note", note);
  const Status status = status_of(solution);
  line("Cost",
       fmt::format("{} ({}{})", instance.cost_text(solution.schedule.cost), status_words(status),
                   status == Status::kFeasible
                       ? fmt::format("; lower bound {}, gap {}", bound, percent(solution.gap()))
                       : ""));
  if (!solution.feasible()) line("Latest ends", miss_text(instance, solution));
  const std::vector<ScheduledJob> plan = instance.scheduled(solution);
  if (instance.general() != nullptr) line("Late", late_text(instance, plan));
  for (const std::string& sentence : change_sentences(instance, plan)) line("Changed", sentence);
  line("Start", instance.start_text(plan.front().start));
  std::vector<std::vector<JobIndex>> machines(instance.machines());
  Time end = 0;
  for (const ScheduledJob& one : plan) {
    machines[one.machine].push_back(one.job);
    end = std::max(end, one.end);
  }
  if (instance.timeline.has_dates()) line("End", instance.end_text(end));
  for (std::size_t machine = 0; machine < machines.size(); ++machine) {
    const std::span sequence(machines[machine]);
    if (sequence.empty()) continue;
    line(machines.size() == 1 ? "Sequence" : printable(instance.machine_label(machine)),
         cut && sequence.size() > kShown ? sequence_text(instance.names, sequence.first(kShown)) +
                                               " … (all of it with --json or --schedule FILE)"
                                         : sequence_text(instance.names, sequence));
  }
  line("Search",
       fmt::format("{} in {:.2f} s; stopped by: {}", work_text(options.algorithm, solution),
                   solution.seconds, name_of(solution.stop_reason)));
  line("Back end", platform_text(solution.platform));
  return text;
}

}  // namespace mega
