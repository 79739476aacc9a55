#include "exact/general/search_threads.hpp"

namespace mega::exact::general {
namespace {

/// The search's loops are nested, so they run on oneTBB. oneTBB ends the process if the system
/// refuses it a thread, so a set of Workers first finds out how many threads can be had.
IncumbentSearch::Threads up_to(unsigned wanted) {
  const auto granted = static_cast<unsigned>(Workers(wanted, {}).size());
  return {granted, loop_on(granted)};
}

}  // namespace

SearchThreads::SearchThreads(unsigned threads, const Searches& searches, Incumbent& incumbent,
                             const Stopper& stopper)
    : threads_(threads),
      searches_(searches),
      incumbent_(incumbent),
      stopper_(stopper),
      workers_(threads, [this](unsigned thread) { work_while_idle(thread); }) {
  for (unsigned thread = 1; thread < threads; ++thread) {
    if (searches.to_iterate_on != nullptr) {
      iterated_.emplace_back(*searches.to_iterate_on, incumbent, searches.seed + thread);
    } else {
      separate_.push_back(new_search(thread));
    }
  }
  if (searches.breeder != nullptr) main_.emplace(new_search(0));
}

void SearchThreads::search_separately() {
  bound_is_over_.request_stop();
  workers_.set_spare_threads(Workers::kAll);
  is_searching_ = true;
}

void SearchThreads::search_beside_bound(std::size_t busy) {
  // The main search cools by the clock, so on fewer than half of the threads it would rush through
  // its first part.
  if (is_searching_ || 2 * busy > threads_) return;
  // Separate searches do not add up, but on few jobs each of them comes close to the optimum.
  if (searches_.breeder->problem().size() <= search::tuning::kMostJobsRecombined) {
    if (busy == 1) search_separately();
    return;
  }
  beside_bound_ = up_to(static_cast<unsigned>(threads_ - busy));
  workers_.set_spare_threads(1);
  is_searching_ = true;
}

void SearchThreads::search_until(double deadline) {
  if (is_searching_) return;
  const IncumbentSearch::Threads all = up_to(threads_);
  for (IncumbentSearch search = new_search(1);
       stopper_.seconds() < deadline && !incumbent_.stop_reason();)
    search.step(all, deadline);
}

StopReason SearchThreads::finish_main_search() {
  end_idle_work();
  return main_->finish(up_to(threads_));
}

void SearchThreads::end_idle_work() {
  workers_.set_spare_threads(0);
  bound_is_over_.request_stop();
  idle_work_is_over_.request_stop();
  workers_.join();
}

IncumbentSearch SearchThreads::new_search(unsigned number) const {
  return {*searches_.breeder, incumbent_, stopper_, search::Dice(searches_.seed, number).word()};
}

void SearchThreads::work_while_idle(unsigned thread) {
  if (!iterated_.empty()) {
    iterated_[thread].step();
  } else if (beside_bound_ && !bound_is_over_.stop_requested()) {
    main_->step(*beside_bound_, stopper_.time_limit(), bound_is_over_.get_token());
  } else {
    separate_[thread].step({}, std::nullopt, idle_work_is_over_.get_token());
  }
}

}  // namespace mega::exact::general
