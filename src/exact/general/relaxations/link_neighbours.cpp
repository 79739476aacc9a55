#include <algorithm>
#include <optional>
#include <utility>

#include "exact/general/relaxations/network.hpp"

namespace mega::exact::general {
namespace {

/// Builds the network from its sink. So an arc is judged by the network's own shortest way on, and
/// most arcs are never stored.
class Linker {
 public:
  Linker(const TimeGraph& graph, const Multipliers& multipliers, Length slack)
      : graph_(graph),
        jobs_(graph.problem().jobs),
        multipliers_(multipliers),
        longest_(graph.shortest() + slack),
        dominance_(graph.problem()),
        network_(graph.model()),
        starting_at_(graph.problem().longest + 1) {
    network_.add_node(kNoJob, Network::kSinkState);
  }

  Network link(const Limits& limits) {
    const std::vector<TwoShortest> forward = graph_.forward(multipliers_);
    const Time last_idle = std::min(graph_.problem().last_wait, graph_.horizon()) - 1;
    for (Time start = graph_.horizon(); start >= 0; --start) {
      if (start % 64 == 0) limits.check(network_.bytes());
      Heads& heads = starting_at(start);
      heads.jobs.clear();
      for (const Length arc : graph_.arcs_from(start)) {
        const JobIndex job = tag_of(arc);
        const auto head = add_node(job, start + jobs_[job].p, forward[start].avoiding(job));
        if (head) heads.jobs.push_back(*head);
      }
      // Tags differ, so there are no ties.
      std::ranges::sort(heads.jobs, {}, [](const Head& head) { return head.label.best; });
      heads.idle =
          start <= last_idle ? add_node(kNoJob, start + 1, forward[start].best) : std::nullopt;
    }
    if (!add_node(kNoJob, 0, 0)) network_.add_node(kNoJob, 0);
    network_.reverse();
    return std::move(network_);
  }

 private:
  struct Head {
    Network::Label label;
    NodeIndex index;
    Cost cost;
  };
  struct Heads {
    std::vector<Head> jobs;  ///< The shortest way on comes first.
    std::optional<Head> idle;
  };

  /// Only the times within one job's length are kept.
  Heads& starting_at(Time time) { return starting_at_[time % std::ssize(starting_at_)]; }

  /// `before` is the shortest way up to its start. Adds nothing if no arc leaves the node.
  std::optional<Head> add_node(JobIndex job, Time end, Length before) {
    const Cost cost = job == kNoJob ? 0 : jobs_[job].cost(end);
    const Length own = cost * multipliers_.unit() + job - multipliers_[job];
    const Length room = longest_ - untagged(before) - untagged(own);
    const bool is_idle = job == kNoJob && end > 0;
    const bool may_rest = job == kNoJob || dominance_.may_idle_after(job, end);

    TwoShortest rest;
    successors_.clear();
    const auto add_arc = [&](Length way_on, NodeIndex head) {
      rest.offer_distinct(way_on);
      successors_.push_back(head);
    };
    const Heads& heads = starting_at(end);
    for (const Head& head : heads.jobs) {
      if (untagged(head.label.best) > room) break;
      const Length way_on = head.label.after(job);
      const JobIndex next = tag_of(way_on);
      if (untagged(way_on) > room) continue;
      if (job == kNoJob ? !is_idle || dominance_.may_idle_before(next, end + jobs_[next].p)
                        : dominance_.may_follow(job, end, next, cost + head.cost))
        add_arc(way_on, head.index);
    }
    if (may_rest && heads.idle && untagged(heads.idle->label.best) <= room)
      add_arc(heads.idle->label.best, heads.idle->index);
    if (may_rest && !is_idle && end >= dominance_.earliest_finish() && room >= 0)
      add_arc(kNoJob, 0);
    if (successors_.empty()) return std::nullopt;

    network_.add_node(cost * multipliers_.unit() + job, static_cast<std::uint32_t>(end));
    for (const NodeIndex head : successors_) network_.add_arc(head);
    return Head{Network::Label::of(rest, own), network_.nodes() - 1, cost};
  }

  const TimeGraph& graph_;
  const std::vector<Job>& jobs_;
  const Multipliers& multipliers_;
  Length longest_;
  Dominance dominance_;
  Network network_;
  std::vector<Heads> starting_at_;
  std::vector<NodeIndex> successors_;
};

}  // namespace

Network link_neighbours(const TimeGraph& graph, const Multipliers& multipliers, Length slack,
                        const Limits& limits) {
  return Linker(graph, multipliers, slack).link(limits);
}

}  // namespace mega::exact::general
