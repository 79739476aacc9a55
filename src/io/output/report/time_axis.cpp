#include "io/output/report/time_axis.hpp"

#include <fmt/core.h>

namespace mega {
namespace {

using Marks = std::vector<std::pair<double, std::string>>;

/// At the multiples of `step` on the clock. One in a pause moves to where work starts again.
Marks marks_every(Moment step, const Timeline& timeline, Moment first, Moment last) {
  constexpr Moment kMonday = 4 * kDaySeconds;
  Marks marks;
  for (Moment at = first - ((first - kMonday) % step + step) % step; at <= last; at += step) {
    const Moment start = timeline.calendar.start_at(timeline.calendar.working_time(at));
    const double time = timeline.time_of(start).value();
    if (start < first || start > last || (!marks.empty() && marks.back().first == time)) continue;
    const std::string full = moment_text(start);
    const std::size_t space = full.find(' ');
    marks.emplace_back(time, step > kWeekSeconds   ? full.substr(0, space)
                             : step >= kDaySeconds ? day_text(start)
                                                   : day_text(start) + full.substr(space));
  }
  return marks;
}

}  // namespace

Axis time_axis(const Instance& instance, Time first, Time last) {
  constexpr std::size_t kMostMarks = 9;
  constexpr Moment kMostTried = 400;
  constexpr double kLabelShare = 0.12;  // Of the axis.
  const Timeline& timeline = instance.timeline;
  Axis axis{"time", instance.instant(first).value(), instance.instant(last).value()};
  if (timeline.unit) axis.label = fmt::format("time, in {}s", unit_name(*timeline.unit));
  if (!timeline.has_dates()) return axis;

  axis.label = timeline.calendar.works_all_week() ? "" : "working time, without the pauses";
  axis.scale = Axis::Scale::kBare;
  const Moment from = timeline.start_at(instance.instant(first));
  const Moment to = timeline.end_at(instance.instant(last));
  Marks marks;
  Moment step = 0;
  for (const Moment minutes : {1, 5, 15, 30, 60, 120, 240, 480, 1440, 2880, 10'080}) {
    step = 60 * minutes;
    if ((to - from) / step > kMostTried) continue;
    marks = marks_every(step, timeline, from, to);
    if (marks.size() <= kMostMarks) break;
  }
  if (step == kWeekSeconds)
    marks = marks_every(step * (1 + (to - from) / step / 8), timeline, from, to);
  for (auto& mark : marks) {
    if (axis.marks.empty() ||
        axis.share(mark.first) - axis.share(axis.marks.back().first) >= kLabelShare)
      axis.marks.push_back(std::move(mark));
  }
  return axis;
}

}  // namespace mega
