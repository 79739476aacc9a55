#include "input/job_list.hpp"

#include <fmt/core.h>

#include <string_view>
#include <unordered_map>

#include "mega/problem.hpp"
#include "text/strings.hpp"
#include "text/text.hpp"

namespace mega {

std::optional<std::array<std::size_t, 2>> JobNames::first_repeat() const {
  std::unordered_map<std::string_view, std::size_t> seen(ids.size());
  for (std::size_t job = 0; job < ids.size(); ++job) {
    const auto [entry, fresh] = seen.emplace(ids[job], job);
    if (!fresh) return std::array{job, entry->second};
  }
  return std::nullopt;
}

std::optional<std::string> field_fault(Field field, const Decimal& value) {
  if (value.digits < 0) return fmt::format("{} is negative: {}", kFieldNames[field], value.text());
  if (value.digits == 0 && field == kP) return "p is 0, and a processing time must be above 0";
  return std::nullopt;
}

std::string too_many_jobs() { return fmt::format("more jobs than the limit of {}", kMaxJobs); }

std::string too_many_digits(std::string_view what, std::string_view text) {
  return fmt::format("{} is too large or has too many digits (18 at most): {}", what, cited(text));
}

JobList benchmark_list(std::size_t n, std::uint32_t k) {
  JobList list;
  list.source = fmt::format("benchmark n = {}, k = {}", n, k);
  for (const Job& job : benchmark_jobs(n, k)) {
    list.jobs.push_back({Decimal{job.p}, Decimal{job.alpha}, Decimal{job.beta}});
  }
  return list;
}

}  // namespace mega
