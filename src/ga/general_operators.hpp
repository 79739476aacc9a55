#pragma once

// Crossover and mutation of a GeneralProblem's rows, as one thread runs them.
// reference/general_model.cpp defines them. A team of a GPU leaves the portable parts to one
// member.

#include <utility>

#include "ga/draws.hpp"
#include "ga/general_evaluation.hpp"
#include "model/pairing.hpp"

namespace mega::ga {

constexpr std::size_t most_marks(std::size_t n, std::size_t machines) { return n + 4 * machines; }

/// All that one thread needs to make a child in `evaluation.row`.
template <class Steps>
struct Operators {
  using Number = typename Steps::Number;

  Evaluation<Steps> evaluation;
  Gene* marks;

  void load(const Gene* from) const {
    for (unsigned i = 0; i < evaluation.length; ++i) evaluation.row[i] = from[i];
  }

  [[nodiscard]] bool is_permutation() const {
    const unsigned length = evaluation.length;
    for (unsigned i = 0; i < length; ++i) marks[i] = 0;
    for (unsigned i = 0; i < length; ++i) {
      const Gene number = evaluation.row[i];
      if (number >= length || marks[number] != 0) return false;
      marks[number] = 1;
    }
    return true;
  }

  /// Neither parent may be the row itself. `timed`: `evaluation.ends` has the best timing of
  /// `keep`.
  void crossover(const Gene* keep, const Gene* donor, const Event& event,
                 bool timed = false) const {
    if (evaluation.length == evaluation.n) return order_crossover(keep, donor, event);
    if (!timed) {
      load(keep);
      evaluation(/*interchanges=*/false);
    }
    time_crossover(keep, donor, event);
  }

  MEGA_PORTABLE void mutate(const Event& event) const {
    const unsigned from = below(event.first_word, evaluation.length);
    const unsigned to = below(event.last_word, evaluation.length);
    const bool swaps = event.first_word % 2 == 1;
    displace(from, to, swaps);
    if (has_barred_job()) displace(to, from, swaps);
  }

  /// Moves each job of a random row that is on a barred machine to the next one that allows it.
  MEGA_PORTABLE void leave_barred_machines() const {
    if constexpr (Steps::kIsPlant) {
      if (!has_barred_job()) return;
      // A counting sort by machine, from a copy of the row in `ends`.
      const unsigned n = evaluation.n;
      const auto count = [&](unsigned machine) -> Gene& { return marks[n + machine]; };
      for (unsigned machine = 0; machine < machines(); ++machine) count(machine) = 0;
      for (unsigned i = 0, own = 0; i < evaluation.length; ++i) {
        const Gene job = evaluation.row[i];
        evaluation.ends[i] = job;
        if (job >= n) {
          ++own;
          continue;
        }
        unsigned machine = own;
        while (!evaluation.steps.allows(machine, job)) machine = (machine + 1) % machines();
        ++count(marks[job] = static_cast<Gene>(machine));
      }
      for (unsigned machine = 0, first = 0; machine < machines(); ++machine) {
        if (machine > 0) evaluation.row[first++] = static_cast<Gene>(n + machine - 1);
        const unsigned size = count(machine);
        count(machine) = static_cast<Gene>(first);
        first += size;
      }
      for (unsigned i = 0; i < evaluation.length; ++i) {
        const auto job = static_cast<Gene>(evaluation.ends[i]);
        if (job < n) evaluation.row[count(marks[job])++] = job;
      }
    }
  }

  // In a crossover of several machines, `marks` holds, for each job, twice its machine in the donor
  // plus 1 if it is kept. Then come four numbers for each machine:
  enum Slot : unsigned { kOwnFirst, kDonorsFirst, kPartner, kTaken };
  static constexpr Gene kNone = 0xFFFF;

  [[nodiscard]] MEGA_PORTABLE Gene& of_machine(unsigned machine, Slot slot) const {
    return marks[evaluation.n + 4 * machine + slot];
  }
  [[nodiscard]] MEGA_PORTABLE unsigned machines() const {
    return evaluation.length - evaluation.n + 1;
  }

  [[nodiscard]] MEGA_PORTABLE Number cut_time(const Gene* keep, const Event& event) const {
    unsigned at = below(event.first_word, evaluation.length);
    while (!is_job(keep, at)) at = at + 1 < evaluation.length ? at + 1 : 0;
    return evaluation.ends[at];
  }

  struct Positions {
    unsigned first;
    unsigned end;
  };
  /// Of a machine's jobs in the parent that the slot is for.
  [[nodiscard]] MEGA_PORTABLE Positions positions_of(unsigned machine, Slot first) const {
    return {machine > 0 ? of_machine(machine, first) : 0U,
            machine + 1 < machines() ? of_machine(machine + 1, first) - 1U : evaluation.length};
  }

  /// A machine wishes for the donor's machine of the job that it gives up next to the cut.
  MEGA_PORTABLE void wish_for_partner(const Gene* keep, unsigned machine, Number cut,
                                      bool keeps_heads) const {
    const auto [first, end] = positions_of(machine, kOwnFirst);
    unsigned later = first;  // Than the cut.
    for (unsigned size = end - first; size > 0; size /= 2)
      later += evaluation.ends[later + (size - 1) / 2] <= cut ? (size + 1) / 2 : 0;
    const unsigned at = keeps_heads ? later : later - 1;
    of_machine(machine, kPartner) = at - first < end - first ? marks[keep[at]] / 2 : +kNone;
  }

  /// Each machine has the partner that it wishes for, or kNone. Makes that a pairing.
  MEGA_PORTABLE void settle_partners(const Event& event) const {
    const auto partner = [&](unsigned machine) -> Gene& { return of_machine(machine, kPartner); };
    if (!evaluation.steps.has_interchangeable_machines()) {
      for (unsigned machine = 0; machine < machines(); ++machine)
        partner(machine) = static_cast<Gene>(machine);
      return;
    }
    settle_wishes(machines(), kNone, partner,
                  [&](unsigned machine) -> Gene& { return of_machine(machine, kTaken); });
    if (event.last_word % 2 == 1)
      std::swap(partner(below(event.last_word, machines())),
                partner(below(event.last_word << 16, machines())));
  }

 private:
  MEGA_PORTABLE void displace(unsigned from, unsigned to, bool swaps) const {
    Gene* const row = evaluation.row;
    const Gene moving = row[from];
    if (swaps) {
      row[from] = row[to];
    } else {
      for (; from < to; ++from) row[from] = row[from + 1];
      for (; from > to; --from) row[from] = row[from - 1];
    }
    row[to] = moving;
  }

  [[nodiscard]] MEGA_PORTABLE bool has_barred_job() const {
    if constexpr (Steps::kIsPlant) {
      if (!evaluation.steps.features.has(Feature::kBarredMachines)) return false;
      for (unsigned i = 0, machine = 0; i < evaluation.length; ++i) {
        const Gene number = evaluation.row[i];
        if (number < evaluation.n && !evaluation.steps.allows(machine, number)) return true;
        machine += number >= evaluation.n ? 1 : 0;
      }
    }
    return false;
  }

  void order_crossover(const Gene* keep, const Gene* donor, const Event& event) const {
    Gene* const row = evaluation.row;
    const unsigned n = evaluation.n;
    const unsigned one = below(event.first_word, n);
    const unsigned other = below(event.last_word, n);
    const unsigned first = std::min(one, other);
    const unsigned end = std::max(one, other) + 1;
    for (unsigned job = 0; job < n; ++job) marks[job] = 1;
    for (unsigned i = first; i < end; ++i) marks[row[i] = keep[i]] = 0;
    // A kept job is written too, and then overwritten, which saves a branch.
    for (unsigned i = 0; i < first; ++donor) {
      row[i] = *donor;
      i += marks[*donor];
    }
    for (unsigned i = end; i < n; ++donor) {
      row[i] = *donor;
      i += marks[*donor];
    }
  }

  [[nodiscard]] MEGA_PORTABLE bool is_job(const Gene* row, unsigned i) const {
    return i < evaluation.length && row[i] < evaluation.n;
  }

  void time_crossover(const Gene* keep, const Gene* donor, const Event& event) const {
    const bool keeps_heads = event.first_word % 2 == 1;
    const Number cut = cut_time(keep, event);
    for_each_machine(donor, kDonorsFirst, [&](unsigned i, unsigned machine) {
      marks[donor[i]] = static_cast<Gene>(2 * machine);
    });
    for_each_machine(keep, kOwnFirst, [&](unsigned i, unsigned /*machine*/) {
      marks[keep[i]] += (evaluation.ends[i] <= cut) == keeps_heads ? 1 : 0;
    });
    for (unsigned machine = 0; machine < machines(); ++machine)
      wish_for_partner(keep, machine, cut, keeps_heads);
    settle_partners(event);

    // A job that is not wanted is written too, and then overwritten, which saves a branch.
    Gene* out = evaluation.row;
    const auto append = [&, last = out + evaluation.length](const Gene* parent, Positions run,
                                                            unsigned kept) {
      for (unsigned i = run.first; i < run.end && out < last; ++i) {
        *out = parent[i];
        out += marks[parent[i]] % 2U == kept ? 1 : 0;
      }
    };
    for (unsigned machine = 0; machine < machines(); ++machine) {
      if (machine > 0) *out++ = static_cast<Gene>(evaluation.n + machine - 1);
      if (keeps_heads) append(keep, positions_of(machine, kOwnFirst), 1);
      append(donor, positions_of(of_machine(machine, kPartner), kDonorsFirst), 0);
      if (!keeps_heads) append(keep, positions_of(machine, kOwnFirst), 1);
    }
  }

  /// Calls visit(position, machine) for a parent's jobs, and notes where its machines begin.
  template <class Visit>
  void for_each_machine(const Gene* parent, Slot first, Visit visit) const {
    for (unsigned i = 0, machine = 0; i < evaluation.length; ++i) {
      if (parent[i] < evaluation.n) {
        visit(i, machine);
      } else {
        of_machine(++machine, first) = static_cast<Gene>(i + 1);
      }
    }
  }
};

}  // namespace mega::ga
