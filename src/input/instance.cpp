#include "input/instance.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "ga/digest.hpp"
#include "mega/errors.hpp"
#include "text/strings.hpp"

namespace mega {
namespace {

/// Too large a number becomes the cost limit, so that Problem refuses it with its explanation.
std::int64_t capped(std::optional<std::int64_t> value) {
  return std::min(value.value_or(kCostLimit), kCostLimit);
}

std::string finest_number(const JobList& list) {
  std::string words;
  int most = 0;
  for (std::size_t job = 0; job < list.jobs.size(); ++job) {
    for (const Field field : {kP, kAlpha, kBeta}) {
      const Decimal& value = list.jobs[job][field];
      if (value.places <= most) continue;
      most = value.places;
      words = fmt::format(" (decimals are scaled to whole numbers first, and job {} has {} = {})",
                          printable(list.names(job)), kFieldNames[field], value.text());
    }
  }
  return words;
}

}  // namespace

std::uint64_t Instance::digest() const {
  ga::Digest digest;
  digest.add(problem.jobs());
  digest.add(std::array<std::int64_t, 3>{problem.due_date(), time_places, rate_places});
  return digest.value();
}

Instance make_instance(const JobList& list, const std::optional<Decimal>& h,
                       const std::optional<Decimal>& due_date, int least_time_places) {
  std::optional<Decimal> due = due_date ? due_date : list.due_date;
  if (!h && !due) {
    throw InputError(
        !list.due_date_fault.empty()
            ? list.due_date_fault
            : fmt::format(
                  "{}: there is no due date; give due_date or h (with solve, --due-date or --h)",
                  list.source));
  }
  int time_places = std::max(least_time_places, h ? 0 : due->places);
  int rate_places = 0;
  for (const auto& job : list.jobs) {
    time_places = std::max(time_places, job[kP].places);
    rate_places = std::max({rate_places, job[kAlpha].places, job[kBeta].places});
  }

  std::vector<Job> jobs;
  jobs.reserve(list.jobs.size());
  Time total = 0;
  for (const auto& job : list.jobs) {
    jobs.push_back({capped(job[kP].scaled(time_places)), capped(job[kAlpha].scaled(rate_places)),
                    capped(job[kBeta].scaled(rate_places))});
    total += std::min(jobs.back().p, kCostLimit - total);
  }
  if (h) due = Decimal{capped(floor_of_product(*h, {total, time_places}))};
  try {
    return {Problem(std::move(jobs), capped(due->scaled(time_places))), list.names, list.source,
            time_places, rate_places};
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}{}", list.source, error.what(), finest_number(list)));
  }
}

}  // namespace mega
