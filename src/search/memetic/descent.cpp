#include "search/memetic/descent.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>

#include "search/annealing/tardiness_segment.hpp"
#include "search/memetic/scheme.hpp"

namespace mega::search {

/// One machine's descent. Cut k is before position k.
class Descent::Scan {
  using Plant = timing::Plant<Time>;
  using Priced = TardinessSegment<Plant>;

 public:
  Scan(const Objective<Plant>& objective, unsigned machine, Sequence jobs,
       const std::int16_t* links)
      : segment_(objective),
        links_(links),
        none_(static_cast<JobIndex>(objective.problem->size())) {
    segment_.machine = machine;
    segment_.jobs = std::move(jobs);
    segment_.time_all();
    note_links();
  }

  Sequence run(Dice dice) {
    const unsigned size = segment_.size();
    for (unsigned first = dice.below(size), in_vain = 0; in_vain < size;) {
      if (gains_from(first)) {
        in_vain = 0;
      } else {
        ++in_vain;
        first = (first + 1) % size;
      }
    }
    return std::move(segment_.jobs);
  }

 private:
  struct Cut {
    const std::int16_t* from;  ///< The links from the job before it.
    JobIndex to;               ///< The job after it.
    int link;
    int to_first;  ///< How the link grows if the scan's first job comes after the cut instead.
  };

  void note_links() {
    cuts_.resize(segment_.size() + 1);
    JobIndex previous = none_;
    for (unsigned k = 0; k < cuts_.size(); ++k) {
      const std::int16_t* const from = links_ + std::size_t{previous} * (none_ + 1);
      previous = k < segment_.size() ? segment_.jobs[k] : none_;
      cuts_[k] = {from, previous, from[previous], 0};
    }
  }

  /// Makes the first move that gains and begins at this cut.
  MEGA_HOT bool gains_from(unsigned first) {
    const unsigned size = segment_.size();
    const Cut head = cuts_[first];
    for (Cut& cut : std::span(cuts_).subspan(first)) cut.to_first = cut.from[head.to] - cut.link;
    for (unsigned middle = first + 1; middle < size; ++middle) {
      const Cut pivot = cuts_[middle];
      const int opened = head.from[pivot.to] - head.link - pivot.link;
      // A short block may be worth longer set-ups, since it can go where it is due.
      const unsigned short_until = middle - first <= tuning::kShortBlock
                                       ? size
                                       : std::min(middle + tuning::kShortBlock, size);
      const unsigned last = opened <= tuning::kGrowthForLong ? size : short_until;
      for (unsigned end = middle + 1; end <= last; ++end) {
        const int growth = opened + cuts_[end].to_first + pivot.from[cuts_[end].to];
        if (growth <= (end <= short_until ? tuning::kGrowthForShort : tuning::kGrowthForLong) &&
            gains(first, middle, middle, end, growth))
          return true;
      }
      if (middle == first + 1) continue;
      const Cut& second = cuts_[first + 1];
      const Cut& after = cuts_[middle + 1];
      const int growth = opened + after.from[second.to] + pivot.from[head.to] +
                         second.from[after.to] - second.link - after.link;
      if (growth <= tuning::kGrowthForShort && gains(first, first + 1, middle, middle + 1, growth))
        return true;
    }
    return false;
  }

  /// Exchanges [first, one_end) with [other, end) if that costs less, or the same with shorter
  /// set-ups, which makes room for later moves.
  bool gains(unsigned first, unsigned one_end, unsigned other, unsigned end, int growth) {
    const std::array<Block<Priced>, 3> blocks{
        {{&segment_, other, end}, {&segment_, one_end, other}, {&segment_, first, one_end}}};
    const Splice<Priced> splice{first, blocks, &segment_, end};
    const Cost limit = segment_.cost - (growth < 0 ? 0 : 1);
    Priced::Partial partial;
    if (segment_.bound(splice, partial) > limit || segment_.price(splice, partial, limit) > limit)
      return false;
    exchange(segment_.jobs, first, one_end, other, end);
    segment_.time_from(first);
    note_links();
    return true;
  }

  Priced segment_;
  const std::int16_t* links_;
  JobIndex none_;
  std::vector<Cut> cuts_;
};

bool Descent::suits(const GeneralProblem& problem) {
  return is_recombined(problem) &&
         std::ranges::all_of(problem.jobs(), [](const GeneralJob& job) { return job.alpha == 0; });
}

Descent::Descent(const GeneralProblem& problem) : problem_(problem), tables_(problem) {
  constexpr Time kLongest = 100;  // In usual set-ups.
  const Scales scales(problem);
  const Time usual = std::max<Time>(scales.setup, 1);
  const auto n = static_cast<JobIndex>(problem.size());
  for (unsigned machine = 0; machine < problem.machines(); ++machine) {
    for (JobIndex previous = 0; previous <= n; ++previous) {
      for (JobIndex job = 0; job < n; ++job) {
        const auto [time, cost] =
            problem.setup(machine, previous < n ? std::optional(previous) : std::nullopt, job);
        const double usuals =
            static_cast<double>(time + (cost >> scales.rate_bits)) / static_cast<double>(usual);
        links_.push_back(static_cast<std::int16_t>(100 * std::min<double>(usuals, kLongest)));
      }
      links_.push_back(0);
    }
  }
}

void Descent::improve(Sequences& schedule, Rate miss_rate, Dice dice) const {
  const Objective<timing::Plant<Time>> objective{&problem_, tables_.view(timing::kInPlace),
                                                 miss_rate};
  for (unsigned machine = 0; machine < schedule.size(); ++machine) {
    const std::int16_t* const links = &links_[links_.size() / schedule.size() * machine];
    schedule[machine] = Scan(objective, machine, std::move(schedule[machine]), links).run(dice);
  }
}

}  // namespace mega::search
