#include "exact/general/proofs/sublimation.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace mega::exact::general {
namespace {

using JobMask = std::uint32_t;

/// The chosen jobs on the ways from a node to the sink, the node's own included.
struct Ahead {
  JobMask on_some = 0;
  JobMask on_all = 0;
};

std::vector<Ahead> look_ahead(const Network& network, std::span<const JobMask> bit_of) {
  std::vector<Ahead> ahead(network.nodes());
  for (NodeIndex index = network.sink(); index-- > 0;) {
    const JobMask own = bit_of[network.node(index).job()];
    Ahead rest{0, ~JobMask{0}};
    network.for_each_arc(index, [&](NodeIndex head, Length) {
      if ((ahead[head].on_all & own) != 0) return;
      rest = {rest.on_some | ahead[head].on_some, rest.on_all & ahead[head].on_all};
    });
    ahead[index] = {rest.on_some | own, rest.on_all | own};
  }
  return ahead;
}

/// The copies of each node, in lists.
class Copies {
 public:
  static constexpr std::uint32_t kNone = -1U;
  struct Copy {
    JobMask done;  ///< Before the node.
    std::uint32_t next;
    TwoShortest before;
  };

  explicit Copies(NodeIndex nodes) : first_(nodes, kNone) {}

  [[nodiscard]] std::uint32_t first(NodeIndex node) const { return first_[node]; }
  [[nodiscard]] std::size_t size() const { return all_.size(); }
  Copy& operator[](std::uint32_t name) { return all_[name]; }

  std::uint32_t find_or_add(NodeIndex node, JobMask done) {
    for (std::uint32_t name = first_[node]; name != kNone; name = all_[name].next) {
      if (all_[name].done == done) return name;
    }
    all_.push_back({done, first_[node], {}});
    return first_[node] = static_cast<std::uint32_t>(all_.size() - 1);
  }

 private:
  std::vector<std::uint32_t> first_;
  std::vector<Copy> all_;
};

}  // namespace

std::vector<JobIndex> choose_jobs(const Network& network, std::span<const double> errors,
                                  unsigned overlap) {
  const std::vector<Network::Window> windows = network.windows();
  std::vector<double> nodes(kNoJob + 1);
  for (NodeIndex index = 0; index < network.nodes(); ++index) ++nodes[network.node(index).job()];
  std::vector<JobIndex> candidates;
  for (JobIndex job = 0; job < errors.size(); ++job) {
    if (errors[job] > 0) candidates.push_back(job);
  }
  std::ranges::stable_sort(candidates, {},
                           [&](JobIndex job) { return (nodes[job] + 1) / errors[job]; });

  std::vector<JobIndex> chosen;
  const auto covering = [&](std::uint32_t time) {
    return static_cast<unsigned>(std::ranges::count_if(chosen, [&](JobIndex job) {
      return windows[job].first_end <= time && time <= windows[job].last_end;
    }));
  };
  for (const JobIndex job : candidates) {
    chosen.push_back(job);
    const bool crowded = std::ranges::any_of(
        chosen, [&](JobIndex one) { return covering(windows[one].first_end) > overlap; });
    if (crowded) chosen.pop_back();
    if (chosen.size() == std::numeric_limits<JobMask>::digits) break;
  }
  return chosen;
}

Network sublimate(const Network& network, std::span<const JobIndex> chosen,
                  const Multipliers& multipliers, Length slack, const Limits& limits) {
  if (network.model().all_machines() > 1) throw std::logic_error("sublimation is for one machine");
  const Length longest = untagged(network.label(0).best) + slack;
  std::vector<JobMask> bit_of(kNoJob + 1);
  JobMask all = 0;
  for (std::size_t k = 0; k < chosen.size(); ++k) all |= bit_of[chosen[k]] = JobMask{1} << k;
  const std::vector<Ahead> ahead = look_ahead(network, bit_of);

  Network split(network.model());
  split.add_kind();
  Copies copies(network.nodes());
  copies[copies.find_or_add(0, 0)].before.best = kNoJob;
  const std::uint32_t sink = copies.find_or_add(network.sink(), all);
  std::vector<NodeIndex> new_index;
  for (NodeIndex index = 0; index < network.sink(); ++index) {
    if (index % 4096 == 0) limits.check(split.bytes() + copies.size() * sizeof(Copies::Copy));
    const Network::Node& node = network.node(index);
    const Length own = node.cost - multipliers[node.job()];
    new_index.resize(copies.size());
    for (std::uint32_t name = copies.first(index); name != Copies::kNone;
         name = copies[name].next) {
      const TwoShortest before = copies[name].before;
      const JobMask done = copies[name].done | bit_of[node.job()];
      new_index[name] = split.nodes();
      split.add_node(node.cost, node.state);
      network.for_each_arc(index, [&](NodeIndex head, Length setup) {
        if ((done & ahead[head].on_all) != 0 || (done | ahead[head].on_some) != all) return;
        const Length rest = network.label(head).after(node.job());
        const Length so_far = leave_for(before, tag_of(rest)) + own + setup;
        if (untagged(so_far) + untagged(rest) > longest) return;
        const std::uint32_t copy = copies.find_or_add(head, done);
        copies[copy].before.offer(so_far);
        split.add_arc(copy, setup);
      });
    }
  }
  new_index[sink] = split.nodes();
  split.finish(new_index);
  return split;
}

}  // namespace mega::exact::general
