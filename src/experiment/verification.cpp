#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "experiment/sequence_checks.hpp"
#include "io/input/sequences.hpp"
#include "io/input/timed_schedule.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "mega/errors.hpp"
#include "model/checker.hpp"

namespace mega::experiment {
namespace {

/// Whether `claimed` is the number, or the number rounded as the program writes a repeating one.
bool agrees(const Decimal& claimed, const Decimal& exact) {
  if (compare(claimed, exact) == 0) return true;
  const double apart = std::abs(difference(claimed, exact).value_or(Decimal{1}).value());
  return exact.divisor > 1 &&
         apart < std::max(std::pow(10.0, -exact.places - 6), 1e-17 * exact.value());
}

class Verifier {
 public:
  Verifier(const Config& config, const std::filesystem::path& file)
      : config_(config),
        name_(file.string()),
        jobs_(load_jobs(config)),
        instance_(load_instance(config, jobs_)) {}

  VerifiedSchedule verify(const std::optional<Decimal>& start) {
    std::string bytes = read_bytes(name_ == "-" ? "/dev/stdin" : name_);
    const std::optional<TimedSchedule> timed =
        read_timed_schedule(name_, bytes, instance_, config_.calendar.date_order);
    if (start && (timed || instance_.general() != nullptr)) {
      throw InputError("--start goes with a sequence for one machine and one due date");
    }
    if (timed) return verify_times(*timed);
    ClaimedSchedule claim = read_claimed_schedule(decode_text(name_, std::move(bytes)),
                                                  instance_.row_names(), instance_.row_length());
    if (start) claim = {claim.sequence, start, std::nullopt};
    return instance_.general() != nullptr ? verify_row(*instance_.general(), claim)
                                          : verify_sequence(claim);
  }

 private:
  [[nodiscard]] Spelling spelling() const {
    Spelling spelling{[this](JobIndex job) { return cited(instance_.names(job)); },
                      [this](Time time) { return instance_.start_text(time); }, 1,
                      [this](Time time) { return instance_.end_text(time); }};
    if (!instance_.machine_names.empty())
      spelling.machine = [this](std::uint32_t m) { return cited(instance_.machine_label(m)); };
    return spelling;
  }

  VerifiedSchedule verify_sequence(const ClaimedSchedule& claim) {
    if (claim.start) refine_times(places_needed(*claim.start));
    const Problem& problem = std::get<Problem>(instance_.problem);
    const Time start = claim.start ? scaled(*claim.start) : best_start(problem, claim.sequence);
    return verdict(cost_of(problem, claim.sequence, start), start, claim.cost,
                   claim.start.has_value());
  }

  [[nodiscard]] VerifiedSchedule verify_row(const GeneralProblem& problem,
                                            const ClaimedSchedule& claim) const {
    const std::vector<Assignment> timing = problem.best_timing(claim.sequence);
    const Decimal start = instance_.instant(timing.front().start);
    if (claim.start && !agrees(*claim.start, start)) {
      fail(
          fmt::format("it gives the start {}, and the row's best timing starts at {}; give each "
                      "job its time in \"schedule\"",
                      claim.start->text(), start.text()));
    }
    fail_for(all_faults(problem, timing, spelling()), false);
    return verdict(problem.cost_of(timing), timing.front().start, claim.cost, false);
  }

  VerifiedSchedule verify_times(const TimedSchedule& claim) {
    int places = 0;
    for (const TimedSchedule::Entry& entry : claim.entries)
      places = std::max(places, places_needed(entry.start));
    refine_times(places);
    const GeneralProblem problem = instance_.general() != nullptr
                                       ? *instance_.general()
                                       : GeneralProblem(std::get<Problem>(instance_.problem));
    std::vector<std::string> faults = claim.unknown_jobs;
    faults.insert(faults.end(), claim.bad_rows.begin(), claim.bad_rows.end());
    for (const JobIndex job : claim.missing)
      faults.push_back(fmt::format("job {} is missing", spelling().job(job)));
    const bool is_malformed = !faults.empty();
    faults.insert(faults.end(), claim.doubts.begin(), claim.doubts.end());

    std::vector<Assignment> assignments;
    for (const TimedSchedule::Entry& entry : claim.entries) {
      assignments.push_back({entry.job, entry.machine, scaled(entry.start)});
      if (auto fault = stale_end(problem, assignments.back(), entry.end, claim.end_tolerance))
        faults.push_back(*std::move(fault));
    }
    const Time start =
        assignments.empty() ? 0 : std::ranges::min(assignments, {}, &Assignment::start).start;
    std::ranges::copy(instance_.added_assignments(), std::back_inserter(assignments));
    std::ranges::move(all_faults(problem, assignments, spelling()), std::back_inserter(faults));
    fail_for(faults, is_malformed);
    return verdict(problem.cost_of(assignments), start, claim.cost, true);
  }

  [[nodiscard]] std::optional<std::string> stale_end(const GeneralProblem& problem,
                                                     const Assignment& one,
                                                     const std::optional<Decimal>& claimed,
                                                     double tolerance) const {
    const Time p = problem.duration(one.machine, one.job);
    const Decimal end = instance_.instant(one.start + p);
    if (!claimed || !problem.allows(one.machine, one.job) || agrees(*claimed, end) ||
        std::abs(claimed->value() - end.value()) < tolerance)
      return std::nullopt;
    const Timeline& timeline = instance_.timeline;
    return fmt::format(
        "job {} starts at {} and takes {}, so it ends at {}. Its row's end, {}, is stale: clear or "
        "correct it",
        spelling().job(one.job), instance_.start_text(one.start), instance_.length_text(p),
        instance_.end_text(one.start + p),
        instance_.time_text(timeline.has_dates() ? UserValue(timeline.end_at(*claimed))
                                                 : *claimed));
  }

  /// A file that is no whole schedule is bad input.
  void fail_for(const std::vector<std::string>& faults, bool is_malformed) const {
    if (faults.empty()) return;
    const std::string list =
        faults.size() == 1
            ? faults[0]
            : fmt::format("it has {} faults:\n  {}", faults.size(), fmt::join(faults, "\n  "));
    if (is_malformed)
      throw InputError(list.starts_with(name_) ? list : fmt::format("{}: {}", name_, list));
    fail(list);
  }

  [[nodiscard]] VerifiedSchedule verdict(Cost whole_cost, Time start,
                                         const std::optional<Decimal>& claimed_cost,
                                         bool start_given) const {
    const Decimal cost = instance_.cost(whole_cost);
    if (claimed_cost && !agrees(*claimed_cost, cost)) {
      const std::optional<Time> due = instance_.due_date();
      fail(fmt::format("it gives the cost {}, and the definition gives {} for {}{}",
                       claimed_cost->text(), cost.text(), instance_.source,
                       due ? " with due date " + instance_.end_text(*due) : ""));
    }
    return {cost,
            instance_.instant(start),
            instance_.start_text(start),
            claimed_cost.has_value(),
            start_given,
            instance_.notes};
  }

  void refine_times(int places) {
    if (places > instance_.time_places) instance_ = load_instance(config_, jobs_, places);
  }

  /// In units of 1 / time_divisor.
  [[nodiscard]] Decimal undivided(const Decimal& start) const {
    const std::optional<Decimal> multiple = product(start, {instance_.time_divisor});
    if (!multiple) throw InputError(name_ + ": the start time is too large");
    return *multiple;
  }

  /// A repeating decimal is written rounded, and then stands for the instance's nearest time.
  [[nodiscard]] int places_needed(const Decimal& start) const {
    const Decimal multiple = undivided(start);
    const Decimal nearest = multiple.rounded(instance_.time_places);
    if (agrees(start, product(nearest, {1, 0, instance_.time_divisor}).value())) return 0;
    return multiple.divisor > 1 ? multiple.places + 6 : multiple.places;
  }

  [[nodiscard]] Time scaled(const Decimal& start) const {
    const std::optional<Time> time =
        undivided(start).rounded(instance_.time_places).scaled(instance_.time_places);
    if (!time || std::abs(*time) > kCostLimit - instance_.origin)
      throw InputError(name_ + ": the start time is too large");
    return *time + instance_.origin;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw ValidationError(fmt::format("{}: validation failed: {}", name_, cause));
  }

  const Config& config_;
  std::string name_;
  JobList jobs_;
  Instance instance_;
};

}  // namespace

VerifiedSchedule verify_schedule(const Config& config, const std::filesystem::path& file,
                                 const std::optional<Decimal>& start) {
  return Verifier(config, file).verify(start);
}

}  // namespace mega::experiment
