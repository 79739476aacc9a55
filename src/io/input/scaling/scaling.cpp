#include "io/input/scaling/scaling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "ga/general_rules.hpp"
#include "io/input/scaling/grain.hpp"
#include "io/input/scaling/rounding.hpp"
#include "io/text/strings.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

/// Too large a number becomes the cost limit, so that the problem refuses it with its explanation.
std::int64_t capped(std::optional<std::int64_t> value) {
  return std::clamp(value.value_or(kCostLimit), -kCostLimit / 2, kCostLimit);
}

std::int64_t whole(const Grain& grain, const Decimal& value) {
  const Decimal finite{value.digits, value.places};
  if (grain.divisor == value.divisor) return capped(finite.scaled(grain.places));
  const std::optional<Decimal> multiple = product(finite, {grain.divisor / value.divisor});
  return capped(multiple ? multiple->scaled(grain.places) : std::nullopt);
}

class Scaler {
 public:
  Scaler(const JobList& list, const std::optional<Decimal>& h,
         const std::optional<Decimal>& due_date, std::uint32_t machines, int least_time_places)
      : list_(list),
        h_(h),
        machines_(machines),
        replaces_dates_(h || due_date),
        times_{least_time_places} {
    const std::optional<Decimal> due = due_date ? due_date : list.due_date;
    if (due && !h) times_.add(*due);
    for (std::size_t job = 0; job < list.jobs.size(); ++job) {
      const auto& [p, alpha, beta] = list.jobs[job];
      times_.add(p);
      rates_.add(alpha);
      rates_.add(beta);
      for (const Date date : kDates) times_.add(own_date(job, date).value_or(Decimal{}));
    }
    if (h) {
      common_due_ = whole(times_, {capped(floor_of_product(*h, total_time())) / machines});
    } else if (due) {
      common_due_ = whole(times_, *due);
    }
    origin_ = std::max<Time>(-common_due_, 0);
    for (std::size_t job = 0; job < list.dates[kDue].size(); ++job)
      origin_ = std::max(origin_, -whole(times_, own_date(job, kDue).value_or(Decimal{})));
  }

  [[nodiscard]] Instance instance() const {
    Instance instance{problem(),      list_.names,    list_.source,   times_.places,
                      rates_.places,  times_.divisor, rates_.divisor, origin_,
                      list_.timeline, list_.reading,  list_.notes};
    if (replaces_dates_) note_replaced_dates(instance);
    if (h_ && !list_.reading.empty()) note_rounded_due_date(instance);
    if (origin_ > 0)
      instance.notes.warn(
          "some work is overdue at time 0, and its cost counts the time before that too");
    if (times_.divisor > 1 || rates_.divisor > 1)
      instance.notes.note(
          "the units give repeating decimals, which are exact in the search and rounded in the "
          "output");
    return instance;
  }

 private:
  void note_replaced_dates(Instance& instance) const {
    const std::string due = instance.time(common_due_).text();
    if (!list_.dates[kDue].empty() || !list_.dates[kDueFrom].empty() ||
        !list_.due_date_fault.empty()) {
      instance.notes.note(fmt::format("the due date {} replaces every job's own date", due));
    } else if (list_.due_date && list_.due_date->text() != due) {
      instance.notes.note(
          fmt::format("the due date {} replaces the file's {}", due, list_.due_date->text()));
    }
  }

  void note_rounded_due_date(Instance& instance) const {
    const std::optional<Decimal> all = product(*h_, total_time());
    const std::optional<Decimal> exact = all ? product(*all, Decimal::fraction(1, machines_)) : all;
    const Decimal due = instance.time(common_due_);
    if (!exact || compare(*exact, due) == 0) return;
    instance.notes.add(
        {fmt::format(
             "h gives the due date {}, which is rounded down to {}; --due-date gives any other",
             exact->text(), due.text()),
         due.value() < 0.95 * exact->value()});
  }

  [[nodiscard]] std::variant<Problem, DatedProblem> problem() const {
    std::vector<DatedJob> jobs;
    jobs.reserve(list_.jobs.size());
    for (std::size_t job = 0; job < list_.jobs.size(); ++job) jobs.push_back(scaled_job(job));
    if (std::optional<Problem> common = dated::as_common_due_date(jobs, machines_))
      return *std::move(common);
    return DatedProblem(std::move(jobs), machines_);
  }

  [[nodiscard]] DatedJob scaled_job(std::size_t job) const {
    const auto date_or = [&](Date date, Time otherwise) {
      const std::optional<Decimal> own = own_date(job, date);
      return own ? whole(times_, *own) : otherwise;
    };
    const auto& [p, alpha, beta] = list_.jobs[job];
    const Time due = date_or(kDue, common_due_);
    return {whole(times_, p),
            whole(rates_, alpha),
            whole(rates_, beta),
            origin_ + due,
            std::max<Time>(origin_ + date_or(kDueFrom, due), 0),
            origin_ + std::max<Time>(date_or(kRelease, 0), 0)};
  }

  [[nodiscard]] std::optional<Decimal> own_date(std::size_t job, Date date) const {
    return replaces_dates_ && date != kRelease ? std::nullopt : list_.date(job, date);
  }
  [[nodiscard]] Decimal total_time() const {
    Time total = 0;
    for (const auto& fields : list_.jobs)
      total += std::min(whole(times_, fields[kP]), kCostLimit - total);
    return {total, times_.places, times_.divisor};
  }

  const JobList& list_;
  std::optional<Decimal> h_;
  std::uint32_t machines_;
  bool replaces_dates_;
  Grain times_;
  Grain rates_;
  Time common_due_ = 0;
  Time origin_ = 0;
};

/// The list as it is, if it fits the limits.
std::optional<Instance> exact_instance(const JobList& list, const std::optional<Decimal>& h,
                                       const std::optional<Decimal>& due_date,
                                       std::uint32_t machines) try {
  return Scaler(list, h, due_date, machines, 0).instance();
} catch (const InputError&) {
  return std::nullopt;
}

Instance rounded_instance(const JobList& given, const std::optional<Decimal>& h,
                          std::optional<Decimal> due_date, std::uint32_t machines,
                          int least_time_places) {
  // Version 1.0.0 took such numbers as they stand where they fit, and its results must not change.
  std::optional<Instance> exact = exact_instance(given, h, due_date, machines);
  if (exact && ((exact->dated() == nullptr && !given.is_computed) || !Rounding::has_noise(given))) {
    return least_time_places <= exact->time_places
               ? *std::move(exact)
               : Scaler(given, h, due_date, machines, least_time_places).instance();
  }
  JobList list = given;
  Rounding rounding(list, due_date);
  rounding.drop_noise();
  if (!exact_instance(list, h, due_date, machines)) rounding.fit_limit(h);
  rounding.finish();
  return Scaler(list, h, due_date, machines, least_time_places).instance();
}

void require_dates_in_range(const Instance& instance) {
  if (!instance.timeline.has_dates()) return;
  const Time horizon = dated::horizon(instance.dated() != nullptr
                                          ? *instance.dated()
                                          : dated::as_dated(std::get<Problem>(instance.problem)));
  if (instance.timeline.end_at(instance.instant(horizon)) == kLastMoment)
    throw InputError("the plan may run past the year 9999; is the durations' unit right?");
}

}  // namespace

Instance make_instance(const JobList& list, const std::optional<Decimal>& h,
                       const std::optional<Decimal>& due_date, std::uint32_t machines,
                       int least_time_places) {
  if (!h && !due_date) {
    if (!list.due_date_fault.empty()) throw InputError(list.due_date_fault);
    if (!list.due_date && list.dates[kDue].empty()) {
      throw InputError(fmt::format(
          "{}: there is no due date; give due_date or h (with solve, --due-date or --h), or name "
          "the column of due dates with --columns{}",
          list.source, list.reading.empty() ? "" : ". It has read " + list.reading));
    }
  }
  try {
    Instance instance = rounded_instance(list, h, due_date, machines, least_time_places);
    require_dates_in_range(instance);
    return instance;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", list.source, error.what()));
  }
}

}  // namespace mega
