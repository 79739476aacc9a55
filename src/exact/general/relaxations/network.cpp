#include "exact/general/relaxations/network.hpp"

#include <utility>

namespace mega::exact::general {

void Network::finish(std::span<const NodeIndex> index_of_name) {
  add_node(kNoJob, kSinkEnd);
  for (NodeIndex& head : heads_) head = index_of_name[head];
}

void Network::reverse() {
  auto end = static_cast<std::uint32_t>(arcs());
  std::ranges::reverse(nodes_);
  for (Node& node : nodes_)
    node.first_arc = static_cast<std::uint32_t>(arcs()) - std::exchange(end, node.first_arc);
  std::ranges::reverse(heads_);
  for (NodeIndex& head : heads_) head = sink() - head;
}

Path Network::shortest_path(const Multipliers& multipliers) {
  labels_.resize(nodes());
  labels_[sink()] = Label::of({kNoJob, kNoJob}, kNoJob);
  for (NodeIndex index = sink(); index-- > 0;) {
    const JobIndex job = nodes_[index].job();
    TwoShortest rest;
    for (const NodeIndex head : successors(index)) rest.offer_distinct(labels_[head].after(job));
    labels_[index] = Label::of(rest, nodes_[index].cost - multipliers[job]);
  }

  Path path{untagged(labels_[0].best), {}};
  Length rest = path.length;
  for (NodeIndex index = 0; path.exists() && index != sink();) {
    const JobIndex job = nodes_[index].job();
    if (job != kNoJob) path.visits.push_back({job, nodes_[index].end});
    rest -= untagged(nodes_[index].cost) - multipliers[job];
    index = *std::ranges::find_if(successors(index), [&](NodeIndex head) {
      return untagged(labels_[head].after(job)) == rest;
    });
  }
  return path;
}

Network Network::pruned(const Multipliers& multipliers, Length longest) const {
  Network kept(*problem_, unit_);
  std::vector<NodeIndex> new_index(nodes());
  std::vector<TwoShortest> forward(nodes());
  forward[0].best = kNoJob;
  for (NodeIndex index = 0; index < sink(); ++index) {
    const TwoShortest before = forward[index];
    if (before.best >= kUnreachable) continue;
    const Node& node = nodes_[index];
    new_index[index] = kept.nodes();
    kept.add_node(node.cost, node.end);
    const Length own = node.cost - multipliers[node.job()];
    for (const NodeIndex head : successors(index)) {
      const Length rest = labels_[head].after(node.job());
      const Length so_far = leave_for(before, tag_of(rest)) + own;
      if (untagged(so_far) + untagged(rest) > longest) continue;
      kept.add_arc(head);
      forward[head].offer(so_far);
    }
  }
  new_index[sink()] = kept.nodes();
  kept.finish(new_index);
  return kept;
}

Network Network::restricted(std::span<const Window> windows) const {
  const auto is_inside = [&](const Node& node) {
    return node.job() == kNoJob ||
           (node.end >= windows[node.job()].first_end && node.end <= windows[node.job()].last_end);
  };
  Network kept(*problem_, unit_);
  constexpr NodeIndex kUnreached = -1U;
  std::vector<NodeIndex> new_index(nodes(), kUnreached);
  new_index[0] = 0;
  for (NodeIndex index = 0; index < sink(); ++index) {
    if (new_index[index] == kUnreached) continue;
    new_index[index] = kept.nodes();
    kept.add_node(nodes_[index].cost, nodes_[index].end);
    for (const NodeIndex head : successors(index)) {
      if (!is_inside(nodes_[head])) continue;
      kept.add_arc(head);
      new_index[head] = 0;
    }
  }
  new_index[sink()] = kept.nodes();
  kept.finish(new_index);
  return kept;
}

std::vector<Network::Window> Network::windows() const {
  std::vector<Window> windows(problem_->size());
  for (const Node& node : nodes_) {
    if (node.job() == kNoJob) continue;
    Window& window = windows[node.job()];
    window = {std::min(window.first_end, node.end), std::max(window.last_end, node.end)};
  }
  return windows;
}

}  // namespace mega::exact::general
