// The model for a due date for each job, release times and parallel machines.

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "backends/reference/model.hpp"
#include "ga/general_rules.hpp"
#include "timing/definition.hpp"

namespace mega::reference {
namespace {

using dated::Sequence;

std::uint32_t draw_below(std::uint32_t word, std::size_t bound) {
  return ga::below(word, static_cast<std::uint32_t>(bound));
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

class DatedModel final : public Model {
 public:
  explicit DatedModel(DatedProblem problem) : problem_(std::move(problem)) {}

  [[nodiscard]] std::size_t row_length() const override { return problem_.row_length(); }
  [[nodiscard]] double fitness_factor() const override { return dated::kFitnessFactor; }

  void evaluate(const EvaluationRules& rules, Schedule& schedule) const override {
    schedule.start = kCostLimit;
    schedule.cost = 0;
    std::size_t place = 0;
    for (Sequence& sequence : dated::split_row(problem_, schedule.sequence)) {
      if (rules.v_shape) sort(sequence, dated::best_ends(problem_, sequence));
      const std::vector<Time> ends = dated::best_ends(problem_, sequence);
      for (std::size_t i = 0; i < sequence.size(); ++i) {
        schedule.sequence[place++] = sequence[i];
        schedule.start = std::min(schedule.start, ends[i] - job(sequence[i]).p);
        schedule.cost += cost(sequence[i], ends[i]);
      }
      ++place;  // The number that ends the machine stays where it is.
    }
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

  /// Swaps two random places or, as often, moves one number to the other's place.
  bool mutate(Schedule& child, const ga::Event& event) const override {
    if (!event.happens) return false;
    Sequence& row = child.sequence;
    const std::uint32_t from = draw_below(event.first_word, row.size());
    const std::uint32_t to = draw_below(event.last_word, row.size());
    if (event.first_word % 2 == 1) {
      std::swap(row[from], row[to]);
    } else {
      const JobIndex moving = row[from];
      row.erase(row.begin() + from);
      row.insert(row.begin() + to, moving);
    }
    return true;
  }

 private:
  [[nodiscard]] const DatedJob& job(JobIndex index) const { return problem_.jobs()[index]; }

  [[nodiscard]] Cost cost(JobIndex index, Time end) const {
    const DatedJob& one = job(index);
    return one.alpha * std::max<Time>(one.due_from - end, 0) +
           one.beta * std::max<Time>(end - one.due, 0);
  }

  /// An insertion sort. Two neighbours change places within the time that they take up together, if
  /// that is feasible and cheaper.
  void sort(Sequence& sequence, std::vector<Time> ends) const {
    for (std::size_t next = 1; next < sequence.size(); ++next) {
      for (std::size_t i = next; i > 0 && next - i < dated::kMostExchanges; --i) {
        const JobIndex first = sequence[i - 1];
        const JobIndex second = sequence[i];
        const Time start = ends[i - 1] - job(first).p;
        const Cost held = cost(first, ends[i - 1]) + cost(second, ends[i]);
        const Cost exchanged = cost(second, start + job(second).p) + cost(first, ends[i]);
        if (start < job(second).release || exchanged >= held) break;
        std::swap(sequence[i - 1], sequence[i]);
        ends[i - 1] = start + job(second).p;
      }
    }
  }

  /// The jobs of `keep` that end by the end of a random one of them; or all the others.
  [[nodiscard]] std::vector<bool> one_side_of_cut(const Sequence& keep, bool heads,
                                                  std::uint32_t word) const {
    std::vector<Time> ends(problem_.size());
    for (const Assignment& one : best_timing(problem_, keep))
      ends[one.job] = one.start + job(one.job).p;
    std::size_t at = draw_below(word, keep.size());
    while (keep[at] >= problem_.size()) at = (at + 1) % keep.size();
    std::vector<bool> kept(problem_.size());
    for (std::size_t index = 0; index < kept.size(); ++index)
      kept[index] = (ends[index] <= ends[keep[at]]) == heads;
    return kept;
  }

  /// Cuts all machines of `keep` at one time, and keeps their heads or their tails. Each is
  /// completed from a machine of `donor`: if it can, from the one that has the job which it lost
  /// next to the cut. Half the time, two random machines exchange these partners.
  [[nodiscard]] Sequence time_crossover(const Sequence& keep, const Sequence& donor,
                                        const ga::Event& event) const {
    const bool heads = event.first_word % 2 == 1;
    const std::vector<bool> kept = one_side_of_cut(keep, heads, event.first_word);
    const auto is_lost = [&](JobIndex index) { return !kept[index]; };
    std::vector<Sequence> own = dated::split_row(problem_, keep);
    std::vector<Sequence> given = dated::split_row(problem_, donor);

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
    if (event.last_word % 2 == 1) {
      std::swap(partners[draw_below(event.last_word, own.size())],
                partners[draw_below(event.last_word << 16, own.size())]);
    }

    Sequence child;
    for (std::size_t machine = 0; machine < own.size(); ++machine) {
      if (machine > 0) child.push_back(static_cast<JobIndex>(problem_.size() + machine - 1));
      Sequence& sequence = own[machine];
      const Sequence& rest = given[partners[machine]];
      sequence.insert(heads ? sequence.end() : sequence.begin(), rest.begin(), rest.end());
      child.insert(child.end(), sequence.begin(), sequence.end());
    }
    return child;
  }

  DatedProblem problem_;
};

}  // namespace

std::shared_ptr<const Model> model_of(const DatedProblem& problem) {
  return std::make_shared<DatedModel>(problem);
}

}  // namespace mega::reference
