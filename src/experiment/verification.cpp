#include <fmt/core.h>

#include <algorithm>

#include "dated/feasibility.hpp"
#include "dated/rules.hpp"
#include "experiment/sequence_checks.hpp"
#include "input/sequences.hpp"
#include "input/timed_schedule.hpp"
#include "mega/errors.hpp"
#include "text/strings.hpp"
#include "text/text_file.hpp"

namespace mega::experiment {
namespace {

class Verifier {
 public:
  Verifier(const Config& config, const std::filesystem::path& file)
      : config_(config),
        jobs_(load_jobs(config)),
        text_(read_text(file)),
        instance_(load_instance(config, jobs_)) {}

  VerifiedSchedule verify(const std::optional<Decimal>& start) {
    const auto timed =
        read_timed_schedule(text_, instance_.names, instance_.size(), instance_.machines());
    if (start && (timed || instance_.dated() != nullptr)) {
      throw InputError("--start goes with a sequence for one machine and one due date");
    }
    if (timed) return verify_times(*timed);
    ClaimedSchedule claim =
        read_claimed_schedule(text_, instance_.row_names(), instance_.row_length());
    if (start) claim = {claim.sequence, start, std::nullopt};
    return instance_.dated() != nullptr ? verify_row(*instance_.dated(), claim)
                                        : verify_sequence(claim);
  }

 private:
  VerifiedSchedule verify_sequence(const ClaimedSchedule& claim) {
    if (claim.start) refine_times(claim.start->places);
    const Problem& problem = std::get<Problem>(instance_.problem);
    const Time start = claim.start ? scaled(*claim.start) : best_start(problem, claim.sequence);
    return verdict(cost_of(problem, claim.sequence, start), start, claim.cost,
                   claim.start.has_value());
  }

  [[nodiscard]] VerifiedSchedule verify_row(const DatedProblem& problem,
                                            const ClaimedSchedule& claim) const {
    const std::vector<Assignment> timing = best_timing(problem, claim.sequence);
    const Decimal start = instance_.time(timing.front().start);
    if (claim.start && compare(*claim.start, start) != 0) {
      fail(
          fmt::format("it gives the start {}, and the row's best timing starts at {}; give each "
                      "job its time in \"schedule\"",
                      claim.start->text(), start.text()));
    }
    return verdict(cost_of_assignments(problem, timing), timing.front().start, claim.cost, false);
  }

  VerifiedSchedule verify_times(const TimedSchedule& claim) {
    refine_times(std::ranges::max(claim.entries, {}, [](const auto& entry) {
                   return entry.start.places;
                 }).start.places);
    const DatedProblem problem = instance_.dated() != nullptr
                                     ? *instance_.dated()
                                     : dated::as_dated(std::get<Problem>(instance_.problem));
    const dated::Spelling spelling{[&](JobIndex job) { return cited(instance_.names(job)); },
                                   [&](Time time) { return instance_.time(time).text(); }, 1};
    std::vector<Assignment> assignments;
    for (const TimedSchedule::Entry& entry : claim.entries) {
      assignments.push_back({entry.job, entry.machine, scaled(entry.start)});
      const Time p = problem.jobs()[entry.job].p;
      if (entry.end && compare(*entry.end, instance_.time(assignments.back().start + p)) != 0) {
        fail(fmt::format("job {} runs from {} to {}, and takes {}", spelling.job(entry.job),
                         entry.start.text(), entry.end->text(), spelling.time(p)));
      }
    }
    if (const auto fault = dated::infeasibility(problem, assignments, spelling)) fail(*fault);
    return verdict(cost_of_assignments(problem, assignments),
                   std::ranges::min(assignments, {}, &Assignment::start).start, claim.cost, true);
  }

  [[nodiscard]] VerifiedSchedule verdict(Cost whole_cost, Time start,
                                         const std::optional<Decimal>& claimed_cost,
                                         bool start_given) const {
    const Decimal cost = instance_.cost(whole_cost);
    if (claimed_cost && compare(*claimed_cost, cost) != 0) {
      const std::optional<Time> due = instance_.due_date();
      fail(fmt::format("it gives the cost {}, and the definition gives {} for {}{}",
                       claimed_cost->text(), cost.text(), instance_.source,
                       due ? " with due date " + instance_.time(*due).text() : ""));
    }
    return {cost, instance_.time(start), claimed_cost.has_value(), start_given, instance_.notes};
  }

  void refine_times(int places) {
    if (places > instance_.time_places) instance_ = load_instance(config_, jobs_, places);
  }

  [[nodiscard]] Time scaled(const Decimal& start) const {
    const std::optional<Time> time = start.scaled(instance_.time_places);
    if (!time || *time > kCostLimit) text_.fail("the start time is too large");
    return *time;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw ValidationError(fmt::format("{}: validation failed: {}", text_.name, cause));
  }

  const Config& config_;
  JobList jobs_;
  Text text_;
  Instance instance_;
};

}  // namespace

VerifiedSchedule verify_schedule(const Config& config, const std::filesystem::path& file,
                                 const std::optional<Decimal>& start) {
  return Verifier(config, file).verify(start);
}

}  // namespace mega::experiment
