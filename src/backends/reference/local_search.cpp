#include "backends/reference/local_search.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "model/job_cost.hpp"
#include "search/annealing/annealer.hpp"
#include "timing/definition.hpp"

namespace mega::reference {
namespace {

/// search::Segment lists what the members do.
template <class Steps>
class PlainSegment : public search::Segment {
 public:
  struct Partial {};
  using Splice = search::Splice<PlainSegment>;

  explicit PlainSegment(const search::Objective<Steps>& objective)
      : problem_(objective.problem), miss_rate_(objective.miss_rate) {}

  void time_all() {
    const Sequence all = spliced({0, {}, this, 0});
    const std::vector<Time> all_ends = timing::best_ends(*problem_, machine, all, miss_rate_);
    cost = cost_of(all, all_ends);
    ends.assign(all_ends.begin() + std::ssize(before), all_ends.end() - std::ssize(after));
  }
  void time_from(unsigned /*position*/) { time_all(); }
  void swap_suffix(PlainSegment& other) { std::swap(after, other.after); }

  [[nodiscard]] static Cost bound(const Splice& /*splice*/, Partial& /*partial*/) { return 0; }
  [[nodiscard]] Cost price(const Splice& splice, Partial& /*partial*/, Cost /*limit*/) const {
    const Sequence all = spliced(splice);
    return cost_of(all, timing::best_ends(*problem_, machine, all, miss_rate_));
  }

 private:
  [[nodiscard]] Sequence spliced(const Splice& splice) const {
    Sequence all = before;
    const auto append = [&](std::span<const JobIndex> more) {
      all.insert(all.end(), more.begin(), more.end());
    };
    append(std::span(jobs).first(splice.cut));
    for (const auto& block : splice.blocks) append(block.jobs());
    append(std::span(splice.rest->jobs).subspan(splice.rest_from));
    append(splice.rest->after);
    return all;
  }

  [[nodiscard]] Cost cost_of(const Sequence& all, const std::vector<Time>& all_ends) const {
    Cost total = 0;
    std::optional<JobIndex> previous;
    for (std::size_t i = 0; i < all.size(); ++i) {
      const GeneralJob& job = problem_->jobs()[all[i]];
      total += problem_->setup(machine, std::exchange(previous, all[i]), all[i]).cost +
               cost_at(job, all_ends[i]) + miss_rate_ * miss_at(job, all_ends[i]);
    }
    return total;
  }

  const GeneralProblem* problem_;
  Rate miss_rate_;
};

template <class Steps>
class PlainSearch final : public search::AnnealingSearch<Steps, PlainSegment<Steps>> {
 public:
  using PlainSearch::AnnealingSearch::AnnealingSearch;

  [[nodiscard]] search::TimedSequence time(unsigned machine, Sequence jobs,
                                           Rate miss_rate) const override {
    PlainSegment<Steps> whole(this->objective(miss_rate));
    whole.machine = machine;
    whole.jobs = std::move(jobs);
    whole.time_all();
    return {std::move(whole.jobs), std::move(whole.ends), whole.cost};
  }
};

}  // namespace

std::unique_ptr<search::LocalSearch> make_local_search(const GeneralProblem& problem) {
  if (is_plant(problem)) return std::make_unique<PlainSearch<timing::Plant<Time>>>(problem);
  return std::make_unique<PlainSearch<timing::IdenticalMachines<Time>>>(problem);
}

}  // namespace mega::reference
