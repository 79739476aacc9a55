#include "exact/general/proofs/subset_program.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "timing/breakpoints.hpp"

namespace mega::exact::general {
namespace {

using JobSet = std::uint64_t;
using Point = timing::Breakpoint<Time>;

/// The interface that timing::append_job() needs.
struct Breakpoints {
  Point& top() { return rising.back(); }
  void pop() { rising.pop_back(); }
  void push(Point point) {
    rising.insert(std::ranges::upper_bound(rising, point.idle, {}, &Point::idle), point);
  }

  std::vector<Point> rising{{-1, 0}};
};

/// Some full machines and the start of the next.
struct Label {
  /// The least cost if the last machine has to be free by `time`, from earliest() on.
  [[nodiscard]] Cost cost_by(Time time) const {
    Cost cost = least;
    for (const Point& point : points.rising)
      cost += point.weight * std::max<Time>(point.idle + work - time, 0);
    return cost;
  }
  [[nodiscard]] Time earliest() const { return floor + work; }
  [[nodiscard]] Time latest() const { return std::max(points.rising.back().idle, floor) + work; }

  /// The difference of two such costs is greatest at a breakpoint of the other's, since this one
  /// is convex.
  [[nodiscard]] bool dominates(const Label& other) const {
    const auto is_no_dearer = [&](const Point& point) {
      const Time time = std::max(point.idle, other.floor) + other.work;
      return cost_by(time) <= other.cost_by(time);
    };
    return least <= other.least && earliest() <= other.earliest() &&
           std::ranges::all_of(other.points.rising, is_no_dearer);
  }

  [[nodiscard]] Label with(JobIndex index, const Job& job) const {
    Label next = *this;
    next.floor = std::max(floor, job.release - work);
    next.work += job.p;
    timing::append_job(next.points, job, next.work, next.floor, next.least);
    next.row.push_back(static_cast<std::uint8_t>(index));
    return next;
  }

  Cost least = 0;
  Time work = 0;   ///< Of the last machine.
  Time floor = 0;  ///< Its least idle time.
  Breakpoints points;
  std::vector<std::uint8_t> row;  ///< Its jobs, with kMostSubsetJobs between two machines.
};

class SubsetProgram {
 public:
  SubsetProgram(IdenticalContext& context, const CapacityRelaxation& capacity)
      : context_(context), problem_(context.problem), capacity_(capacity) {}

  void run(std::size_t most_labels) {
    next_[{0, 0, true}].emplace_back();
    for (std::size_t done = 0; done < problem_.size(); ++done) {
      const Layer layer = std::exchange(next_, {});
      bytes_ = 0;
      for (const auto& [key, labels] : layer) {
        if (made_ > most_labels) return;
        context_.limits.check(bytes_);
        for (const Label& label : labels) extend(key, label);
      }
    }
    for (const auto& [key, labels] : next_) {
      for (const Label& label : labels) context_.offer(sequences_of(label));
    }
    context_.raise_for_cheaper(kCostLimit);
  }

 private:
  struct Key {
    JobSet jobs;
    std::uint32_t full_machines;
    /// Machines are alike, so each takes the first job that the ones before have left.
    bool owes_first_job;

    auto operator<=>(const Key&) const = default;
  };
  using Layer = std::map<Key, std::vector<Label>>;

  void extend(Key key, const Label& label) {
    append_each_job(key, label);
    if (key.owes_first_job || key.full_machines + 1 == problem_.machines) return;
    Label fresh{label.least, 0, 0, {}, label.row};
    fresh.row.push_back(kMostSubsetJobs);
    append_each_job({key.jobs, key.full_machines + 1, true}, fresh);
  }

  void append_each_job(Key key, const Label& label) {
    const auto first_left = static_cast<JobIndex>(std::countr_one(key.jobs));
    for (JobIndex j = first_left; j < problem_.size(); ++j) {
      if ((key.jobs >> j & 1) != 0) continue;
      const Key next{key.jobs | JobSet{1} << j, key.full_machines,
                     key.owes_first_job && j != first_left};
      Label longer = label.with(j, problem_.jobs[j]);
      ++made_;
      if (may_improve(next, longer)) insert(next_[next], std::move(longer));
    }
  }

  /// The capacity relaxation's bound, with the label's jobs at their true cost. They give up the
  /// price of the full machines, and of the last one for as long as they need it.
  [[nodiscard]] bool may_improve(const Key& key, const Label& label) const {
    const TimePrices& prices = capacity_.prices();
    const Time horizon = problem_.horizon();
    if (label.least >= context_.upper() || label.earliest() > horizon) return false;
    double room = static_cast<double>(context_.upper()) - capacity_.value() -
                  key.full_machines * prices.until(horizon);
    for (JobSet rest = key.jobs; rest != 0; rest &= rest - 1)
      room += capacity_.least_costs()[std::countr_zero(rest)];
    room +=
        1e-12 * (static_cast<double>(context_.upper()) + problem_.machines * prices.until(horizon));

    const auto fits = [&](Time time) {
      time = std::clamp(time, label.earliest(), horizon);
      return static_cast<double>(label.cost_by(time)) + prices.until(time) < room;
    };
    // The sum is linear between the label's breakpoints and the borders of periods.
    if (std::ranges::any_of(label.points.rising,
                            [&](const Point& point) { return fits(point.idle + label.work); }))
      return true;
    const Time period = Time{1} << prices.bits();
    for (Time time = std::min(label.latest(), horizon) & -period; time > label.earliest();
         time -= period) {
      if (fits(time)) return true;
      if (static_cast<double>(label.cost_by(time)) + prices.until(label.earliest()) >= room) break;
    }
    return false;
  }

  void insert(std::vector<Label>& labels, Label label) {
    if (std::ranges::any_of(labels, [&](const Label& known) { return known.dominates(label); }))
      return;
    std::erase_if(labels, [&](const Label& known) { return label.dominates(known); });
    bytes_ += 3 * sizeof(Label) + label.points.rising.capacity() * sizeof(Point);
    labels.push_back(std::move(label));
  }

  [[nodiscard]] Sequences sequences_of(const Label& label) const {
    Sequences sequences(problem_.machines);
    auto machine = sequences.begin();
    for (const JobIndex job : label.row) {
      if (job == kMostSubsetJobs) {
        ++machine;
      } else {
        machine->push_back(job);
      }
    }
    return sequences;
  }

  IdenticalContext& context_;
  const ReducedProblem& problem_;
  const CapacityRelaxation& capacity_;
  Layer next_;
  std::size_t made_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace

void prove_by_subsets(IdenticalContext& context, const CapacityRelaxation& capacity,
                      std::size_t most_labels) {
  require_support("the program over subsets", kIdenticalMachines, context.problem.features);
  SubsetProgram(context, capacity).run(most_labels);
}

}  // namespace mega::exact::general
