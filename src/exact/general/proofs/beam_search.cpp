#include "exact/general/proofs/beam_search.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <random>
#include <utility>

namespace mega::exact::general {
namespace {

constexpr std::uint32_t kNone = -1U;

/// How a state came from one of the layer before.
struct Step {
  std::uint32_t parent;
  NodeIndex from;  ///< The last node of the machine that takes the job.
  NodeIndex node;
};

struct State {
  Length length;  ///< Of its paths so far.
  Length bound;   ///< With the shortest way on from each.
  std::uint64_t set_hash;
  std::uint64_t hash;  ///< Of the set and the machines' states.
  Step step;
};

/// The states that have run the same number of jobs.
class Layer {
 public:
  Layer(std::size_t words, std::size_t machines) : words_(words), machines_(machines) {}

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(states.size()); }
  [[nodiscard]] std::span<const std::uint64_t> set(std::size_t i) const {
    return {&sets_[i * words_], words_};
  }
  /// Each machine's last node, by their states.
  [[nodiscard]] std::span<const NodeIndex> nodes(std::size_t i) const {
    return {&nodes_[i * machines_], machines_};
  }
  [[nodiscard]] std::size_t bytes() const {
    return size() * (sizeof(State) + words_ * sizeof(sets_[0]) + machines_ * sizeof(NodeIndex));
  }

  void add(const State& state, std::span<const std::uint64_t> set,
           std::span<const NodeIndex> nodes) {
    states.push_back(state);
    sets_.insert(sets_.end(), set.begin(), set.end());
    nodes_.insert(nodes_.end(), nodes.begin(), nodes.end());
  }
  void replace(std::size_t i, const State& state, std::span<const NodeIndex> nodes) {
    states[i] = state;
    std::ranges::copy(nodes, &nodes_[i * machines_]);
  }
  void clear() {
    states.clear();
    sets_.clear();
    nodes_.clear();
  }

  std::vector<State> states;

 private:
  std::size_t words_;
  std::size_t machines_;
  std::vector<std::uint64_t> sets_;
  std::vector<NodeIndex> nodes_;
};

/// For each job, the last state in which any machine can still take it.
std::vector<Time> last_states_before_jobs(const Network& network) {
  const PathModel& model = network.model();
  const std::vector<Network::Window> windows = network.windows();
  std::vector<Time> states(model.jobs(), -1);
  for (std::size_t i = 0; i < windows.size(); ++i) {
    Time& state = states[i % model.jobs()];
    if (!windows[i].empty())
      state = std::max(state, (windows[i].last_end - model.lengths[i] + 1) * model.setups - 1);
  }
  return states;
}

class Beam {
 public:
  Beam(const Network& network, const Multipliers& multipliers, Cost upper, std::size_t width)
      : network_(network),
        model_(network.model()),
        multipliers_(multipliers),
        budget_(multipliers.budget(upper)),
        width_(width),
        set_((model_.jobs() + 63) / 64),
        open_(sources()),
        nodes_(open_),
        layer_(set_.size(), nodes_.size()),
        next_(layer_),
        spare_(layer_),
        bit_of_(model_.jobs()) {
    const std::vector<Time> last_states = last_states_before_jobs(network);
    std::vector<JobIndex> order(model_.jobs());
    std::iota(order.begin(), order.end(), JobIndex{0});
    std::ranges::stable_sort(order, {}, [&](JobIndex job) { return last_states[job]; });
    std::mt19937_64 random(model_.jobs());
    for (const JobIndex job : order) {
      bit_of_[job] = static_cast<std::uint32_t>(last_states_.size());
      last_states_.push_back(last_states[job]);
      hashes_.push_back(random());
    }
    last_states_.push_back(kCostLimit);
  }

  BeamResult run(const Limits& limits) {
    std::ranges::stable_sort(nodes_, {}, [&](NodeIndex node) { return state_of(node); });
    layer_.add({}, set_, nodes_);
    std::size_t history_bytes = 0;
    for (std::size_t done = 0; done < model_.jobs() && layer_.size() > 0; ++done) {
      next_.clear();
      dropped_from_ = kUnreachable;
      index_states(4 * std::size_t{layer_.size()});
      for (std::uint32_t i = 0; i < layer_.size(); ++i) {
        if (i % 256 == 255) limits.check(history_bytes + 2 * next_.bytes());
        expand(i);
        if (next_.size() >= 2 * width_) trim();
      }
      if (next_.size() > width_) trim();
      std::swap(layer_, next_);
      std::vector<Step>& steps = history_.emplace_back();
      for (const State& state : layer_.states) steps.push_back(state.step);
      limits.check(history_bytes += steps.size() * sizeof(Step));
    }
    BeamResult result{
        {},
        least_dropped_ == kUnreachable ? kCostLimit : multipliers_.bound(least_dropped_),
        work_};
    if (layer_.size() > 0) result.schedule = best_schedule();
    return result;
  }

 private:
  /// Each machine's.
  [[nodiscard]] std::vector<NodeIndex> sources() const {
    std::vector<NodeIndex> nodes;
    for (std::size_t kind = 0; kind < model_.kinds(); ++kind)
      nodes.insert(nodes.end(), model_.machines[kind], network_.source(kind));
    return nodes;
  }
  [[nodiscard]] std::uint32_t state_of(NodeIndex index) const { return network_.node(index).state; }

  [[nodiscard]] Length rest_after(NodeIndex index) const {
    if (index == network_.sink()) return 0;
    const Network::Node& node = network_.node(index);
    return network_.label(index).best - node.cost + multipliers_[node.job()];
  }

  /// The last state in which a machine can take the most urgent job that is not in `set_`.
  [[nodiscard]] Time deadline() const {
    std::size_t bit = 0;
    for (const std::uint64_t word : set_) {
      bit += std::countr_one(word);
      if (~word != 0) break;
    }
    return last_states_[bit];
  }

  /// The machine that is free first takes a job, after any idle time. Or it finishes, and the next
  /// one does so.
  void expand(std::uint32_t parent) {
    std::ranges::copy(layer_.set(parent), set_.begin());
    std::ranges::copy(layer_.nodes(parent), open_.begin());
    Length others = layer_.states[parent].length;
    for (const NodeIndex node : open_) {
      if (rest_after(node) >= kUnreachable / 2) return;
      others += rest_after(node);
    }
    for (bool may_finish = true; may_finish && open_[0] != network_.sink();) {
      may_finish = false;
      others -= rest_after(open_[0]);
      for (NodeIndex at = open_[0], idle = kNone; at != kNone; at = std::exchange(idle, kNone)) {
        const JobIndex last = network_.node(at).job();
        work_ += 10 + 3 * network_.arcs_from(at);
        network_.for_each_arc(at, [&](NodeIndex head, Length setup) {
          const Length rest = network_.label(head).after(last);
          const Length bound = others + setup + untagged(rest);
          if (bound > budget_) return;
          if (head == network_.sink()) {
            may_finish = true;
          } else if (tag_of(rest) == kNoJob) {
            idle = head;
          } else {
            try_job({parent, open_[0], head}, setup, bound);
          }
        });
      }
      std::shift_left(open_.begin(), open_.end(), 1);
      open_.back() = network_.sink();
    }
  }

  void try_job(Step step, Length setup, Length bound) {
    const Network::Node& node = network_.node(step.node);
    const std::uint32_t bit = bit_of_[node.job()];
    std::uint64_t& word = set_[bit / 64];
    const std::uint64_t mask = std::uint64_t{1} << bit % 64;
    if ((word & mask) != 0 || bound >= dropped_from_) return;

    std::size_t place = 0;
    for (; place + 1 < open_.size() && state_of(open_[place + 1]) <= node.state; ++place)
      nodes_[place] = open_[place + 1];
    nodes_[place] = step.node;
    while (++place < open_.size()) nodes_[place] = open_[place];

    word ^= mask;
    if (state_of(nodes_[0]) <= deadline()) {
      const State& parent = layer_.states[step.parent];
      State state{parent.length + setup + untagged(node.cost) - multipliers_[node.job()], bound,
                  parent.set_hash ^ hashes_[bit], 0, step};
      state.hash = state.set_hash;
      for (const NodeIndex last : nodes_)
        state.hash = (state.hash + state_of(last)) * 0x9E3779B97F4A7C15;
      insert(state);
    }
    word ^= mask;
  }

  /// Of two states with the same set and machines' states, the cheaper one can do all that the
  /// other can.
  void insert(const State& state) {
    work_ += 40;
    const auto by_state = [&](NodeIndex node) { return state_of(node); };
    std::size_t slot = state.hash >> shift_;
    for (; table_[slot] != kNone; slot = (slot + 1) & (table_.size() - 1)) {
      const std::uint32_t i = table_[slot];
      const State& known = next_.states[i];
      if (known.hash != state.hash || !std::ranges::equal(next_.set(i), set_) ||
          !std::ranges::equal(next_.nodes(i), nodes_, {}, by_state, by_state))
        continue;
      if (state.length < known.length ||
          (state.length == known.length && is_sooner(state.step, known.step)))
        next_.replace(i, state, nodes_);
      return;
    }
    table_[slot] = next_.size();
    next_.add(state, set_, nodes_);
    if (2 * std::size_t{next_.size()} > table_.size()) index_states(2 * std::size_t{next_.size()});
  }

  /// Breaks a tie as Dominance does, by the ends of the jobs since the two ways parted.
  bool is_sooner(Step one, Step other) {
    ways_[0].clear();
    ways_[1].clear();
    const auto note = [&](std::size_t way, Step step) {
      ways_[way].emplace_back(model_.ranks[network_.node(step.node).job()],
                              network_.end_of(step.node));
    };
    for (auto steps = history_.rbegin();; ++steps) {
      note(0, one);
      note(1, other);
      if (one.parent == other.parent) break;
      one = (*steps)[one.parent];
      other = (*steps)[other.parent];
    }
    work_ += 30 * std::ssize(ways_[0]);
    std::ranges::sort(ways_[0]);
    std::ranges::sort(ways_[1]);
    return ways_[0] < ways_[1];
  }

  void index_states(std::size_t room) {
    table_.assign(std::bit_ceil(2 * room), kNone);
    shift_ = 64 - std::countr_zero(table_.size());
    for (std::uint32_t i = 0; i < next_.size(); ++i) {
      std::size_t slot = next_.states[i].hash >> shift_;
      while (table_[slot] != kNone) slot = (slot + 1) & (table_.size() - 1);
      table_[slot] = i;
    }
  }

  void trim() {
    std::vector<std::pair<Length, std::uint32_t>> ranks;
    ranks.reserve(next_.size());
    for (std::uint32_t i = 0; i < next_.size(); ++i) ranks.emplace_back(next_.states[i].bound, i);
    std::ranges::nth_element(ranks, ranks.begin() + static_cast<std::ptrdiff_t>(width_));
    const auto first_dropped = ranks[width_];
    dropped_from_ = first_dropped.first;
    least_dropped_ = std::min(least_dropped_, dropped_from_);
    spare_.clear();
    for (std::uint32_t i = 0; i < next_.size(); ++i) {
      if (std::pair(next_.states[i].bound, i) < first_dropped) {
        spare_.add(next_.states[i], next_.set(i), next_.nodes(i));
      }
    }
    work_ += 30 * std::ssize(ranks);
    std::swap(next_, spare_);
    index_states(2 * width_);
  }

  [[nodiscard]] std::vector<Visits> best_schedule() const {
    const auto best = std::ranges::min_element(layer_.states, {}, &State::length);
    std::vector<Step> steps(history_.size());
    auto at = static_cast<std::uint32_t>(best - layer_.states.begin());
    for (std::size_t done = steps.size(); done-- > 0; at = steps[done].parent)
      steps[done] = history_[done][at];

    std::vector<NodeIndex> lasts = sources();
    std::vector<Visits> schedule(lasts.size());
    for (const Step& step : steps) {
      const auto last = std::ranges::find(lasts, step.from);
      *last = step.node;
      schedule[last - lasts.begin()].push_back(
          {network_.node(step.node).job(), network_.end_of(step.node)});
    }
    return schedule;
  }

  const Network& network_;
  const PathModel& model_;
  const Multipliers& multipliers_;
  Length budget_;
  std::size_t width_;

  // The state in hand.
  std::vector<std::uint64_t> set_;
  std::vector<NodeIndex> open_;   ///< Its last nodes.
  std::vector<NodeIndex> nodes_;  ///< The same after one more job.

  Layer layer_;
  Layer next_;
  Layer spare_;
  std::vector<std::uint32_t> table_;  ///< Open addressing into `next_`.
  int shift_ = 0;
  std::vector<std::vector<Step>> history_;
  std::array<std::vector<std::pair<std::uint32_t, Time>>, 2> ways_;  ///< Ranks and ends.

  std::vector<std::uint32_t> bit_of_;  ///< The bits of a set are in order of the jobs' last states.
  std::vector<Time> last_states_;      ///< By bit.
  std::vector<std::uint64_t> hashes_;  ///< By bit.
  Length dropped_from_ = kUnreachable;  ///< The least bound that this layer has had no room for.
  Length least_dropped_ = kUnreachable;
  std::int64_t work_ = 0;
};

}  // namespace

BeamResult beam_search(const Network& network, const Multipliers& multipliers, Cost upper,
                       std::size_t width, const Limits& limits) {
  return Beam(network, multipliers, upper, width).run(limits);
}

}  // namespace mega::exact::general
