#include "exact/general/spare_search.hpp"

#include <chrono>
#include <thread>

#include "search/iterated/construction.hpp"

namespace mega::exact::general {

void SpareSearch::step() {
  constexpr std::int64_t kStepWork = 100'000;
  constexpr std::int64_t kExchangeWorkPerJob = 5'000;
  if (!search_ || work_ >= kExchangeWorkPerJob * std::ssize(problem_->jobs)) exchange();
  if (!search_ || search_->best_cost() == 0)
    std::this_thread::sleep_for(std::chrono::nanoseconds(kStepWork));
  if (search_) search_->run(kStepWork);
  work_ += kStepWork;
}

/// Gives the incumbent any gain, and starts again from the incumbent if either has changed.
void SpareSearch::exchange() {
  work_ = 0;
  if (search_ && search_->best_cost() * problem_->cost_unit < start_cost_) {
    const search::Timetable both =
        search::recombine({*problem_, search_->best()}, {*problem_, incumbent_->best().sequences});
    incumbent_->offer(both.sequences(), both.cost() * problem_->cost_unit);
  }
  if (incumbent_->cost() == start_cost_) return;
  const Incumbent::Best best = incumbent_->best();
  start_cost_ = best.cost;
  search_.emplace(*problem_, best.sequences, seed_ += 0x9E3779B97F4A7C15);
}

}  // namespace mega::exact::general
