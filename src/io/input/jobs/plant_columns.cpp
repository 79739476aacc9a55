#include "io/input/jobs/plant_columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input/jobs/changeovers.hpp"
#include "io/input/jobs/side_values.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

class PlantBuilder {
 public:
  PlantBuilder(const PlantColumns& given, const ReadOptions& options, JobList& list)
      : given_(given),
        options_(options),
        list_(list),
        plant_(list.plant),
        machines_(machine_names()) {}

  void build() {
    const std::size_t count = machines_.all().size();
    if (count > kMaxMachines || count * given_.jobs.size() > kMostDurations)
      given_.places.fail(
          fmt::format("{} machines are more than the limit of {}, or of {} durations", count,
                      kMaxMachines, kMostDurations));
    for (const std::string& name : machines_.all()) plant_.machines.push_back({name});
    speeds_.assign(count, {1});
    if (count > 0) list_.machines = static_cast<std::uint32_t>(count);
    for (const SideTable& table : options_.tables.all) {
      if (table.kind == SideTable::kMachines) read_machines(table);
    }
    join_down_times();
    adds_setups_ = !build_changeovers(given_, machines_, options_, list_);
    std::vector<bool> is_over(given_.jobs.size());
    for (std::size_t job = 0; job < given_.jobs.size(); ++job) {
      set_durations(job);
      is_over[job] = !hold(job);
    }
    describe();
    list_.erase_jobs(is_over);
    if (list_.jobs.empty()) given_.places.fail("all jobs are over before the plan starts");
  }

 private:
  /// From their own table, or else from the columns of durations, or else from the jobs' cells.
  std::vector<std::string> machine_names() {
    std::vector<std::string> names = options_.tables.machine_names();
    if (names.empty()) names = given_.machines_with_column;
    if (!names.empty()) return names;
    const MachineNames none({});
    for (const PlantColumns::Job& job : given_.jobs)
      std::ranges::move(none.in_cell(job.machines.text), std::back_inserter(names));
    plant_.may_have_more = true;
    names = sorted_machines(std::move(names));
    const auto is_small_number = [](const std::string& name) {
      return name.size() <= 2 && name[0] != '0' && std::ranges::all_of(name, is_digit);
    };
    if (!names.empty() && std::ranges::all_of(names, is_small_number))
      return std::vector<std::string>(std::stoul(names.back()));
    return names;
  }

  void read_machines(const SideTable& table) {
    SideValues values(table, options_, [&](std::size_t column) {
      constexpr std::array kRoles{Role::kUnknown, Role::kQuantity, Role::kRelease, Role::kRelease,
                                  Role::kDue};
      return table.parts[column] < kRoles.size() ? kRoles.at(table.parts[column]) : Role::kUnknown;
    });
    for (Row row : table.rows) {
      const Cell name = table.cell(row, SideTable::kMachine);
      if (!is_filled(name)) table.places.fail(name.offset, "the machine's name is missing");
      const std::uint32_t m = machines_.find(name.text).value();
      const std::optional<std::size_t> speed_column = table.column(SideTable::kSpeed);
      const bool is_percent =
          speed_column && (row[*speed_column].text.ends_with('%') ||
                           table.header[*speed_column].text.find('%') != std::string::npos);
      if (is_percent && row[*speed_column].text.ends_with('%')) row[*speed_column].text.pop_back();
      if (const std::optional<Decimal> speed = values(row, speed_column, "the speed")) {
        // A sheet stores 120% as 1.2.
        set_speed(table, row[*speed_column], m,
                  is_percent && speed->value() > 5 ? product(*speed, {1, 2}).value() : *speed);
      }
      const std::optional<Decimal> free =
          values(row, table.column(SideTable::kAvailableFrom), "available from");
      if (free && compare(*free, plant_.machines[m].available_from) > 0)
        plant_.machines[m].available_from = *free;
      const std::optional<Decimal> from =
          values(row, table.column(SideTable::kDownFrom), "down from");
      const std::optional<Decimal> until =
          values(row, table.column(SideTable::kDownUntil), "down until");
      if (from.has_value() != until.has_value() || (from && compare(*from, *until) > 0))
        table.places.fail(name.offset, "a down time needs a start, and an end after that");
      if (from) plant_.down_times.push_back({m, *from, *until});
    }
    values.add_notes(list_.notes);
    table.warn_of_unread_columns(list_.notes);
  }

  void set_speed(const SideTable& table, const Cell& cell, std::uint32_t machine,
                 const Decimal& speed) {
    constexpr double kFastest = 20;
    if (table.headings[table.column(SideTable::kSpeed).value()].per_time || speed.digits == 0 ||
        speed.value() > kFastest)
      table.places.fail(
          cell.offset, fmt::format("a speed is above 0 and at most {}, where 2 halves the "
                                   "durations; give pieces in an hour for each job or item instead",
                                   kFastest));
    if (speeds_[machine] != Decimal{1} && speeds_[machine] != speed)
      table.places.fail(cell.offset, "an earlier row gives this machine another speed");
    speeds_[machine] = speed;
  }

  /// Those that overlap become one, and none is before its machine is available.
  void join_down_times() {
    std::vector<PlantList::DownTime> given = std::exchange(plant_.down_times, {});
    std::ranges::stable_sort(given, [](const auto& a, const auto& b) {
      return a.machine != b.machine ? a.machine < b.machine : compare(a.from, b.from) < 0;
    });
    for (PlantList::DownTime down : given) {
      const Decimal& free = plant_.machines[down.machine].available_from;
      if (compare(down.from, free) < 0) down.from = free;
      if (compare(down.until, down.from) <= 0) continue;
      PlantList::DownTime* const last =
          plant_.down_times.empty() ? nullptr : &plant_.down_times.back();
      if (last == nullptr || last->machine != down.machine || compare(last->until, down.from) < 0) {
        plant_.down_times.push_back(down);
      } else if (compare(last->until, down.until) < 0) {
        last->until = down.until;
      }
    }
  }

  [[nodiscard]] std::uint32_t machine_called(const std::string& name, std::size_t offset) const {
    if (const std::optional<std::uint32_t> machine = machines_.find(name)) return *machine;
    Mentions known(Mentions::kAll);
    for (const std::string& one : machines_.all()) known.add([&] { return cited(one); });
    given_.places.fail(offset, fmt::format("there is no machine {}; the machines are {}",
                                           cited(name), known.text()));
  }

  void set_durations(std::size_t job) {
    const PlantColumns::Job& row = given_.jobs[job];
    const std::vector<std::string> named = machines_.in_cell(row.machines.text);
    const Decimal setup = adds_setups_ && row.state != JobState::kRunning ? row.setup : Decimal{};
    const auto with_setup = [&](const Decimal& p) {
      const std::optional<Decimal> total = sum(p, setup);
      if (!total)
        given_.places.fail(row.machines.offset, "with its set-up, this duration is too large");
      return *total;
    };
    const Decimal p = std::exchange(list_.jobs[job][kP], with_setup(list_.jobs[job][kP]));
    const bool has_speeds =
        std::ranges::any_of(speeds_, [](const Decimal& speed) { return speed != Decimal{1}; });
    if (named.empty() && row.by_machine.empty() && !has_speeds) return;

    PlantList::Durations all(speeds_.size());
    for (std::size_t m = 0; m < all.size() && row.by_machine.empty(); ++m)
      all[m] = duration_from_quotient(p, speeds_[m], list_.timeline.unit, list_.notes);
    for (std::size_t k = 0; k < row.by_machine.size(); ++k)
      all[machine_called(given_.machines_with_column[k], row.machines.offset)] = row.by_machine[k];
    PlantList::Durations allowed = named.empty() ? all : PlantList::Durations(all.size());
    for (const std::string& name : named) {
      const std::uint32_t m = machine_called(name, row.machines.offset);
      allowed[m] = all[m];
    }
    if (std::ranges::none_of(allowed, &std::optional<Decimal>::has_value))
      given_.places.fail(row.machines.offset,
                         "the job has no duration on any machine that may run it");
    for (std::optional<Decimal>& one : allowed) one = one ? std::optional(with_setup(*one)) : one;
    list_.set_durations(job, std::move(allowed));
  }

  /// Returns false if it has ended by its start and its duration.
  bool hold(std::size_t job) {
    const PlantColumns::Job& row = given_.jobs[job];
    const auto name = [&] { return cited(list_.names(job)); };
    if (row.state == JobState::kFixed && !row.start) without_start_.add(name);
    if (row.state != JobState::kRunning && !row.start) return true;
    PlantList::Durations durations =
        plant_.durations.empty() ? PlantList::Durations{} : plant_.durations[job];
    Decimal p = list_.jobs[job][kP];
    if (std::ranges::any_of(durations,
                            [&](const auto& one) { return one && compare(*one, p) != 0; }))
      given_.places.fail(row.machines.offset,
                         fmt::format("job {} is running or fixed, and its duration depends on the "
                                     "machine; say which it is on",
                                     name()));

    const Decimal start = row.start.value_or(Decimal{});
    if (start.digits >= 0 && row.state != JobState::kRunning) {
      list_.hold(job, PlantList::Hold::kFixed, start);
      fixed_.add(name);
      return true;
    }
    if (start.digits < 0 && !row.is_rest) p = sum(p, start).value_or(p);
    if (p.digits <= 0) {
      over_.add(name);
      return false;
    }
    list_.jobs[job][kP] = p;
    for (std::optional<Decimal>& one : durations) one = one ? std::optional(p) : one;
    if (!durations.empty()) list_.set_durations(job, std::move(durations));
    list_.hold(job, PlantList::Hold::kRunning, {});
    running_.add([&] { return fmt::format("{} for {} more", name(), p.rounded(2).text()); });
    return true;
  }

  void describe() {
    Notes& notes = list_.notes;
    if (adds_setups_ &&
        std::ranges::any_of(given_.jobs, [](const auto& job) { return job.setup.digits > 0; }))
      notes.note(kSetupsAreAdded);
    if (!given_.machines_with_column.empty() &&
        std::ranges::count(speeds_, Decimal{1}) < std::ssize(speeds_))
      notes.warn(
          "the machines' speeds do not change the durations that are given for each machine");
    if (plant_.may_have_more && !plant_.machines.empty())
      notes.note(fmt::format(
          "the jobs name {} machines; --machines adds more for those that may run on any",
          plant_.machines.size()));
    if (running_)
      notes.note("these jobs are running at time 0, and need no set-up: " + running_.text());
    if (fixed_) notes.note("these jobs are fixed at their starts: " + fixed_.text());
    if (over_)
      notes.warn("by their starts these jobs have ended, and they are left out: " + over_.text());
    if (without_start_)
      notes.warn("these jobs are marked as fixed, and may still move, since they have no start: " +
                 without_start_.text());
  }

  const PlantColumns& given_;
  const ReadOptions& options_;
  JobList& list_;
  PlantList& plant_;
  MachineNames machines_;
  std::vector<Decimal> speeds_;
  bool adds_setups_ = true;
  Mentions running_;
  Mentions fixed_;
  Mentions over_;
  Mentions without_start_;
};

}  // namespace

void build_plant(const PlantColumns& given, const ReadOptions& options, JobList& list) {
  ReadOptions settled = options;
  settled.timeline = list.timeline;
  PlantBuilder(given, settled, list).build();
}

Decimal duration_from_quotient(const Decimal& a, const Decimal& b, std::optional<Unit> unit,
                               Notes& notes) {
  if (b == Decimal{1}) return a;
  const int places = unit == Unit::kSecond ? 0 : unit == Unit::kMinute ? 1 : 3;
  constexpr std::int64_t kSmall = 1'000'000;
  if (b.digits < kSmall && b.places <= 6 && b.divisor == 1) {
    const Decimal inverse = Decimal::fraction(Decimal{1}.scaled(b.places).value(), b.digits);
    const std::optional<Decimal> exact = product(a, inverse);
    // Other divisors would multiply, from job to job, into a unit too fine to plan in.
    if (exact && (exact->divisor == 1 || exact->divisor == 3) &&
        exact->places <= std::max(places + 1, a.places))
      return *exact;
  }
  const std::optional<Decimal> near =
      Decimal::parse_nearest(fmt::format("{:.{}f}", a.value() / b.value(), places));
  if (!near) throw InputError("a duration that follows from a speed is too large");
  notes.note(fmt::format("durations that follow from a speed or a share are rounded to {} decimals",
                         places));
  return near->digits > 0 || a.digits == 0 ? *near : Decimal{1, places};
}

}  // namespace mega
