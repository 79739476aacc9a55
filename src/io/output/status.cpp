#include "io/output/status.hpp"

#include <fmt/core.h>

#include <array>

#include "io/text/strings.hpp"

namespace mega {

Status status_of(const GeneralSolution& solution) {
  if (solution.feasible()) return solution.optimal() ? Status::kOptimal : Status::kFeasible;
  return solution.conflict.empty() ? Status::kNoScheduleFound : Status::kInfeasible;
}

const char* status_words(Status status) {
  constexpr std::array kWords{"feasible", "proven optimal", "proven infeasible",
                              "no schedule found"};
  return kWords.at(static_cast<std::size_t>(status));
}

std::string miss_text(const Instance& instance, const GeneralSolution& solution) {
  Mentions conflict;
  for (const JobIndex job : solution.conflict)
    conflict.add([&] { return cited(instance.names(job)); });
  Mentions missing;
  for (const ScheduledJob& one : instance.with_down_times(solution)) {
    if (one.miss == 0) continue;
    missing.add([&] {
      return fmt::format("{} by {}", cited(instance.names(one.job)),
                         instance.length_text(one.miss));
    });
  }
  const std::string verdict =
      !conflict ? "no schedule was found that meets the latest ends, though one may exist"
      : solution.conflict.size() == 1
          ? "no schedule can meet the latest end of job " + conflict.text()
          : "no schedule can meet the latest ends of all of the jobs " + conflict.text();
  return fmt::format("{}; in the nearest that was found, they are passed for {}", verdict,
                     missing.text());
}

}  // namespace mega
