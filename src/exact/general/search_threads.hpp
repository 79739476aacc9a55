#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <vector>

#include "exact/general/incumbent_search.hpp"
#include "exact/general/spare_search.hpp"
#include "system/workers.hpp"

namespace mega::exact::general {

/// The threads of one run, and the searches that use them. A bound or a proof gives its tasks to
/// workers(), and says what the threads do that it leaves idle. Afterwards, the main search gets
/// all threads. Everything that the searches find goes to the incumbent.
class SearchThreads {
 public:
  /// If `to_iterate_on` is set, idle threads run the iterated search on that problem. Otherwise
  /// they run the memetic search, which needs the `breeder`, as the main search always does.
  struct Searches {
    const search::ReducedProblem* to_iterate_on;
    const search::Breeder* breeder;
    std::uint64_t seed;
  };

  SearchThreads(unsigned threads, const Searches& searches, Incumbent& incumbent,
                const Stopper& stopper);
  SearchThreads(const SearchThreads&) = delete;
  SearchThreads& operator=(const SearchThreads&) = delete;
  ~SearchThreads() { end_idle_work(); }

  [[nodiscard]] Workers& workers() { return workers_; }

  /// Each idle thread runs a search of its own, and looks for a task after each short step.
  void search_separately();
  /// Chooses the idle threads' work beside a bound that keeps this many threads busy.
  void search_beside_bound(std::size_t busy);
  /// Gives a search all threads up to these seconds, unless idle threads are searching anyway.
  void search_until(double deadline);
  /// Runs the main search on all threads to its end, and returns why it ended.
  StopReason finish_main_search();
  void end_idle_work();

 private:
  [[nodiscard]] IncumbentSearch new_search(unsigned number) const;
  void work_while_idle(unsigned thread);

  unsigned threads_;
  Searches searches_;
  Incumbent& incumbent_;
  const Stopper& stopper_;
  std::vector<SpareSearch> iterated_;      ///< Each idle thread's iterated search, if any.
  std::vector<IncumbentSearch> separate_;  ///< Otherwise, each one's memetic search.
  std::optional<IncumbentSearch> main_;
  /// The idle threads, if the main search begins on them. The first idle thread calls its steps.
  std::optional<IncumbentSearch::Threads> beside_bound_;
  std::stop_source bound_is_over_;
  std::stop_source idle_work_is_over_;
  bool is_searching_ = false;
  Workers workers_;
};

}  // namespace mega::exact::general
