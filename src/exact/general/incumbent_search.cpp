#include "exact/general/incumbent_search.hpp"

#include <bit>
#include <cmath>
#include <new>

namespace mega::exact::general {

void IncumbentSearch::step(const Threads& threads, std::optional<double> deadline,
                           const std::stop_token& pause) try {
  if (!search_)
    search_.emplace(*breeder_, seed_,
                    search::Individual(breeder_->problem(), incumbent_->best().sequences));
  if (search_->is_cold() && incumbent_->cost() < search_->best().score)
    search_->adopt({breeder_->problem(), incumbent_->best().sequences});
  search_->step(threads, deadline ? std::optional(*deadline - stopper_->seconds()) : std::nullopt,
                {[&] { return pause.stop_requested() || stopper_->cut_short().has_value(); }});
  incumbent_->offer(search_->best().sequences, search_->best().score);
  incumbent_->report_progress();
} catch (const std::bad_alloc&) {
  search_.reset();  // Its population may be incomplete, so any later step begins anew.
  throw;
}

StopReason IncumbentSearch::finish(const Threads& threads) {
  for (;; step(threads, stopper_->time_limit())) {
    if (incumbent_->gap() <= 0) return StopReason::kProven;
    if (const auto reason = incumbent_->stop_reason()) return *reason;
    if (has_stalled(threads.count)) return StopReason::kNoProgress;
  }
}

bool IncumbentSearch::has_stalled(unsigned threads) const {
  // A dozen jobs are exhausted in a second, and sixty not within minutes.
  constexpr double kMovesToExhaust = 50;
  // Without a time limit: the most coolings, and the fewest if the last has gained nothing.
  constexpr unsigned kMostCoolings = 5;
  constexpr unsigned kFewestCoolings = 3;
  if (!search_ || search_->coolings() < 2) return false;
  const std::uint64_t in_vain = search_->moves() - search_->moves_to_best();
  const auto n = static_cast<double>(breeder_->problem().size());
  if (static_cast<double>(in_vain) > kMovesToExhaust * std::pow(n, 4)) return true;
  if (stopper_->time_limit()) return false;
  // The last cooling is three quarters of all moves.
  const bool last_was_in_vain = in_vain >= search_->moves() / 4 * 3 && search_->is_cold();
  // Four times the threads make one more cooling in the same time.
  const unsigned more = (std::bit_width(threads) - 1) / 2;
  return search_->coolings() >= (last_was_in_vain ? kFewestCoolings : kMostCoolings + more);
}

}  // namespace mega::exact::general
