#include "backends/memetic/population.hpp"

#include <algorithm>
#include <utility>

#include "search/memetic/replacement.hpp"

namespace mega::memetic {
namespace {

/// The paper's problem has no idle time, so there the jobs that cost nothing early wait too.
Time start_of(const GeneralProblem& problem, const search::Individual& one) {
  if (!problem.features().within({})) return one.start;
  Time start = one.ends[one.sequences[0].back()];
  for (const GeneralJob& job : problem.jobs()) start -= job.p;
  return start;
}

}  // namespace

Population::Population(std::shared_ptr<const search::Breeder> breeder, Stages stages,
                       const ga::PopulationSpec& spec, unsigned threads, std::uint32_t slice)
    : breeder_(std::move(breeder)),
      stages_(std::move(stages)),
      spec_(spec),
      threads_(threads),
      slice_(slice),
      children_(spec.size) {}

void Population::breed(std::uint32_t generation, ga::Range children) {
  const std::uint64_t seed =
      search::Dice(search::Dice(spec_.seed, spec_.island).word(), generation).word();
  if (generation > 0) stage_ = stages_(generation);
  const search::Generation shared{members_, stage_, seed,
                                  static_cast<std::uint64_t>(spec_.ga.crossover_rate * 0x1p32)};
  if (generation > 0 && children.first == 0) {
    children_[0] = members_[0];
    children = {1, children.count - 1};
  }
  threads_.parallel_for(children.count, 1, [&](std::size_t first, std::size_t end, int /*thread*/) {
    for (std::size_t i = children.first + first; i < children.first + end; ++i)
      children_[i] = generation == 0 ? breeder_->construct(seed, i) : breeder_->breed(shared, i);
  });
  moves_ += children.count * (generation == 0 ? 1 : breeder_->moves_per_child());
}

void Population::insert(std::uint32_t first, const ga::Batch& batch) {
  const GeneralProblem& problem = breeder_->problem();
  for (std::uint32_t i = 0; i < batch.size(); ++i)
    children_[first + i] = {problem, split_row(problem, batch.row(i))};
}

ga::Statistics Population::replace(std::uint32_t children) {
  if (children == members_.size()) {
    breeder_->replace(members_, children_, stage_);
  } else {  // The first members, or a migrant.
    if (members_.empty()) members_.resize(children);
    std::move(children_.begin(), children_.begin() + children, members_.end() - children);
    search::rank(members_);
  }

  ga::Statistics statistics{members_[0].score, {}, std::exchange(moves_, 0), 0, 0};
  for (const search::Individual* before = nullptr; const search::Individual& member : members_) {
    statistics.sum = statistics.sum + ga::CostSum::of(member.score);
    statistics.distinct += before == nullptr || before->sequences != member.sequences ? 1 : 0;
    ++statistics.size;
    before = &member;
  }
  return statistics;
}

ga::Batch Population::read(ga::Group group, ga::Range range) {
  const GeneralProblem& problem = breeder_->problem();
  ga::Batch batch(problem.row_length(), range.count);
  for (std::uint32_t i = 0; i < range.count; ++i) {
    const search::Individual& one =
        (group == ga::Group::kMembers ? members_ : children_)[range.first + i];
    std::ranges::copy(row_of(problem, one.sequences), batch.row(i).begin());
    batch.starts[i] = start_of(problem, one);
    batch.costs[i] = one.score;
  }
  return batch;
}

}  // namespace mega::memetic
