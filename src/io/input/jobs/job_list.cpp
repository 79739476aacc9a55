#include "io/input/jobs/job_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>
#include <tuple>
#include <unordered_map>

#include "io/text/strings.hpp"
#include "io/text/text.hpp"
#include "mega/errors.hpp"
#include "mega/problem.hpp"

namespace mega {

std::optional<std::array<std::size_t, 2>> JobNames::first_repeat() const {
  std::unordered_map<std::string_view, std::size_t> seen(ids.size());
  for (std::size_t job = 0; job < ids.size(); ++job) {
    const auto [entry, fresh] = seen.emplace(ids[job], job);
    if (!fresh) return std::array{job, entry->second};
  }
  return std::nullopt;
}

void JobList::settle_dates(const std::function<std::string(std::size_t, Date)>& place) {
  std::vector<std::optional<Decimal>>& dues = dates[kDue];
  const auto differs = [&](const std::optional<Decimal>& due) { return due && due != dues.back(); };
  if (!dues.empty() && std::none_of(dues.begin(), dues.end(), differs)) {
    due_date = dues.back();
    if (dues.size() < jobs.size() ||
        std::find(dues.begin(), dues.end(), std::nullopt) != dues.end()) {
      notes.warn("jobs without a due date get the one that the others share");
    }
    dues = {};
  }
  Mentions undated;
  for (std::size_t job = 0; job < jobs.size() && due_date_fault.empty(); ++job) {
    const std::optional<Decimal> due = dues.empty() ? due_date : date(job, kDue);
    const std::optional<Decimal> from = date(job, kDueFrom);
    if (!due && !dues.empty() && from) {
      due_date_fault = place(job, kDue) + ": the due date is missing, and the job has a due_from";
    } else if (!due && !dues.empty()) {
      undated.add([&] { return cited(names(job)); });
    } else if (due && from && compare(*from, *due) > 0) {
      due_date_fault = fmt::format("{}: due_from {} is after the due date {}", place(job, kDueFrom),
                                   from->text(), due->text());
    }
  }
  if (undated)
    notes.warn("jobs without a due date are planned, and are never early or late: " +
               undated.text());
}

void JobList::set_durations(std::size_t job, PlantList::Durations durations) {
  std::optional<Decimal> shortest;
  for (const std::optional<Decimal>& p : durations) {
    if (p && (!shortest || compare(*p, *shortest) < 0)) shortest = p;
  }
  jobs[job][kP] = shortest.value();
  plant.durations.resize(jobs.size());
  plant.durations[job] = std::move(durations);
}

void JobList::hold(std::size_t job, PlantList::Hold hold, Decimal start) {
  plant.holds.resize(jobs.size());
  plant.holds[job] = hold;
  set_date(job, kRelease, start);
}

void JobList::erase_jobs(const std::vector<bool>& is_erased) {
  if (std::ranges::count(is_erased, true) == 0) return;
  const auto erase_from = [&](auto& by_job) {
    std::remove_reference_t<decltype(by_job)> kept;
    for (std::size_t job = 0; job < by_job.size(); ++job) {
      if (!is_erased[job]) kept.push_back(std::move(by_job[job]));
    }
    by_job = std::move(kept);
  };
  for (std::size_t job = names.ids.size(); job < jobs.size(); ++job)
    names.ids.push_back(std::to_string(job + 1));
  std::apply([&](auto&... lists) { (erase_from(lists), ...); },
             std::tie(jobs, names.ids, previous, plant.durations, plant.family, plant.holds));
  // Jobs without a due date must stay so, even if they are all that is left.
  if (!dates[kDue].empty()) dates[kDue].resize(is_erased.size());
  for (auto& of_kind : dates) erase_from(of_kind);
  if (!own_columns) return;
  OwnColumns own = *own_columns;
  erase_from(own.rows);
  own_columns = std::make_shared<OwnColumns>(std::move(own));
}

std::optional<std::string> field_fault(Field field, const Decimal& value) {
  if (value.digits < 0) return fmt::format("{} is negative: {}", kFieldNames[field], value.text());
  if (value.digits == 0 && field == kP) return "p is 0, and a processing time must be above 0";
  return std::nullopt;
}

void require_job_set(const std::string& file, std::uint32_t k, std::size_t sets) {
  if (k >= 1 && k <= sets) return;
  throw InputError(fmt::format("{}: there is no job set k = {}: the file has {}, numbered from 1",
                               file, k, sets));
}

std::string too_many_jobs() { return fmt::format("more jobs than the limit of {}", kMaxJobs); }

JobList benchmark_list(std::size_t n, std::uint32_t k) {
  JobList list;
  list.source = fmt::format("benchmark n = {}, k = {}", n, k);
  for (const Job& job : benchmark_jobs(n, k)) {
    list.jobs.push_back({Decimal{job.p}, Decimal{job.alpha}, Decimal{job.beta}});
  }
  return list;
}

}  // namespace mega
