#include "model/permutation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace mega {

std::optional<std::string> permutation_fault(std::span<const JobIndex> sequence, std::size_t n,
                                             const JobNamer& name) {
  const auto call = [&name](JobIndex job) { return name ? name(job) : std::to_string(job); };
  std::vector<bool> seen(n);
  std::optional<std::string> fault;
  for (const JobIndex job : sequence) {
    if (job >= n) return fmt::format("there is no job {} among {} jobs numbered from 0", job, n);
    if (seen[job] && !fault) fault = fmt::format("job {} is repeated", call(job));
    seen[job] = true;
  }
  if (const auto gap = std::find(seen.begin(), seen.end(), false); gap != seen.end()) {
    const auto missing = static_cast<JobIndex>(gap - seen.begin());
    return fmt::format("{}job {} is missing", fault ? *fault + " and " : "", call(missing));
  }
  return fault;
}

}  // namespace mega
