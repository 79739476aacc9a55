#include <fmt/core.h>

#include "mega/errors.hpp"
#include "mega/problem.hpp"

namespace mega {

std::vector<Job> benchmark_jobs(std::size_t n, std::uint32_t k) {
  if (n < 1 || n > kMaxJobs) {
    throw InputError(fmt::format("a benchmark's n must be from 1 to {}, not {}", kMaxJobs, n));
  }
  if (k < 1) throw InputError("a benchmark's k counts from 1");

  std::int64_t state = 3'794'612 + static_cast<std::int64_t>(n) + k;
  const auto draw = [&state](std::int64_t range) {
    state = (31'415'821 * state + 1) % 100'000'000;
    return state / 10'000 * range / 10'000 + 1;
  };
  std::vector<Job> jobs(n);
  for (Job& job : jobs) job = {.p = draw(20), .alpha = draw(10), .beta = draw(15)};
  return jobs;
}

}  // namespace mega
