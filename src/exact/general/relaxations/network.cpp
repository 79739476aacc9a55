#include "exact/general/relaxations/network.hpp"

#include <utility>

namespace mega::exact::general {

void Network::finish(std::span<const NodeIndex> index_of_name) {
  add_node(kNoJob, kSinkState);
  for (NodeIndex& head : heads_) head = index_of_name[head];
}

void Network::reverse() {
  auto end = static_cast<std::uint32_t>(arcs());
  std::ranges::reverse(nodes_);
  for (Node& node : nodes_)
    node.first_arc = static_cast<std::uint32_t>(arcs()) - std::exchange(end, node.first_arc);
  std::ranges::reverse(heads_);
  for (NodeIndex& head : heads_) head = sink() - head;
  sources_ = {0};
}

Paths Network::shortest_paths(const Multipliers& multipliers) {
  labels_.resize(nodes());
  labels_[sink()] = Label::of({kNoJob, kNoJob}, kNoJob);
  for (NodeIndex index = sink(); index-- > 0;) {
    const JobIndex job = nodes_[index].job();
    TwoShortest rest;
    for_each_arc(index, [&](NodeIndex head, Length setup) {
      rest.offer_distinct(labels_[head].after(job) + setup);
    });
    labels_[index] = Label::of(rest, nodes_[index].cost - multipliers[job]);
  }

  Paths paths;
  for (std::size_t kind = 0; kind < sources_.size(); ++kind) {
    Visits& visits = paths.add(untagged(labels_[source(kind)].best), model_->machines[kind]);
    if (paths.exist()) trace(source(kind), multipliers, visits);
  }
  return paths;
}

void Network::trace(NodeIndex source, const Multipliers& multipliers, Visits& visits) const {
  Length rest = untagged(labels_[source].best);
  for (NodeIndex index = source; index != sink();) {
    const JobIndex job = nodes_[index].job();
    if (job != kNoJob) visits.push_back({job, end_of(index)});
    const Length after = rest - untagged(nodes_[index].cost) + multipliers[job];
    const NodeIndex tail = index;
    for_each_arc(tail, [&](NodeIndex head, Length setup) {
      if (index != tail || untagged(labels_[head].after(job)) + setup != after) return;
      index = head;
      rest = after - setup;
    });
  }
}

Network Network::pruned(const Multipliers& multipliers, Length slack) const {
  Network kept(*model_);
  std::vector<NodeIndex> new_index(nodes());
  std::vector<TwoShortest> forward(nodes());
  for (std::size_t kind = 0; kind < sources_.size(); ++kind) {
    const Length longest = untagged(labels_[source(kind)].best) + slack;
    forward[source(kind)].best = kNoJob;
    kept.add_kind();
    for (NodeIndex index = source(kind); index < source(kind + 1); ++index) {
      const TwoShortest before = forward[index];
      if (before.best >= kUnreachable) continue;
      const Node& node = nodes_[index];
      new_index[index] = kept.nodes();
      kept.add_node(node.cost, node.state);
      const Length own = node.cost - multipliers[node.job()];
      for_each_arc(index, [&](NodeIndex head, Length setup) {
        const Length rest = labels_[head].after(node.job());
        const Length so_far = leave_for(before, tag_of(rest)) + own + setup;
        if (untagged(so_far) + untagged(rest) > longest) return;
        kept.add_arc(head, setup);
        forward[head].offer(so_far);
      });
    }
  }
  new_index[sink()] = kept.nodes();
  kept.finish(new_index);
  return kept;
}

Network Network::restricted(std::span<const Window> windows) const {
  Network kept(*model_);
  constexpr NodeIndex kUnreached = -1U;
  std::vector<NodeIndex> new_index(nodes(), kUnreached);
  const std::uint64_t setups = model_->setups;
  for (std::size_t kind = 0; kind < sources_.size(); ++kind) {
    const auto is_inside = [&](const Node& node) {
      if (node.job() == kNoJob) return true;
      const Window window = windows[kind * model_->jobs() + node.job()];
      return node.state >= window.first_end * setups && node.state < (window.last_end + 1) * setups;
    };
    new_index[source(kind)] = 0;
    kept.add_kind();
    for (NodeIndex index = source(kind); index < source(kind + 1); ++index) {
      if (new_index[index] == kUnreached) continue;
      new_index[index] = kept.nodes();
      kept.add_node(nodes_[index].cost, nodes_[index].state);
      for_each_arc(index, [&](NodeIndex head, Length setup) {
        if (!is_inside(nodes_[head])) return;
        kept.add_arc(head, setup);
        new_index[head] = 0;
      });
    }
  }
  new_index[sink()] = kept.nodes();
  kept.finish(new_index);
  return kept;
}

std::vector<Network::Window> Network::windows() const {
  std::vector<Window> windows(sources_.size() * model_->jobs());
  for (std::size_t kind = 0; kind < sources_.size(); ++kind) {
    for (NodeIndex index = source(kind); index < source(kind + 1); ++index) {
      if (nodes_[index].job() == kNoJob) continue;
      const auto end = static_cast<std::uint32_t>(end_of(index));
      Window& window = windows[kind * model_->jobs() + nodes_[index].job()];
      window = {std::min(window.first_end, end), std::max(window.last_end, end)};
    }
  }
  return windows;
}

}  // namespace mega::exact::general
