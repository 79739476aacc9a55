#include "io/input/scaling/rounding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/input/scaling/grain.hpp"
#include "io/text/strings.hpp"

namespace mega {
namespace {

/// A grain that can be made coarser.
struct Extent : Grain {
  /// In the units that make them all whole.
  [[nodiscard]] double whole(double value) const {
    return value * std::pow(10.0, places) * static_cast<double>(divisor);
  }
  /// Repeating decimals first become finite ones that are no finer.
  void drop_a_digit() {
    places += divisor > 1 ? static_cast<int>(std::log10(divisor)) : -1;
    divisor = 1;
    is_rounded = true;
  }
  [[nodiscard]] bool has_decimals() const { return places > 0 || divisor > 1; }

  bool is_rounded = false;
};

}  // namespace

/// change(value, kind) gives each number's new value.
template <class Change>
void Rounding::change_all(Change change) {
  const auto apply = [&](Decimal& value, Kind kind, const char* name,
                         std::optional<std::size_t> job) {
    const Decimal changed = change(value, kind);
    if (changed == value) return;
    const double by = std::abs(difference(changed, value).value().value());
    largest_share_ = std::max(largest_share_, by / std::abs(value.value()));
    if (by > largest_change_) {
      largest_change_ = by;
      largest_example_ = fmt::format(
          "{}{} {} becomes {}", job ? fmt::format("job {}'s ", printable(list_.names(*job))) : "",
          name, value.text(), changed.text());
    }
    value = changed;
  };
  for (std::size_t job = 0; job < list_.jobs.size(); ++job) {
    for (const Field field : {kP, kAlpha, kBeta})
      apply(list_.jobs[job][field], field == kP ? kDuration : kRate, kFieldNames[field], job);
    for (const Date date : kDates) {
      if (list_.date(job, date)) apply(*list_.dates[date][job], kDate, kDateNames[date], job);
    }
  }
  PlantList::for_each_number(
      list_.plant,
      [&](Decimal& time, const char* name, std::optional<std::size_t> job) {
        apply(time, job ? kDuration : kDate, name, job);
      },
      [&](Decimal& cost) { apply(cost, kCost, "a set-up cost", std::nullopt); });
  for (std::optional<Decimal>* const due : {&list_.due_date, &due_date_}) {
    if (*due) apply(**due, kDate, "the due date", std::nullopt);
  }
}

bool Rounding::has_noise(const JobList& list) {
  const auto is_noisy = [](const std::optional<Decimal>& value) {
    return value && value->without_noise() != *value;
  };
  const auto any_noisy = [&](const auto& values) { return std::ranges::any_of(values, is_noisy); };
  bool in_plant = false;
  const auto note = [&](const Decimal& value, auto... /*whose*/) { in_plant |= is_noisy(value); };
  PlantList::for_each_number(list.plant, note, note);
  return in_plant || std::ranges::any_of(list.jobs, any_noisy) ||
         std::ranges::any_of(list.dates, any_noisy) || is_noisy(list.due_date);
}

void Rounding::drop_noise() {
  change_all([](const Decimal& value, Kind /*kind*/) { return value.without_noise(); });
}

void Rounding::fit_limit(const std::optional<Decimal>& h) {
  Extent times;
  Extent rates;
  double work = 0;
  double all_rates = 0;
  double earliest = 0;
  double latest = 0;
  const auto add_date = [&](const std::optional<Decimal>& date) {
    if (!date) return;
    times.add(*date);
    earliest = std::min(earliest, date->value());
    latest = std::max(latest, date->value());
  };
  for (std::size_t job = 0; job < list_.jobs.size(); ++job) {
    const auto& [p, alpha, beta] = list_.jobs[job];
    times.add(p);
    rates.add(alpha);
    rates.add(beta);
    work += p.value();
    all_rates += std::max(alpha.value(), beta.value());
    for (const Date date : kDates)
      add_date(!is_due_date(date) || !(h || due_date_) ? list_.date(job, date) : std::nullopt);
  }
  add_date(h || due_date_ ? due_date_ : list_.due_date);
  // A plant's worst case has its longest duration and its longest set-up for every job.
  const auto n = static_cast<double>(list_.jobs.size());
  Grain costs;
  double longest = 0;
  double dearest = 0;
  PlantList::for_each_number(
      list_.plant,
      [&](const Decimal& time, auto... /*whose*/) {
        times.add(time);
        longest = std::max(longest, time.value());
      },
      [&](const Decimal& cost) {
        costs.add(cost);
        dearest = std::max(dearest, cost.value());
      });
  rates.places = std::max(rates.places, costs.places - times.places);
  work += (2 * n + 1) * longest;
  const bool has_limits = !list_.dates[kLatestEnd].empty() || !list_.plant.durations.empty() ||
                          !list_.plant.holds.empty() || !list_.plant.down_times.empty();
  const double horizon = work + std::max(latest, h ? h->value() * work : 0) - earliest;

  // Rounding up adds at most one to each job's numbers.
  const auto too_large = [&] {
    const double time = times.whole(horizon) + (longest > 0 ? 2 : 1) * n + 2;
    const double cost = time * (rates.whole(all_rates) + n) + n * times.whole(rates.whole(dearest));
    return (has_limits ? std::max(cost, 2 * n * time) * 2 : cost) >
           0.9999 * static_cast<double>(kCostLimit);
  };
  while (too_large() && (times.has_decimals() || rates.has_decimals())) {
    const bool times_are_finer = times.whole(work) > rates.whole(all_rates);
    (times.has_decimals() && (times_are_finer || !rates.has_decimals()) ? times : rates)
        .drop_a_digit();
  }
  if (too_large()) return;  // The problem then refuses the numbers as they were given.

  change_all([&](const Decimal& value, Kind kind) {
    if (kind == kCost) return value.rounded(times.places + rates.places);
    const Extent& extent = kind == kRate ? rates : times;
    const Decimal near = extent.is_rounded ? value.rounded(extent.places) : value;
    return kind == kDuration && near.digits == 0 ? Decimal{1, extent.places} : near;
  });
  for (const auto& [extent, name] : {std::pair{times, "times"}, {rates, "rates"}}) {
    if (extent.is_rounded)
      decimals_kept_ += fmt::format(", {} to {} decimals", name, extent.places);
  }
}

Notes Rounding::notes() const {
  constexpr double kNoticeable = 1e-3;
  Notes notes;
  if (largest_example_.empty()) return notes;
  notes.add({fmt::format("numbers are rounded{}{}, by at most {:.2g}: {}",
                         decimals_kept_.empty() ? "" : " to fit the limits", decimals_kept_,
                         largest_change_, largest_example_),
             largest_share_ > kNoticeable});
  return notes;
}

}  // namespace mega
