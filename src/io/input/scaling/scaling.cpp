#include "io/input/scaling/scaling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/input/scaling/fixed_jobs.hpp"
#include "io/input/scaling/grain.hpp"
#include "io/input/scaling/rounding.hpp"
#include "io/text/strings.hpp"
#include "mega/errors.hpp"
#include "model/support.hpp"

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
    Grain costs;
    PlantList::for_each_number(
        list.plant, [&](const Decimal& time, auto... /*whose*/) { times_.add(time); },
        [&](const Decimal& cost) { costs.add(cost); });
    rates_.places = std::max(rates_.places, costs.places - times_.places);
    if (h) {
      common_due_ = whole(times_, {capped(floor_of_product(*h, total_time())) / machines});
    } else if (due) {
      common_due_ = whole(times_, *due);
    }
    origin_ = std::max<Time>(-common_due_, 0);
    for (std::size_t job = 0; job < list.dates[kDue].size(); ++job)
      origin_ = std::max(origin_, -whole(times_, own_date(job, kDue).value_or(Decimal{})));
    is_overdue_ = origin_ > 0;
    const auto has_last_job = [](const PlantList::Machine& machine) {
      return machine.last_family.has_value();
    };
    if (std::ranges::any_of(list.plant.machines, has_last_job))
      origin_ = std::max<Time>(origin_, 1);
  }

  [[nodiscard]] Instance instance() const {
    Instance instance{problem(),      list_.names,    list_.source,   times_.places,
                      rates_.places,  times_.divisor, rates_.divisor, origin_,
                      list_.timeline, list_.reading,  list_.notes};
    for (const PlantList::Machine& machine : list_.plant.machines)
      instance.machine_names.push_back(machine.name);
    if (std::ranges::all_of(instance.machine_names, &std::string::empty))
      instance.machine_names.clear();
    instance.own_columns = list_.own_columns;
    instance.previous = list_.previous;
    for (std::size_t job = 0; job < list_.jobs.size() && !list_.dates[kDue].empty(); ++job)
      instance.undated.push_back(is_undated(job));
    name_fixed_jobs(instance);
    if (replaces_dates_) note_replaced_dates(instance);
    if (h_ && !list_.reading.empty()) note_rounded_due_date(instance);
    if (is_overdue_)
      instance.notes.warn(
          "some work is overdue at time 0, and its cost counts the time before that too");
    if (times_.divisor > 1 || rates_.divisor > 1)
      instance.notes.note(
          "the units give repeating decimals, which are exact in the search and rounded in the "
          "output");
    return instance;
  }

 private:
  void name_fixed_jobs(Instance& instance) const {
    const std::size_t n = list_.jobs.size();
    instance.down_times = list_.plant.down_times.size();
    instance.added_jobs = instance.size() - n;
    if (instance.added_jobs == 0) return;
    std::vector<std::string>& ids = instance.names.ids;
    while (ids.size() < n) ids.push_back(std::to_string(ids.size() + 1));
    for (const Assignment& one : instance.added_assignments()) {
      const std::string machine = instance.machine_label(one.machine);
      ids.push_back(
          one.job < n + instance.down_times
              ? fmt::format("down time of {} from {}", machine, instance.start_text(one.start))
              : "last job of " + machine);
    }
  }

  void add_fixed_jobs(FixedJobs fixed) const {
    const PlantList& plant = list_.plant;
    for (JobIndex job = 0; job < plant.holds.size(); ++job) {
      if (plant.holds[job] != PlantList::Hold::kFree)
        fixed.hold(job, plant.holds[job] == PlantList::Hold::kRunning);
    }
    for (const auto& [machine, from, until] : plant.down_times)
      fixed.add_down_time(machine, origin_ + whole(times_, from), origin_ + whole(times_, until));
    for (std::uint32_t m = 0; m < plant.machines.size(); ++m) {
      if (const std::optional<std::uint32_t> family = plant.machines[m].last_family)
        fixed.add_last_job(m, *family);
    }
  }

  [[nodiscard]] bool is_undated(std::size_t job) const {
    return !replaces_dates_ && !list_.due_date && !list_.date(job, kDue);
  }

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

  [[nodiscard]] std::variant<Problem, GeneralProblem> problem() const {
    std::vector<GeneralJob> jobs;
    jobs.reserve(list_.jobs.size());
    for (std::size_t job = 0; job < list_.jobs.size(); ++job) jobs.push_back(scaled_job(job));
    std::vector<Machine> machines = scaled_machines();
    std::vector<SetupTable> tables = scaled_tables();
    add_fixed_jobs({jobs, machines, tables});
    // The paper's problem has a wider limit on its numbers, so it cannot go through the general
    // one.
    if (list_.plant.tables.empty() && machines.size() == 1 && machines[0].available_from == 0) {
      if (std::optional<Problem> common = as_common_due_date(jobs)) return *std::move(common);
    }
    GeneralProblem general(std::move(jobs), std::move(machines), std::move(tables));
    if (std::optional<Problem> common = as_common_due_date(general)) return *std::move(common);
    return general;
  }

  [[nodiscard]] std::vector<Machine> scaled_machines() const {
    const PlantList& plant = list_.plant;
    std::vector<Machine> machines(machines_);
    for (std::uint32_t m = 0; m < machines_; ++m) {
      Machine& machine = machines[m];
      if (!plant.machines.empty()) {
        machine.setups = plant.machines[m].setups;
        machine.available_from = whole(times_, plant.machines[m].available_from);
      }
      // Without set-ups, the release times keep the jobs from starting before the user's time 0.
      if (machine.available_from > 0 || !plant.tables.empty()) machine.available_from += origin_;
      for (std::size_t job = 0; job < plant.durations.size(); ++job) {
        const std::optional<Decimal> p = list_.duration(job, m);
        machine.p.push_back(p ? whole(times_, *p) : kBarred);
      }
    }
    return machines;
  }

  [[nodiscard]] std::vector<SetupTable> scaled_tables() const {
    const auto all_whole = [](const Grain& grain, const std::vector<Decimal>& values) {
      std::vector<std::int64_t> numbers;
      numbers.reserve(values.size());
      for (const Decimal& value : values) numbers.push_back(whole(grain, value));
      return numbers;
    };
    const Grain costs{times_.places + rates_.places, times_.divisor * rates_.divisor};
    const std::uint32_t families = list_.plant.families;
    std::vector<SetupTable> tables;
    for (const PlantList::Table& table : list_.plant.tables) {
      tables.push_back({families, all_whole(times_, table.time), all_whole(costs, table.cost),
                        all_whole(times_, table.first)});
      tables.back().time.resize(std::size_t{families} * families);
    }
    return tables;
  }

  [[nodiscard]] GeneralJob scaled_job(std::size_t job) const {
    const auto date_or = [&](Date date, Time otherwise) {
      const std::optional<Decimal> own = own_date(job, date);
      return own ? whole(times_, *own) : otherwise;
    };
    const auto& [p, alpha, beta] = list_.jobs[job];
    const Time due = date_or(kDue, common_due_);
    return {whole(times_, p),
            is_undated(job) ? 0 : whole(rates_, alpha),
            is_undated(job) ? 0 : whole(rates_, beta),
            origin_ + due,
            std::max<Time>(origin_ + date_or(kDueFrom, due), 0),
            origin_ + std::max<Time>(date_or(kRelease, 0), 0),
            own_date(job, kLatestEnd) ? std::max<Time>(origin_ + date_or(kLatestEnd, 0), 0)
                                      : kNoLatestEnd,
            list_.plant.family.empty() ? 0 : list_.plant.family[job]};
  }

  [[nodiscard]] std::optional<Decimal> own_date(std::size_t job, Date date) const {
    return replaces_dates_ && is_due_date(date) ? std::nullopt : list_.date(job, date);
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
  bool is_overdue_ = false;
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
  const auto fine_enough = [&](const std::optional<Instance>& exact) {
    return exact && least_time_places <= exact->time_places;
  };
  // Version 1.0.0 took the noise of a file's numbers as it stands where it fits, and its results
  // must not change.
  const bool has_noise = Rounding::has_noise(given);
  std::optional<Instance> exact;
  if (!has_noise || !given.is_computed) exact = exact_instance(given, h, due_date, machines);
  if (exact && (!has_noise || exact->general() == nullptr)) {
    return fine_enough(exact) ? *std::move(exact)
                              : Scaler(given, h, due_date, machines, least_time_places).instance();
  }
  JobList list = given;
  Rounding rounding(list, due_date);
  if (has_noise) {
    rounding.drop_noise();
    exact = exact_instance(list, h, due_date, machines);
  }
  if (!exact) rounding.fit_limit(h);
  if (!fine_enough(exact))
    exact = Scaler(list, h, due_date, machines, least_time_places).instance();
  exact->notes.add_all(rounding.notes());
  return *std::move(exact);
}

void require_dates_in_range(const Instance& instance) {
  if (!instance.timeline.has_dates()) return;
  const Problem* const common = std::get_if<Problem>(&instance.problem);
  const Time horizon =
      common != nullptr ? common->due_date() + common->total_time() : instance.general()->horizon();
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
