#include "io/input/previous_plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/strings.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

class PreviousPlan {
 public:
  PreviousPlan(JobList& list, const Instance& instance, bool may_have_begun)
      : list_(list),
        plant_(list.plant),
        instance_(instance),
        may_have_begun_(may_have_begun),
        has_ended_(list.jobs.size()) {
    list.previous.resize(list.jobs.size());
    if (plant_.machines.size() < instance.machines()) plant_.add_machines(instance.machines());
  }

  void follow(std::vector<TimedSchedule::Entry> entries) {
    std::ranges::stable_sort(
        entries, [](const auto& a, const auto& b) { return compare(a.start, b.start) < 0; });
    std::vector<bool> is_busy(instance_.machines());
    for (JobIndex job = 0; job < plant_.holds.size(); ++job) {
      for (std::uint32_t m = 0; m < is_busy.size() && is_running(job); ++m)
        is_busy[m] = is_busy[m] || is_only_on(job, m);
    }
    std::vector<std::optional<JobIndex>> last(instance_.machines());
    std::vector<bool> is_past_start(instance_.machines());
    for (const TimedSchedule::Entry& entry : entries) {
      const std::uint32_t m = entry.machine;
      const Decimal p = list_.duration(entry.job, m).value_or(list_.jobs[entry.job][kP]);
      const Decimal end = entry.end.value_or(sum(entry.start, p).value_or(entry.start));
      list_.previous[entry.job] = {m, entry.start, end};
      if (is_running(entry.job) && list_.duration(entry.job, m) && !is_busy[m]) {
        confine(entry.job, m, p);
        is_busy[m] = true;
      }
      if (is_held(entry.job) || !may_have_begun_) continue;
      if (end.digits <= 0) {
        has_ended_[entry.job] = true;
        last[m] = entry.job;
      } else if (!is_past_start[m] && !is_busy[m] && list_.duration(entry.job, m) &&
                 has_begun(entry, last[m])) {
        keep(entry, entry.start.digits < 0 && compare(end, p) < 0 ? end : p);
        is_busy[m] = true;
      }
      is_past_start[m] = end.digits > 0;
    }
    for (std::uint32_t m = 0; m < last.size(); ++m) {
      if (last[m] && !is_busy[m] && plant_.machines[m].setups)
        plant_.machines[m].last_family = plant_.family[*last[m]];
    }
    finish();
  }

 private:
  [[nodiscard]] bool is_held(JobIndex job) const {
    return job < plant_.holds.size() && plant_.holds[job] != PlantList::Hold::kFree;
  }
  [[nodiscard]] bool is_running(JobIndex job) const {
    return is_held(job) && plant_.holds[job] == PlantList::Hold::kRunning;
  }
  [[nodiscard]] bool is_only_on(JobIndex job, std::uint32_t machine) const {
    for (std::uint32_t m = 0; m < instance_.machines(); ++m) {
      if (list_.duration(job, m).has_value() != (m == machine)) return false;
    }
    return true;
  }

  /// A set-up is taken to run just before its job.
  [[nodiscard]] bool has_begun(const TimedSchedule::Entry& entry,
                               std::optional<JobIndex> before) const {
    const GeneralProblem* const general = instance_.general();
    const Time setup =
        general != nullptr ? general->setup(entry.machine, before, entry.job).time : 0;
    return compare(entry.start, instance_.time(setup)) < 0;
  }

  void confine(JobIndex job, std::uint32_t machine, const Decimal& p) {
    PlantList::Durations durations(instance_.machines());
    durations[machine] = p;
    list_.set_durations(job, std::move(durations));
  }

  void keep(const TimedSchedule::Entry& entry, const Decimal& left) {
    const Decimal start = entry.start.digits > 0 ? entry.start : Decimal{};
    confine(entry.job, entry.machine, left);
    list_.hold(entry.job, PlantList::Hold::kRunning, start);
    // The plan shows when the machine is really free.
    plant_.machines[entry.machine].available_from = start;
    kept_.add([&] { return cited(list_.names(entry.job)); });
  }

  void finish() {
    Mentions ended;
    for (JobIndex job = 0; job < has_ended_.size(); ++job) {
      if (has_ended_[job]) ended.add([&] { return cited(list_.names(job)); });
    }
    if (ended.count() == list_.jobs.size())
      throw InputError("by the previous plan all jobs have ended, so nothing is left to plan");
    if (ended) {
      list_.notes.note("by the previous plan, these jobs have ended, and are left out: " +
                       ended.text());
      list_.notes.note(
          "the new plan lacks the jobs that have ended, so mark them as finished before you start "
          "from it in turn");
    }
    if (kept_)
      list_.notes.note("by the previous plan, these jobs are running or being set up, and stay: " +
                       kept_.text());
    list_.erase_jobs(has_ended_);
  }

  JobList& list_;
  PlantList& plant_;
  const Instance& instance_;
  bool may_have_begun_;
  std::vector<bool> has_ended_;
  Mentions kept_;
};

}  // namespace

void follow_previous_plan(JobList& list, const Instance& instance, const TimedSchedule& plan,
                          const std::string& name) {
  if (plan.entries.empty())
    throw InputError(fmt::format("{}: the previous plan has none of these jobs{}", name,
                                 plan.bad_rows.empty() ? "" : "; " + plan.bad_rows[0]));
  if (!plan.unknown_jobs.empty())
    list.notes.note(fmt::format("jobs of the previous plan that are no longer to be planned: {}",
                                plan.unknown_jobs.size()));
  Mentions bad_rows(3);
  for (const std::string& text : plan.bad_rows) bad_rows.add([&] { return text; });
  if (bad_rows) list.notes.warn("rows of the previous plan are passed over: " + bad_rows.text());
  if (!plan.has_dates && instance.timeline.has_dates())
    list.notes.warn("the previous plan has no dates, so none of its jobs is taken to have begun");
  PreviousPlan(list, instance, plan.has_dates).follow(plan.entries);
}

}  // namespace mega
