#include "exact/common_due_date/subproblem.hpp"

#include <algorithm>
#include <numeric>

namespace mega::exact::common {
namespace {

/// Fixes decided(i) jobs of each item i on one side, whose ratio order is place(0), place(1), ….
/// Their cost among themselves is returned, and their cost with each open job is added to that
/// item's `linear` cost. `own_time` is 1 on the tardy side, where a job pays for its own processing
/// time too. Their rates are added to `decided_rate`.
template <class Place, class Decided>
Cost decide_side(std::vector<Item>& items, Place place, Decided decided, Rate Job::* rate,
                 Cost Item::* linear, Count own_time, Rate& decided_rate) {
  Rate behind = 0;
  for (std::size_t i = 0; i < items.size(); ++i) behind += decided(i) * (items[i].*rate);
  decided_rate += behind;

  Cost constant = 0;
  Time ahead = 0;
  for (std::size_t rank = 0; rank < items.size(); ++rank) {
    Item& item = items[place(rank)];
    const Count count = decided(place(rank));
    const Rate own_rate = item.*rate;
    constant += count * (item.*linear + own_rate * ahead);
    if (own_rate > 0) constant += own_rate * item.p * (count * (count - 1 + 2 * own_time) / 2);
    ahead += count * item.p;
    behind -= count * own_rate;
    item.*linear += own_rate * ahead + item.p * behind;
  }
  return constant;
}

}  // namespace

Subproblem Subproblem::whole(const JobTypes& job_types) {
  Subproblem all;
  all.capacity = job_types.due_date();
  all.by_beta = job_types.by_beta();
  all.long_jobs.least_length = job_types.least_long_length();
  all.items.reserve(job_types.types().size());
  for (const JobType& type : job_types.types()) {
    all.items.push_back({type, 0, 0, static_cast<TypeIndex>(all.items.size()), 0});
  }
  return all;
}

std::vector<CountRange> Subproblem::full_ranges() const {
  std::vector<CountRange> ranges;
  ranges.reserve(items.size());
  for (const Item& item : items) ranges.push_back({0, item.count});
  return ranges;
}

bool Subproblem::fit_to_capacity(std::vector<CountRange>& ranges) const {
  for (bool changed = true; changed;) {
    Time spare = capacity;
    Time surplus = -capacity;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (ranges[i].least > ranges[i].most) return false;
      spare -= ranges[i].least * items[i].p;
      surplus += ranges[i].most * items[i].p;
    }
    if (spare < 0 || (fills_capacity && surplus < 0)) return false;
    changed = false;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const CountRange given = ranges[i];
      const Time open = (given.most - given.least) * items[i].p;
      if (open > spare) ranges[i].most = given.least + spare / items[i].p;
      if (fills_capacity && open > surplus) ranges[i].least = given.most - surplus / items[i].p;
      changed |= ranges[i] != given;
    }
  }
  return true;
}

std::optional<Subproblem> Subproblem::restricted(std::vector<CountRange> ranges) const {
  if (!fit_to_capacity(ranges)) return std::nullopt;
  Subproblem part = decided(ranges);
  // The early jobs can only fill a multiple of their common divisor.
  Time divisor = 0;
  for (auto item = part.items.begin(); item != part.items.end() && divisor != 1; ++item) {
    divisor = std::gcd(divisor, item->p);
  }
  const Time unusable = divisor > 1 ? part.capacity % divisor : 0;
  if (unusable > 0 && fills_capacity) return std::nullopt;
  part.capacity -= unusable;
  return part;
}

Subproblem Subproblem::decided(std::span<const CountRange> ranges) const {
  Subproblem part = *this;
  part.constant += decide_side(
      part.items, [](std::size_t rank) { return rank; },
      [&](std::size_t i) { return ranges[i].least; }, &Job::alpha, &Item::early_cost, 0,
      part.decided_alpha_);
  part.constant += decide_side(
      part.items, [&](std::size_t rank) { return by_beta[rank]; },
      [&](std::size_t i) { return items[i].count - ranges[i].most; }, &Job::beta, &Item::tardy_cost,
      1, part.decided_beta_);

  FixedEarly step{{}, fixed_early_};
  for (std::size_t i = 0; i < items.size(); ++i) {
    Item& item = part.items[i];
    const auto [least, most] = ranges[i];
    if (least > 0 && item.type != kStraddling) step.early.emplace_back(item.type, least);
    part.capacity -= least * item.p;
    if (long_jobs.includes(item)) {
      part.long_jobs.early.least -= least;
      part.long_jobs.early.most -= least;
    }
    if (most > least) {
      const double early =
          item.fraction * static_cast<double>(item.count) - static_cast<double>(least);
      item.fraction = std::clamp(early / static_cast<double>(most - least), 0.0, 1.0);
    }
    item.count = most - least;
  }
  if (!step.early.empty()) part.fixed_early_ = std::make_shared<FixedEarly>(std::move(step));
  part.drop_empty_items();
  return part;
}

void Subproblem::drop_empty_items() {
  std::vector<std::uint32_t> renumbered(items.size());
  std::uint32_t kept = 0;
  for (std::size_t i = 0; i < items.size(); ++i) {
    renumbered[i] = kept;
    kept += items[i].count > 0 ? 1 : 0;
  }
  std::erase_if(by_beta, [this](std::uint32_t i) { return items[i].count == 0; });
  for (std::uint32_t& i : by_beta) i = renumbered[i];
  std::erase_if(items, [](const Item& item) { return item.count == 0; });
  if (2 * items.size() < items.capacity()) {
    items.shrink_to_fit();
    by_beta.shrink_to_fit();
  }
}

std::optional<Subproblem> Subproblem::straddled_by(std::size_t index) const {
  const Item& job = items[index];
  Subproblem with = *this;
  with.fills_capacity = true;
  with.straddler = job.type;
  --with.items[index].count;
  // Each of its time units before the due date makes every early job earlier. Each one after it
  // makes every tardy job later, and the straddler itself.
  with.items.insert(
      with.items.begin(),
      {{{1, 0, 0}, job.p}, decided_alpha_, decided_beta_ + job.beta, kStraddling, job.fraction});
  for (std::uint32_t& i : with.by_beta) ++i;
  with.by_beta.insert(with.by_beta.begin(), 0);

  std::vector<CountRange> ranges = with.full_ranges();
  ranges.front() = {1, job.p - 1};
  return with.restricted(std::move(ranges));
}

Partition Subproblem::partition(std::span<const Count> early, std::size_t types) const {
  Partition result{std::vector<Count>(types), straddler};
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (items[i].type != kStraddling) result.early[items[i].type] = early[i];
  }
  for (const FixedEarly* step = fixed_early_.get(); step != nullptr; step = step->before.get()) {
    for (const auto& [type, count] : step->early) result.early[type] += count;
  }
  return result;
}

}  // namespace mega::exact::common
