#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "exact/general/relaxations/time_graph.hpp"

namespace mega::exact::general {

using NodeIndex = std::uint32_t;

/// The second relaxation. A node is a job at a time, or one unit of idle time, and an arc joins two
/// that may be neighbours. A path may not return to a job after only one other.
///
/// Each kind of machine has a source, which its other nodes follow, and all share the sink. Arcs go
/// to later nodes. No two successors of a node have the same job, and at most one is idle.
class Network {
 public:
  struct Node {
    [[nodiscard]] JobIndex job() const { return tag_of(cost); }

    Length cost;          ///< Tagged.
    std::uint32_t state;  ///< Of the machine at its end. See PathModel::setups.
    std::uint32_t first_arc;
  };

  /// The shortest way from a node to the sink, the node's own length included.
  struct Label {
    /// From the ways on from its end, and its own length, tagged.
    static Label of(const TwoShortest& rest, Length own) {
      const JobIndex next = tag_of(rest.best);
      return {untagged(rest.best) + own, untagged(rest.second) + own,
              next == kNoJob ? kNoJob + 1 : next};
    }
    /// For a predecessor with this job, tagged with the node's own job.
    [[nodiscard]] Length after(JobIndex job) const { return job == next ? second : best; }

    Length best;
    Length second;  ///< If the next job may not be `next`.
    JobIndex next;  ///< Equal to no tag if the shortest way goes on with no job.
  };

  /// The ends that a job may have on a kind of machine.
  struct Window {
    [[nodiscard]] bool empty() const { return first_end > last_end; }

    std::uint32_t first_end = -1U;
    std::uint32_t last_end = 0;
  };

  static constexpr std::uint32_t kSinkState = -1U;

  /// Empty, for add_kind(), add_node(), add_arc() and finish().
  explicit Network(const PathModel& model) : model_(&model) {}
  /// The next node is its source.
  void add_kind() { sources_.push_back(nodes()); }
  void add_node(Length cost, std::uint32_t state) {
    nodes_.push_back({cost, state, static_cast<std::uint32_t>(heads_.size())});
  }
  /// From the last node, to a node that the caller knows by some name.
  void add_arc(std::uint32_t name, Length setup = 0) {
    if (setup != 0 || !setups_.empty()) {
      setups_.resize(arcs());
      setups_.push_back(setup);
    }
    heads_.push_back(name);
  }
  /// Adds the sink, and replaces each name by its index. The sink's index is nodes() before this.
  void finish(std::span<const NodeIndex> index_of_name);
  /// Instead of finish(), for one kind's nodes that were added from the sink on, and named by that
  /// order.
  void reverse();

  /// Also leaves the labels that pruned() and label() need.
  Paths shortest_paths(const Multipliers& multipliers);
  /// Without the arcs that are on no path within `slack` of their kind's shortest.
  [[nodiscard]] Network pruned(const Multipliers& multipliers, Length slack) const;
  /// With only the nodes in which each job ends within its window.
  [[nodiscard]] Network restricted(std::span<const Window> windows) const;
  /// By kind and then by job.
  [[nodiscard]] std::vector<Window> windows() const;

  [[nodiscard]] const PathModel& model() const { return *model_; }
  [[nodiscard]] NodeIndex nodes() const { return static_cast<NodeIndex>(nodes_.size()); }
  /// After the last kind comes the sink.
  [[nodiscard]] NodeIndex source(std::size_t kind) const {
    return kind < sources_.size() ? sources_[kind] : sink();
  }
  [[nodiscard]] NodeIndex sink() const { return nodes() - 1; }
  [[nodiscard]] std::size_t arcs() const { return heads_.size(); }
  [[nodiscard]] const Node& node(NodeIndex index) const { return nodes_[index]; }
  [[nodiscard]] Time end_of(NodeIndex index) const { return nodes_[index].state / model_->setups; }
  [[nodiscard]] const Label& label(NodeIndex index) const { return labels_[index]; }
  /// Calls visit(head, the set-up's cost) for the arcs from any node but the sink.
  template <class Visit>
  void for_each_arc(NodeIndex index, const Visit& visit) const {
    const std::uint32_t end = nodes_[index + 1].first_arc;
    if (setups_.empty()) {
      for (std::uint32_t arc = nodes_[index].first_arc; arc < end; ++arc) visit(heads_[arc], 0);
    } else {
      for (std::uint32_t arc = nodes_[index].first_arc; arc < end; ++arc)
        visit(heads_[arc], setups_[arc]);
    }
  }
  [[nodiscard]] std::uint32_t arcs_from(NodeIndex index) const {
    return nodes_[index + 1].first_arc - nodes_[index].first_arc;
  }
  /// Roughly the nanoseconds that shortest_paths() takes.
  [[nodiscard]] std::int64_t work() const { return std::ssize(heads_) + 8 * std::ssize(nodes_); }
  [[nodiscard]] std::size_t bytes() const {
    return arcs() * sizeof(NodeIndex) + setups_.size() * sizeof(Length) +
           nodes() * (sizeof(Node) + sizeof(Label));
  }

 private:
  void trace(NodeIndex source, const Multipliers& multipliers, Visits& visits) const;

  const PathModel* model_;
  std::vector<NodeIndex> sources_;
  std::vector<Node> nodes_;
  std::vector<NodeIndex> heads_;
  std::vector<Length> setups_;  ///< The cost of each arc. Empty if none has any.
  std::vector<Label> labels_;
};

/// The shortest way up to and including a node that goes on to `next`, given the ways up to it.
inline Length leave_for(const TwoShortest& before, JobIndex next) {
  return untagged(next == kNoJob ? before.best : before.avoiding(next));
}

/// The neighbours that dominance allows, on paths within `slack` of the graph's shortest.
Network link_neighbours(const TimeGraph& graph, const Multipliers& multipliers, Length slack,
                        const Limits& limits);

}  // namespace mega::exact::general
