#include "exact/general/plants/link_plant.hpp"

#include <bit>

namespace mega::exact::general {
namespace {

constexpr std::uint32_t kSinkName = 0;

/// Adds one kind's nodes, in the order of their ends. An arc is judged by the network's own
/// shortest way up to it and by the completion after it, so most arcs are never stored.
class KindLinker {
 public:
  KindLinker(const Plant& plant, std::size_t kind, std::uint32_t first_setup,
             const Completions& completions, Cost upper, Network& network,
             std::vector<NodeIndex>& index_of_name)
      : kind_(plant.kinds[kind]),
        number_(kind),
        first_setup_(first_setup),
        completions_(completions),
        multipliers_(completions.multipliers()),
        upper_(upper),
        longest_(completions.shortest(kind) + multipliers_.slack(upper, completions.paths())),
        network_(network),
        index_of_name_(index_of_name),
        columns_(kind_.operations.size() + kind_.families + 1) {
    for (const Operation& one : kind_.operations) {
      windows_.push_back(one.ends_cheaper_than(upper));
      if (windows_.back().empty()) continue;
      last_idle_ = std::max(last_idle_, one.best_end() - one.p);
      longest_job_ = std::max(longest_job_, one.p);
    }
    for (const Setup& setup : kind_.setups) {
      if (setup.time != kNoSetup.time) longest_setup_ = std::max(longest_setup_, setup.time);
    }
    const Time reach = std::min(longest_job_ + longest_setup_, kind_.horizon()) + 2;
    times_ = std::bit_ceil(static_cast<std::size_t>(reach));
    reached_.resize(times_ * columns_);
  }

  void link(const Limits& limits) {
    network_.add_kind();
    Time time = kind_.available_from;
    select_heads(time);
    add_node(nullptr, kind_.families, time, {kNoJob}, false);
    while (pending_ > 0) {
      if (++time % 64 == 0) limits.check(network_.bytes());
      select_heads(time);
      for (std::uint32_t column = 0; column < columns_; ++column) {
        if (reached(column, time).name == kSinkName) continue;
        const Reached node = std::exchange(reached(column, time), {});
        --pending_;
        index_of_name_[node.name] = network_.nodes();
        if (column < windows_.size()) {
          const Operation& one = kind_.operations[column];
          add_node(&one, one.family, time, node.before, false);
        } else {
          add_node(nullptr, column - static_cast<std::uint32_t>(windows_.size()), time, node.before,
                   true);
        }
      }
    }
  }

 private:
  struct Reached {
    TwoShortest before;
    std::uint32_t name = kSinkName;
  };

  /// The columns are the operations, and then idle time after each family.
  Reached& reached(std::size_t column, Time end) {
    return reached_[(end & (times_ - 1)) * columns_ + column];
  }

  void select_heads(Time time) {
    heads_.clear();
    for (std::uint32_t i = 0; i < windows_.size(); ++i) {
      const Time end = time + kind_.operations[i].p;
      if (!windows_[i].within({end, end + longest_setup_}).empty()) heads_.push_back(i);
    }
  }

  void add_arc(std::size_t column, Time end, Length so_far, Length setup) {
    Reached& head = reached(column, end);
    if (head.name == kSinkName) {
      head.name = static_cast<std::uint32_t>(index_of_name_.size());
      index_of_name_.push_back(0);
      ++pending_;
    }
    head.before.offer(so_far);
    network_.add_arc(head.name, setup);
  }

  /// Without a job it is the source, or idle time.
  void add_node(const Operation* last, std::uint32_t family, Time end, TwoShortest before,
                bool is_idle) {
    const Length unit = multipliers_.unit();
    const Length cost = last != nullptr ? last->cost(end) * unit + last->job : kNoJob;
    const Length own = cost - multipliers_[tag_of(cost)];
    network_.add_node(
        cost, static_cast<std::uint32_t>(end * network_.model().setups + first_setup_ + family));

    for (const std::uint32_t i : heads_) {
      const Operation& next = kind_.operations[i];
      const Setup& setup = kind_.setup(family, next.family);
      if (setup.cost >= upper_) continue;
      const Time next_end = end + setup.time + next.p;
      if (!windows_[i].contains(next_end)) continue;
      const Length so_far = leave_for(before, next.job) + own + setup.cost * unit;
      const Length rest = next.cost(next_end) * unit - multipliers_[next.job] +
                          completions_.rest(number_, next.family, next_end);
      if (untagged(so_far) + rest > longest_) continue;
      if (last != nullptr ? last->may_precede(end, next, next_end)
                          : !is_idle || next.may_idle_before(next_end))
        add_arc(i, next_end, so_far, setup.cost * unit);
    }

    if (last != nullptr && !last->may_idle_after(end)) return;
    const Length so_far = leave_for(before, kNoJob) + own;
    if (end < last_idle_ &&
        untagged(so_far) + completions_.rest(number_, family, end + 1) <= longest_)
      add_arc(windows_.size() + family, end + 1, so_far, 0);
    if (!is_idle && untagged(so_far) <= longest_) network_.add_arc(kSinkName);
  }

  const MachineKind& kind_;
  std::size_t number_;
  std::uint32_t first_setup_;
  const Completions& completions_;
  const Multipliers& multipliers_;
  Cost upper_;
  Length longest_;
  Network& network_;
  std::vector<NodeIndex>& index_of_name_;

  std::vector<Interval> windows_;  ///< By operation.
  Time last_idle_ = 0;
  Time longest_job_ = 0;
  Time longest_setup_ = 0;

  std::size_t columns_;
  std::size_t times_ = 0;
  std::vector<Reached> reached_;      ///< A ring over time.
  std::size_t pending_ = 0;           ///< Nodes that are reached and not yet added.
  std::vector<std::uint32_t> heads_;  ///< The operations that may follow the time in hand.
};

}  // namespace

bool fits_network(const Plant& plant) {
  double setups = 0;
  Time horizon = 0;
  for (const MachineKind& kind : plant.kinds) {
    setups += kind.families + 1;
    horizon = std::max(horizon, kind.horizon());
  }
  return plant.size() < kNoJob && static_cast<double>(horizon + 1) * setups < Network::kSinkState;
}

double arcs_to_try(const Plant& plant, const std::vector<double>& multipliers, Cost gap) {
  double arcs = 0;
  for (const MachineKind& kind : plant.kinds) {
    double nodes = 0;
    Time last = kind.available_from;
    for (const Operation& one : kind.operations) {
      const Interval ends =
          one.ends_cheaper_than(static_cast<Cost>(multipliers[one.job]) + gap + 1);
      if (ends.empty()) continue;
      nodes += static_cast<double>(ends.last - ends.first + 1);
      last = std::max(last, ends.last);
    }
    arcs += nodes * nodes / static_cast<double>(last - kind.available_from + 1);
  }
  return arcs;
}

PathModel path_model(const Plant& plant, Cost upper) {
  const std::size_t n = plant.size();
  PathModel model{fixed_point(plant, upper),
                  {},
                  0,
                  std::vector<Time>(plant.kinds.size() * n),
                  std::vector<std::uint32_t>(n),
                  std::vector<double>(n)};
  for (const MachineKind& kind : plant.kinds) {
    for (const Operation& one : kind.operations) {
      model.lengths[model.kinds() * n + one.job] = one.p;
      model.ranks[one.job] = one.rank;
      model.weights[one.job] =
          std::max(model.weights[one.job],
                   static_cast<double>(one.alpha + one.beta) * static_cast<double>(one.p));
    }
    model.machines.push_back(static_cast<std::uint32_t>(kind.machines.size()));
    model.setups += kind.families + 1;
  }
  return model;
}

Network link_plant(const Plant& plant, const PathModel& model, const Completions& completions,
                   Cost upper, const Limits& limits) {
  Network network(model);
  std::vector<NodeIndex> index_of_name(kSinkName + 1);
  std::uint32_t first_setup = 0;
  for (std::size_t kind = 0; kind < plant.kinds.size(); ++kind) {
    KindLinker(plant, kind, first_setup, completions, upper, network, index_of_name).link(limits);
    first_setup += plant.kinds[kind].families + 1;
  }
  index_of_name[kSinkName] = network.nodes();
  network.finish(index_of_name);
  return network;
}

}  // namespace mega::exact::general
