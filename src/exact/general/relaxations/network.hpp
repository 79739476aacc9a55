#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "exact/general/relaxations/time_graph.hpp"

namespace mega::exact::general {

using NodeIndex = std::uint32_t;

/// The second relaxation. A node is a job at a time, or one unit of idle time, and an arc joins two
/// that may be neighbours. A path may not return to a job after only one other.
///
/// The nodes are in order of their start, from the source to the sink. No two successors of a node
/// have the same job.
class Network {
 public:
  struct Node {
    [[nodiscard]] JobIndex job() const { return tag_of(cost); }

    Length cost;  ///< Tagged.
    std::uint32_t end;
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

  static constexpr std::uint32_t kSinkEnd = -1U;

  /// Empty, for add_node(), add_arc() and finish().
  Network(const ReducedProblem& problem, Length unit) : problem_(&problem), unit_(unit) {}
  void add_node(Length cost, std::uint32_t end) {
    nodes_.push_back({cost, end, static_cast<std::uint32_t>(heads_.size())});
  }
  /// From the last node, to a node that the caller knows by some name.
  void add_arc(std::uint32_t name) { heads_.push_back(name); }
  /// Adds the sink, and replaces each name by its index. The sink's index is nodes() before this.
  void finish(std::span<const NodeIndex> index_of_name);
  /// Instead of finish(), for nodes that were added from the sink on, and named by that order.
  void reverse();

  /// Also leaves the labels that pruned() and label() need.
  Path shortest_path(const Multipliers& multipliers);
  /// Without the arcs that are on no path of at most this length.
  [[nodiscard]] Network pruned(const Multipliers& multipliers, Length longest) const;
  /// With only the nodes in which each job ends within its window.
  struct Window {
    std::uint32_t first_end = -1U;
    std::uint32_t last_end = 0;
  };
  [[nodiscard]] Network restricted(std::span<const Window> windows) const;
  /// Each job's. It is empty if the job has no node.
  [[nodiscard]] std::vector<Window> windows() const;

  [[nodiscard]] const ReducedProblem& problem() const { return *problem_; }
  [[nodiscard]] Length unit() const { return unit_; }
  [[nodiscard]] NodeIndex nodes() const { return static_cast<NodeIndex>(nodes_.size()); }
  [[nodiscard]] NodeIndex sink() const { return nodes() - 1; }
  [[nodiscard]] std::size_t arcs() const { return heads_.size(); }
  [[nodiscard]] const Node& node(NodeIndex index) const { return nodes_[index]; }
  [[nodiscard]] const Label& label(NodeIndex index) const { return labels_[index]; }
  /// Of any node but the sink.
  [[nodiscard]] std::span<const NodeIndex> successors(NodeIndex index) const {
    return {heads_.data() + nodes_[index].first_arc, heads_.data() + nodes_[index + 1].first_arc};
  }
  /// Roughly the nanoseconds that shortest_path() takes.
  [[nodiscard]] std::int64_t work() const { return std::ssize(heads_) + 8 * std::ssize(nodes_); }
  [[nodiscard]] std::size_t bytes() const {
    return arcs() * sizeof(NodeIndex) + nodes() * (sizeof(Node) + sizeof(Label));
  }

 private:
  const ReducedProblem* problem_;
  Length unit_;
  std::vector<Node> nodes_;
  std::vector<NodeIndex> heads_;
  std::vector<Label> labels_;
};

/// The shortest way up to and including a node that goes on to `next`, given the ways up to it.
inline Length leave_for(const TwoShortest& before, JobIndex next) {
  return untagged(next == kNoJob ? before.best : before.avoiding(next));
}

/// The neighbours that dominance allows, on paths of at most this length.
Network link_neighbours(const TimeGraph& graph, const Multipliers& multipliers, Length longest,
                        const Limits& limits);

}  // namespace mega::exact::general
