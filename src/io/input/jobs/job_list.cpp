#include "io/input/jobs/job_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>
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
  for (std::size_t job = 0; job < jobs.size() && due_date_fault.empty(); ++job) {
    const std::optional<Decimal> due = dues.empty() ? due_date : date(job, kDue);
    const std::optional<Decimal> from = date(job, kDueFrom);
    if (!due && !dues.empty()) {
      due_date_fault =
          place(job, kDue) + ": the due date is missing, and the other jobs' dates differ";
    } else if (due && from && compare(*from, *due) > 0) {
      due_date_fault = fmt::format("{}: due_from {} is after the due date {}", place(job, kDueFrom),
                                   from->text(), due->text());
    }
  }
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
