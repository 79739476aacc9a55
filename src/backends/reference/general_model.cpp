// The model for the general problem.

#include <algorithm>
#include <iterator>
#include <numeric>
#include <optional>
#include <utility>

#include "backends/reference/model.hpp"
#include "ga/general_rules.hpp"
#include "model/checker.hpp"
#include "model/job_cost.hpp"
#include "model/support.hpp"
#include "timing/definition.hpp"

namespace mega::reference {
namespace {

std::uint32_t draw_below(std::uint32_t word, std::size_t bound) {
  return below(word, static_cast<std::uint32_t>(bound));
}

/// `keep` between two random places, and around them the other jobs in the order of `donor`.
Sequence order_crossover(const Sequence& keep, const Sequence& donor, const ga::Event& event) {
  const auto [first, last] = std::minmax(
      {draw_below(event.first_word, keep.size()), draw_below(event.last_word, keep.size())});
  std::vector<bool> kept(keep.size());
  for (std::size_t i = first; i <= last; ++i) kept[keep[i]] = true;
  Sequence child;
  std::copy_if(donor.begin(), donor.end(), std::back_inserter(child),
               [&](JobIndex job) { return !kept[job]; });
  child.insert(child.begin() + first, keep.begin() + first, keep.begin() + last + 1);
  return child;
}

/// Gives each machine the partner that it wishes for, unless an earlier one has it. The others get
/// what is left, in order.
std::vector<std::size_t> grant_wishes(const std::vector<std::optional<std::size_t>>& wishes) {
  std::vector<bool> taken(wishes.size());
  std::vector<std::size_t> partners(wishes.size());
  std::vector<std::size_t> waiting;
  for (std::size_t machine = 0; machine < wishes.size(); ++machine) {
    if (const auto& wish = wishes[machine]; wish && !taken[*wish]) {
      taken[partners[machine] = *wish] = true;
    } else {
      waiting.push_back(machine);
    }
  }
  auto next = waiting.begin();
  for (std::size_t partner = 0; partner < taken.size(); ++partner) {
    if (!taken[partner]) partners[*next++] = partner;
  }
  return partners;
}

class GeneralModel final : public Model {
 public:
  explicit GeneralModel(GeneralProblem problem) : problem_(std::move(problem)) {}

  [[nodiscard]] std::size_t row_length() const override { return problem_.row_length(); }
  [[nodiscard]] double fitness_factor() const override { return ga::kFitnessFactor; }

  /// A job on a barred machine goes to the next that allows it. All keep their order in the row.
  void make_admissible(Schedule& random) const override {
    if (!has_barred_job(random.sequence)) return;
    const Sequences given = split(random.sequence);
    Sequences allowed(given.size());
    for (std::uint32_t own = 0; own < given.size(); ++own) {
      for (const JobIndex index : given[own]) {
        std::uint32_t machine = own;
        while (!problem_.allows(machine, index)) machine = (machine + 1) % problem_.machines();
        allowed[machine].push_back(index);
      }
    }
    random.sequence = row_of(problem_, allowed);
  }

  void evaluate(const EvaluationRules& rules, Schedule& schedule) const override {
    Sequences sequences = split(schedule.sequence);
    std::vector<Assignment> assignments;
    std::size_t place = 0;
    for (std::uint32_t machine = 0; machine < sequences.size(); ++machine) {
      Sequence& sequence = sequences[machine];
      if (rules.v_shape)
        interchange(machine, sequence, timing::best_ends(problem_, machine, sequence));
      const std::vector<Time> ends = timing::best_ends(problem_, machine, sequence);
      for (std::size_t i = 0; i < sequence.size(); ++i) {
        schedule.sequence[place++] = sequence[i];
        assignments.push_back(
            {sequence[i], machine, ends[i] - problem_.duration(machine, sequence[i])});
      }
      ++place;  // The number that ends the machine stays where it is.
    }
    const auto [cost, miss] = appraise(problem_, assignments);
    schedule.start = std::ranges::min(assignments, {}, &Assignment::start).start;
    schedule.cost = problem_.scoring().score(cost, miss);
  }

  [[nodiscard]] Schedule crossover(const Parents& parents, std::size_t which,
                                   const ga::Event& event) const override {
    if (!event.happens) return parents[which];
    const Sequence& keep = parents[which].sequence;
    const Sequence& donor = parents[1 - which].sequence;
    return {problem_.machines() == 1 ? order_crossover(keep, donor, event)
                                     : time_crossover(keep, donor, event)};
  }

  [[nodiscard]] bool mutates_evaluated_rows() const override { return false; }

  /// Swaps two random places or, as often, moves one number to the other's place. Nothing changes
  /// if that would put a job on a barred machine.
  bool mutate(Schedule& child, const ga::Event& event) const override {
    if (!event.happens) return false;
    Sequence row = child.sequence;
    const std::uint32_t from = draw_below(event.first_word, row.size());
    const std::uint32_t to = draw_below(event.last_word, row.size());
    if (event.first_word % 2 == 1) {
      std::swap(row[from], row[to]);
    } else {
      const JobIndex moving = row[from];
      row.erase(row.begin() + from);
      row.insert(row.begin() + to, moving);
    }
    if (!has_barred_job(row)) child.sequence = std::move(row);
    return true;
  }

 private:
  [[nodiscard]] const GeneralJob& job(JobIndex index) const { return problem_.jobs()[index]; }

  [[nodiscard]] Sequences split(const Sequence& row) const {
    return split_row<JobIndex>(problem_, row);
  }

  [[nodiscard]] bool has_barred_job(const Sequence& row) const {
    std::uint32_t machine = 0;
    for (const JobIndex number : row) {
      if (number < problem_.size() && !problem_.allows(machine, number)) return true;
      if (number >= problem_.size()) ++machine;
    }
    return false;
  }

  /// Two neighbours, in one of their two orders.
  struct Pair {
    JobIndex first;
    JobIndex second;
    Setup into;
    Setup between;
    Setup out;  ///< For the job after them.
  };

  /// Of the jobs at `i` - 1 and `i`.
  [[nodiscard]] Pair pair_at(std::uint32_t machine, const Sequence& sequence, std::size_t i,
                             bool exchanged) const {
    const JobIndex first = sequence[exchanged ? i : i - 1];
    const JobIndex second = sequence[exchanged ? i - 1 : i];
    const auto previous = i >= 2 ? std::optional(sequence[i - 2]) : std::nullopt;
    return {first, second, problem_.setup(machine, previous, first),
            problem_.setup(machine, first, second),
            i + 1 < sequence.size() ? problem_.setup(machine, second, sequence[i + 1]) : Setup{}};
  }

  [[nodiscard]] std::pair<Time, Cost> miss_and_cost(const Pair& pair, Time first_end,
                                                    Time second_end) const {
    std::pair<Time, Cost> sums{0, pair.into.cost + pair.between.cost + pair.out.cost};
    for (const auto& [index, end] : {std::pair{pair.first, first_end}, {pair.second, second_end}}) {
      sums.first += miss_at(job(index), end);
      sums.second += cost_at(job(index), end);
    }
    return sums;
  }

  /// Adjacent pairwise interchange, in the order of an insertion sort. Two neighbours change places
  /// within the time that they and their set-ups take up together, if they fit, and if that lowers
  /// their miss, or else their cost.
  void interchange(std::uint32_t machine, Sequence& sequence, std::vector<Time> ends) const {
    const auto p = [&](JobIndex index) { return problem_.duration(machine, index); };
    for (std::size_t next = 1; next < sequence.size(); ++next) {
      for (std::size_t i = next; i > 0 && next - i < ga::kMostExchanges; --i) {
        const Pair held = pair_at(machine, sequence, i, false);
        const Pair pair = pair_at(machine, sequence, i, true);
        const Time first_end =
            ends[i - 1] - p(held.first) - held.into.time + pair.into.time + p(pair.first);
        const Time second_end = ends[i] + held.out.time - pair.out.time;
        const bool fits = first_end - p(pair.first) >= job(pair.first).release &&
                          second_end - p(pair.second) >=
                              std::max(first_end + pair.between.time, job(pair.second).release);
        if (!fits ||
            miss_and_cost(pair, first_end, second_end) >= miss_and_cost(held, ends[i - 1], ends[i]))
          break;
        std::swap(sequence[i - 1], sequence[i]);
        ends[i - 1] = first_end;
        ends[i] = second_end;
      }
    }
  }

  /// The jobs of `keep` that end by the end of a random one of them; or all the others.
  [[nodiscard]] std::vector<bool> one_side_of_cut(const Sequence& keep, bool heads,
                                                  std::uint32_t word) const {
    std::vector<Time> ends(problem_.size());
    for (const Assignment& one : problem_.best_timing(keep))
      ends[one.job] = one.start + problem_.duration(one.machine, one.job);
    std::size_t at = draw_below(word, keep.size());
    while (keep[at] >= problem_.size()) at = (at + 1) % keep.size();
    std::vector<bool> kept(problem_.size());
    for (std::size_t index = 0; index < kept.size(); ++index)
      kept[index] = (ends[index] <= ends[keep[at]]) == heads;
    return kept;
  }

  /// Cuts all machines of `keep` at one time, and keeps their heads or their tails. Each is
  /// completed from a machine of `donor`: if it can, from the one that has the job which it lost
  /// next to the cut. Half the time, two random machines exchange these partners. Machines
  /// that differ are each completed from themselves, so no job comes to a barred one.
  [[nodiscard]] Sequence time_crossover(const Sequence& keep, const Sequence& donor,
                                        const ga::Event& event) const {
    const bool heads = event.first_word % 2 == 1;
    const std::vector<bool> kept = one_side_of_cut(keep, heads, event.first_word);
    const auto is_lost = [&](JobIndex index) { return !kept[index]; };
    Sequences own = split(keep);
    Sequences given = split(donor);

    std::vector<std::size_t> donors_machine(problem_.size());
    for (std::size_t machine = 0; machine < given.size(); ++machine) {
      for (const JobIndex index : given[machine]) donors_machine[index] = machine;
      std::erase_if(given[machine], [&](JobIndex index) { return kept[index]; });
    }
    std::vector<std::optional<std::size_t>> wishes(own.size());
    for (std::size_t machine = 0; machine < own.size(); ++machine) {
      Sequence lost;
      std::copy_if(own[machine].begin(), own[machine].end(), std::back_inserter(lost), is_lost);
      if (!lost.empty()) wishes[machine] = donors_machine[heads ? lost.front() : lost.back()];
      std::erase_if(own[machine], is_lost);
    }
    std::vector<std::size_t> partners = grant_wishes(wishes);
    if (!has_interchangeable_machines(problem_)) {
      std::iota(partners.begin(), partners.end(), 0);
    } else if (event.last_word % 2 == 1) {
      std::swap(partners[draw_below(event.last_word, own.size())],
                partners[draw_below(event.last_word << 16, own.size())]);
    }

    for (std::size_t machine = 0; machine < own.size(); ++machine) {
      Sequence& sequence = own[machine];
      const Sequence& rest = given[partners[machine]];
      sequence.insert(heads ? sequence.end() : sequence.begin(), rest.begin(), rest.end());
    }
    return row_of(problem_, own);
  }

  GeneralProblem problem_;
};

}  // namespace

std::shared_ptr<const Model> model_of(const GeneralProblem& problem) {
  return std::make_shared<GeneralModel>(problem);
}

}  // namespace mega::reference
