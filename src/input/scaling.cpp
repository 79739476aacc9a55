#include "input/scaling.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "dated/rules.hpp"
#include "mega/errors.hpp"
#include "text/strings.hpp"

namespace mega {
namespace {

/// Too large a number becomes the cost limit, so that the problem refuses it with its explanation.
std::int64_t capped(std::optional<std::int64_t> value) {
  return std::min(value.value_or(kCostLimit), kCostLimit);
}

std::string finest_number(const JobList& list) {
  std::string words;
  int most = 0;
  for (std::size_t job = 0; job < list.jobs.size(); ++job) {
    const auto note = [&](const char* name, const Decimal& value) {
      if (value.places <= most) return;
      most = value.places;
      words = fmt::format(" (decimals are scaled to whole numbers first, and job {} has {} = {})",
                          printable(list.names(job)), name, value.text());
    };
    for (const Field field : {kP, kAlpha, kBeta}) note(kFieldNames[field], list.jobs[job][field]);
    for (const Date date : kDates) note(kDateNames[date], list.date(job, date).value_or(Decimal{}));
  }
  return words;
}

class Scaler {
 public:
  Scaler(const JobList& list, const std::optional<Decimal>& h,
         const std::optional<Decimal>& due_date, std::uint32_t machines, int least_time_places)
      : list_(list),
        machines_(machines),
        replaces_dates_(h || due_date),
        time_places_(least_time_places) {
    const std::optional<Decimal> due = due_date ? due_date : list.due_date;
    if (due && !h) time_places_ = std::max(time_places_, due->places);
    for (std::size_t job = 0; job < list.jobs.size(); ++job) {
      const auto& fields = list.jobs[job];
      time_places_ = std::max(time_places_, fields[kP].places);
      rate_places_ = std::max({rate_places_, fields[kAlpha].places, fields[kBeta].places});
      for (const Date date : kDates)
        time_places_ = std::max(time_places_, own_date(job, date).value_or(Decimal{}).places);
    }
    if (h) {
      common_due_ = scaled_time(
          Decimal{capped(floor_of_product(*h, {total_time(), time_places_})) / machines});
    } else if (due) {
      common_due_ = scaled_time(*due);
    }
  }

  [[nodiscard]] Instance instance() const {
    Instance instance{problem(),    list_.names,  list_.source,
                      time_places_, rate_places_, list_.notes};
    if (!replaces_dates_) return instance;
    const std::string due = instance.time(common_due_.value_or(0)).text();
    if (!list_.dates[kDue].empty() || !list_.dates[kDueFrom].empty() ||
        !list_.due_date_fault.empty()) {
      instance.notes.push_back(fmt::format("the due date {} replaces every job's own date", due));
    } else if (list_.due_date && list_.due_date->text() != due) {
      instance.notes.push_back(
          fmt::format("the due date {} replaces the file's {}", due, list_.due_date->text()));
    }
    return instance;
  }

 private:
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
      return own ? scaled_time(*own) : otherwise;
    };
    const auto& fields = list_.jobs[job];
    const Time due = date_or(kDue, common_due_.value_or(0));
    return {scaled_time(fields[kP]),
            capped(fields[kAlpha].scaled(rate_places_)),
            capped(fields[kBeta].scaled(rate_places_)),
            due,
            date_or(kDueFrom, due),
            date_or(kRelease, 0)};
  }

  [[nodiscard]] std::optional<Decimal> own_date(std::size_t job, Date date) const {
    return replaces_dates_ && date != kRelease ? std::nullopt : list_.date(job, date);
  }
  [[nodiscard]] Time scaled_time(const Decimal& time) const {
    return capped(time.scaled(time_places_));
  }
  [[nodiscard]] Time total_time() const {
    Time total = 0;
    for (const auto& fields : list_.jobs)
      total += std::min(scaled_time(fields[kP]), kCostLimit - total);
    return total;
  }

  const JobList& list_;
  std::uint32_t machines_;
  bool replaces_dates_;
  int time_places_;
  int rate_places_ = 0;
  std::optional<Time> common_due_;
};

}  // namespace

Instance make_instance(const JobList& list, const std::optional<Decimal>& h,
                       const std::optional<Decimal>& due_date, std::uint32_t machines,
                       int least_time_places) {
  if (!h && !due_date) {
    if (!list.due_date_fault.empty()) throw InputError(list.due_date_fault);
    if (!list.due_date && list.dates[kDue].empty()) {
      throw InputError(fmt::format(
          "{}: there is no due date; give due_date or h (with solve, --due-date or --h)",
          list.source));
    }
  }
  try {
    return Scaler(list, h, due_date, machines, least_time_places).instance();
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}{}", list.source, error.what(), finest_number(list)));
  }
}

}  // namespace mega
