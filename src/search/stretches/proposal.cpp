#include "search/stretches/proposal.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/pairing.hpp"

namespace mega::search {
namespace {

/// Describes a worker's result by how it differs from the schedule. A machine's *slot* is its place
/// in the worker's group.
class Difference {
 public:
  Difference(const TimedSchedule& schedule, std::span<const unsigned> group, const Annealing& plan,
             std::size_t n)
      : schedule_(schedule), group_(group), slot_of_(n) {
    for (unsigned slot = 0; slot < size(); ++slot) {
      const TimedSequence& machine = before(slot);
      const auto ended_by = [&](Time time) {
        return static_cast<unsigned>(std::ranges::upper_bound(machine.ends, time) -
                                     machine.ends.begin());
      };
      firsts_.push_back(ended_by(plan.from - 1));
      rests_.push_back(ended_by(plan.until));
      for (const JobIndex job : machine.jobs) slot_of_[job] = slot;
    }
  }

  std::vector<Proposal> split(const Sequences& annealed, const LocalSearch& search,
                              Rate miss_rate) {
    const std::vector<unsigned> partners = find_partners(annealed);
    leaders_.resize(size());
    std::iota(leaders_.begin(), leaders_.end(), 0U);
    for (unsigned slot = 0; slot < size(); ++slot) {
      link(slot, partners[slot]);
      for (const JobIndex job : in_stretch(annealed, slot, partners[slot]))
        link(slot, slot_of_[job]);
    }

    std::vector<Proposal> proposals(size());
    for (unsigned slot = 0; slot < size(); ++slot) {
      const unsigned machine = group_[slot];
      const unsigned partner = partners[slot];
      if (partner == slot && annealed[machine] == before(slot).jobs) continue;
      const std::span<const JobIndex> jobs = in_stretch(annealed, slot, partner);
      Proposal& proposal = proposals[leader_of(slot)];
      proposal.replacements.push_back(
          {machine, firsts_[slot], {jobs.begin(), jobs.end()}, group_[partner], rests_[partner]});
      proposal.predicted_rise +=
          search.time(machine, annealed[machine], miss_rate).cost - before(slot).cost;
    }
    std::erase_if(proposals, [](const Proposal& one) { return one.replacements.empty(); });
    return proposals;
  }

 private:
  [[nodiscard]] unsigned size() const { return static_cast<unsigned>(group_.size()); }
  [[nodiscard]] const TimedSequence& before(unsigned slot) const { return schedule_[group_[slot]]; }
  /// How many jobs the machine had after the stretch.
  [[nodiscard]] std::size_t later_jobs(unsigned slot) const {
    return before(slot).jobs.size() - rests_[slot];
  }
  [[nodiscard]] std::span<const JobIndex> in_stretch(const Sequences& annealed, unsigned slot,
                                                     unsigned partner) const {
    const Sequence& jobs = annealed[group_[slot]];
    return std::span(jobs).first(jobs.size() - later_jobs(partner)).subspan(firsts_[slot]);
  }

  /// For each machine, the one whose later jobs now follow its stretch. Those jobs only ever move
  /// all together, so a machine's last job shows whose they were. Machines without any are paired
  /// too, because another worker may give them some.
  [[nodiscard]] std::vector<unsigned> find_partners(const Sequences& annealed) const {
    const unsigned none = size();
    std::vector<unsigned> partners;
    for (unsigned slot = 0; slot < size(); ++slot) {
      const Sequence& jobs = annealed[group_[slot]];
      const unsigned owner = jobs.empty() ? slot : slot_of_[jobs.back()];
      const bool has_rest =
          !jobs.empty() && later_jobs(owner) > 0 && jobs.back() == before(owner).jobs.back();
      partners.push_back(has_rest ? owner : later_jobs(slot) == 0 ? slot : none);
    }
    std::vector<unsigned> taken(size());
    settle_wishes(
        size(), none, [&](unsigned slot) -> unsigned& { return partners[slot]; },
        [&](unsigned slot) -> unsigned& { return taken[slot]; });
    return partners;
  }

  // A union-find structure joins the machines that have exchanged jobs.
  unsigned leader_of(unsigned slot) {
    while (leaders_[slot] != slot) slot = leaders_[slot] = leaders_[leaders_[slot]];
    return slot;
  }
  void link(unsigned one, unsigned other) { leaders_[leader_of(one)] = leader_of(other); }

  const TimedSchedule& schedule_;
  std::span<const unsigned> group_;
  std::vector<unsigned> slot_of_;  ///< By job: its machine's slot before the annealing.
  std::vector<unsigned> firsts_;   ///< By slot: the position at which the stretch begins.
  std::vector<unsigned> rests_;    ///< By slot: the first position after the stretch.
  std::vector<unsigned> leaders_;
};

}  // namespace

std::vector<Proposal> propose(const GeneralProblem& problem, const LocalSearch& search,
                              const TimedSchedule& schedule, std::span<const unsigned> group,
                              const Annealing& plan) {
  Sequences sequences(problem.machines());
  std::vector<Time> ends(problem.size());
  for (const unsigned machine : group) {
    const TimedSequence& timed = schedule[machine];
    sequences[machine] = timed.jobs;
    for (std::size_t k = 0; k < timed.jobs.size(); ++k) ends[timed.jobs[k]] = timed.ends[k];
  }
  search.anneal(sequences, std::move(ends), plan, group);
  return Difference(schedule, group, plan, problem.size()).split(sequences, search, plan.miss_rate);
}

}  // namespace mega::search
