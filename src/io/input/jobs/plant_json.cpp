#include "io/input/jobs/plant_json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "io/input/jobs/setups_json.hpp"
#include "io/text/strings.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

std::size_t job_count(const Json& jobs) {
  if (!jobs.is_object()) return jobs.size();
  const auto column =
      std::find_if(jobs.begin(), jobs.end(), [](const Json& one) { return one.is_array(); });
  return column == jobs.end() ? 0 : column->size();
}

PlacedJson job_value(const PlacedJson& jobs, std::size_t job, const char* key) {
  return jobs->is_object() ? jobs[key][job] : jobs[job][key];
}

bool has_duration_lists(const Json& jobs) {
  if (jobs.is_object())
    return jobs.contains("p") && jobs["p"].is_array() &&
           std::ranges::any_of(jobs["p"], &Json::is_array);
  return std::ranges::any_of(
      jobs, [](const Json& job) { return job.contains("p") && job["p"].is_array(); });
}

bool has_families(const PlantJson& given) {
  for (std::size_t m = 0; given.machines[m]; ++m) {
    if (is_by_family(given.machines[m]["setups"])) return true;
  }
  return is_by_family(given.setups);
}

const Json& first_duration(const PlacedJson& durations, std::size_t job) {
  const auto first = std::ranges::find_if_not(*durations, &Json::is_null);
  if (first == durations->end())
    durations.fail(
        fmt::format("job {}: no machine can run it: p needs a duration for one at least", job + 1));
  return *first;
}

class PlantReader {
 public:
  PlantReader(const PlantJson& given, const ReadOptions& options, JobList& list)
      : given_(given), list_(list), plant_(list.plant), times_(options) {}

  void read() {
    if (given_.machines) given_.machines->is_array() ? read_machines() : read_count();
    const bool has_lists = has_duration_lists(*given_.jobs);
    if ((has_lists || given_.setups || !own_setups_.empty()) &&
        job_count(*given_.jobs) != list_.jobs.size())
      given_.jobs.fail(
          "with set-ups or durations by machine, every entry must be a job to plan, and not empty, "
          "finished or a total");
    if (has_lists) read_durations();
    read_setups(
        tables(), [&](std::size_t job) { return job_value(given_.jobs, job, "family"); }, times_,
        list_);
  }

 private:
  void read_count() {
    const auto refuse = [&] {
      given_.machines.fail(
          fmt::format("machines must be a whole number from 1 to {}, or a list", kMaxMachines));
    };
    if (given_.machines->is_object()) refuse();
    const Decimal count =
        json_decimal(*given_.machines, "machines", [&] { return given_.machines.place(); });
    if (count.places > 0 || count.digits < 1 || count.digits > kMaxMachines) refuse();
    list_.machines = static_cast<std::uint32_t>(count.digits);
  }

  void read_machines() {
    const std::size_t count = given_.machines->size();
    if (count < 1 || count > kMaxMachines)
      given_.machines.fail(
          fmt::format("the list needs from 1 to {} machines, not {}", kMaxMachines, count));
    std::unordered_set<std::string> names;
    for (std::size_t m = 0; m < count; ++m) {
      const PlacedJson entry = given_.machines[m];
      PlantList::Machine& machine = plant_.machines.emplace_back();
      if (!entry->is_object() && !entry->is_string())
        entry.fail(
            R"(a machine is a name, or an object such as {"name": "Mixer", "available_from": 3})");
      if (const PlacedJson name = entry->is_object() ? entry["name"] : entry) {
        machine.name = json_name(*name).value_or("");
        if (machine.name.empty())
          name.fail("a machine's name is a number, or a string that is not empty");
        if (!names.insert(machine.name).second)
          name.fail(fmt::format("two machines have the name {}", cited(machine.name)));
      }
      if (!entry->is_object()) continue;
      entry.expect_keys("name available_from setups", "a machine", list_.notes);
      if (const PlacedJson from = entry["available_from"])
        machine.available_from =
            times_.instant(*from, "available_from", [&] { return from.place(); });
      if (machine.available_from.digits < 0) machine.available_from = {};
      if (const PlacedJson setups = entry["setups"]) {
        machine.setups = own_setups_.size();
        own_setups_.push_back(setups);
      }
    }
    list_.machines = static_cast<std::uint32_t>(count);
  }

  void read_durations() {
    for (std::size_t job = 0; job < list_.jobs.size(); ++job) {
      PlantList::Durations& durations = plant_.durations.emplace_back();
      const PlacedJson given = job_value(given_.jobs, job, "p");
      if (!given || !given->is_array()) continue;
      const std::size_t machines =
          list_.machines.value_or(std::min<std::size_t>(given->size(), kMaxMachines));
      if (given->size() != machines)
        given.fail(fmt::format("job {}: p needs {} durations, one for each machine, not {}",
                               job + 1, machines, given->size()));
      if (machines * list_.jobs.size() > kMostDurations)
        given.fail(fmt::format(
            "the jobs times the machines are more than the limit of {} durations", kMostDurations));
      list_.machines = static_cast<std::uint32_t>(machines);
      plant_.machines.resize(machines);
      const std::function<std::string()> place = [&] {
        return fmt::format("{}: job {}", given[durations.size()].place(), job + 1);
      };
      for (const Json& entry : *given) {
        const auto p =
            entry.is_null() ? std::nullopt : std::optional(times_.length(entry, "p", place));
        if (p && p->digits == 0) throw InputError(place() + ": p is 0; a barred machine has null");
        durations.push_back(p);
      }
      settle_shortest(job, given);
    }
  }

  /// The table's reader has had the first of the job's durations.
  void settle_shortest(std::size_t job, const PlacedJson& given) {
    Decimal& shortest = list_.jobs[job][kP];
    bool is_first = true;
    for (const std::optional<Decimal>& p : plant_.durations[job]) {
      if (!p) continue;
      if (std::exchange(is_first, false) && compare(*p, shortest) != 0)
        given.fail(
            fmt::format("job {}: durations by machine are for the whole job; no quantity or set-up "
                        "can be added to them",
                        job + 1));
      if (compare(*p, shortest) < 0) shortest = *p;
    }
  }

  /// The machines' own, and then the file's if any machine is left for it.
  std::vector<PlacedJson> tables() {
    std::vector<PlacedJson> all = own_setups_;
    if (!given_.setups) return all;
    if (!plant_.machines.empty() && all.size() == plant_.machines.size()) {
      list_.notes.note("every machine has set-ups of its own, so the file's are not used");
      return all;
    }
    for (PlantList::Machine& machine : plant_.machines)
      machine.setups = machine.setups.value_or(all.size());
    all.push_back(given_.setups);
    return all;
  }

  const PlantJson& given_;
  JobList& list_;
  PlantList& plant_;
  JsonTimes times_;
  std::vector<PlacedJson> own_setups_;
};

}  // namespace

std::optional<Json> without_plant_keys(const PlantJson& given) {
  const bool takes_families = has_families(given);
  if (!given.jobs->is_structured() || (!takes_families && !has_duration_lists(*given.jobs)))
    return std::nullopt;
  Json plain = *given.jobs;
  if (takes_families && plain.is_object()) plain.erase("family");
  for (std::size_t job = 0, count = job_count(plain); job < count; ++job) {
    if (takes_families && plain.is_array() && plain[job].is_object()) plain[job].erase("family");
    if (const PlacedJson p = job_value(given.jobs, job, "p"); p && p->is_array())
      (plain.is_object() ? plain["p"][job] : plain[job]["p"]) = first_duration(p, job);
  }
  return plain;
}

void read_plant(const PlantJson& given, const ReadOptions& options, JobList& list) {
  ReadOptions settled = options;
  settled.timeline = list.timeline;
  PlantReader(given, settled, list).read();
}

}  // namespace mega
