#include "exact/common_due_date/job_types.hpp"

#include <algorithm>
#include <numeric>

namespace mega::exact::common {
namespace {

/// A job with its index, so that sorting reads no other memory.
struct IndexedJob : Job {
  std::uint32_t index;
};

// Any p times any rate is below kCostLimit.
bool nearer_when_early(const IndexedJob& a, const IndexedJob& b) {
  if (a.alpha * b.p != b.alpha * a.p) return a.alpha * b.p > b.alpha * a.p;
  if (a.beta * b.p != b.beta * a.p) return a.beta * b.p > b.beta * a.p;
  return a.p != b.p ? a.p > b.p : a.index < b.index;
}

bool nearer_when_tardy(const IndexedJob& a, const IndexedJob& b) {
  return a.beta * b.p != b.beta * a.p ? a.beta * b.p > b.beta * a.p : a.index < b.index;
}

}  // namespace

JobTypes::JobTypes(const Problem& problem)
    // A due date beyond all the work changes only the start time.
    : time_unit_(std::min(problem.due_date(), problem.total_time())), due_date_(time_unit_) {
  for (const Job& job : problem.jobs()) {
    if (time_unit_ != 1) time_unit_ = std::gcd(time_unit_, job.p);
    if (rate_unit_ != 1) rate_unit_ = std::gcd(rate_unit_, std::gcd(job.alpha, job.beta));
  }
  rate_unit_ = std::max<Rate>(rate_unit_, 1);
  due_date_surplus_ = problem.due_date() - due_date_;
  due_date_ /= time_unit_;
  total_time_ = problem.total_time() / time_unit_;
  total_beta_ = problem.total_beta() / rate_unit_;

  std::vector<IndexedJob> sorted;
  sorted.reserve(problem.size());
  for (const Job& job : problem.jobs()) {
    sorted.push_back({{job.p / time_unit_, job.alpha / rate_unit_, job.beta / rate_unit_},
                      static_cast<JobIndex>(sorted.size())});
  }
  std::sort(sorted.begin(), sorted.end(), [](auto& a, auto& b) { return nearer_when_early(a, b); });
  for (const IndexedJob& job : sorted) {
    if (types_.empty() || static_cast<const Job&>(job) != types_.back()) types_.push_back({job, 0});
    ++types_.back().count;
    jobs_.push_back(job.index);
  }

  sorted.resize(types_.size());
  for (TypeIndex type = 0; type < types_.size(); ++type) sorted[type] = {types_[type], type};
  std::sort(sorted.begin(), sorted.end(), [](auto& a, auto& b) { return nearer_when_tardy(a, b); });
  for (const IndexedJob& type : sorted) by_beta_.push_back(type.index);
}

Time JobTypes::least_long_length() const {
  const Time longest = std::ranges::max(types_, {}, &JobType::p).p;
  Time least_long = longest;
  Time longest_short = 0;
  for (const JobType& type : types_) {
    if (type.p > longest / 2) {
      least_long = std::min(least_long, type.p);
    } else {
      longest_short = std::max(longest_short, type.p);
    }
  }
  return longest_short <= least_long / 4 ? least_long : kCostLimit;
}

template <class Visit>
void JobTypes::for_each_run(const Partition& partition, Visit visit) const {
  for (auto type = static_cast<TypeIndex>(types_.size()); type-- > 0;) {
    if (partition.early[type] > 0 && !visit(type, partition.early[type])) return;
  }
  if (partition.straddler && !visit(*partition.straddler, 1)) return;
  for (const TypeIndex type : by_beta_) {
    const Count tardy =
        types_[type].count - partition.early[type] - (partition.straddler == type ? 1 : 0);
    if (tardy > 0 && !visit(type, tardy)) return;
  }
}

Time JobTypes::best_start(const Partition& partition) const {
  Time start = due_date_;
  Rate balance = total_beta_;
  for_each_run(partition, [&](TypeIndex index, Count count) {
    if (balance <= 0 || start <= 0) return false;
    const JobType& type = types_[index];
    const Rate weight = type.alpha + type.beta;
    const Count taken = count * weight > balance ? (balance - 1) / weight + 1 : count;
    start -= taken * type.p;
    balance -= taken * weight;
    return true;
  });
  return std::max<Time>(start, 0);
}

Cost JobTypes::cost(const Partition& partition) const {
  Time lateness = best_start(partition) - due_date_;
  Cost cost = 0;
  for_each_run(partition, [&](TypeIndex index, Count count) {
    const JobType& type = types_[index];
    Count early = lateness < 0 ? count : 0;
    if (lateness < 0 && lateness + count * type.p > 0) early = -lateness / type.p;
    const Count tardy = count - early;
    lateness += early * type.p;
    cost += type.alpha * early * -lateness + type.alpha * type.p * (early * (early - 1) / 2);
    cost += type.beta * tardy * lateness + type.beta * type.p * (tardy * (tardy + 1) / 2);
    lateness += tardy * type.p;
    return true;
  });
  return cost;
}

Schedule JobTypes::schedule(const Partition& partition) const {
  std::vector<Count> next(types_.size());
  for (std::size_t type = 1; type < types_.size(); ++type) {
    next[type] = next[type - 1] + types_[type - 1].count;
  }
  Schedule schedule{
      {}, due_date_surplus_ + best_start(partition) * time_unit_, cost(partition) * cost_unit()};
  for_each_run(partition, [&](TypeIndex type, Count count) {
    const auto first = jobs_.begin() + next[type];
    schedule.sequence.insert(schedule.sequence.end(), first, first + count);
    next[type] += count;
    return true;
  });
  return schedule;
}

}  // namespace mega::exact::common
