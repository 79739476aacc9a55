#pragma once

// The two ways in which FamilyGraph joins paths. Each takes offers, and then gives their minimum.

#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "exact/general/plants/plant.hpp"
#include "exact/general/relaxations/multipliers.hpp"

namespace mega::exact::general {

/// A way on to the end of a machine's time.
struct Way {
  Length length = kUnreachable;
  std::uint32_t vertex = 0;  ///< Where it begins, for SoftMinimum. 0 is the end.
};

class ExactMinimum {
 public:
  static constexpr bool kIsExact = true;

  /// No offer from this length on counts.
  [[nodiscard]] Length limit() const { return least_; }
  void offer(Way way, Length extra = 0) { least_ = std::min(least_, way.length + extra); }
  Way take() { return {std::exchange(least_, kUnreachable)}; }
  /// For a way that begins with an operation.
  Way take(std::uint32_t /*operation*/, Time /*end*/, Length own) { return {take().length + own}; }

 private:
  Length least_ = kUnreachable;
};

/// -t log Σ exp(-length / t) at the temperature t. Over a whole graph it gives each path a weight
/// that falls with its length, and is a smooth function of the multipliers. It records the weights,
/// from which follows how often the paths run each job: that function's gradient.
class SoftMinimum {
 public:
  static constexpr bool kIsExact = false;

  /// No take() may follow more than so many offers.
  void restart(double temperature, std::size_t most_offers) {
    offers_.resize(most_offers);
    temperature_ = static_cast<float>(temperature);
    coldness_ = 1 / temperature_;
    reach_ = static_cast<Length>(kReach * temperature) + 1;
    vertices_.assign(1, {});
    arcs_.clear();
    visits_.clear();
  }

  [[nodiscard]] Length limit() const { return limit_; }
  void offer(Way way, Length extra = 0) {
    way.length += extra;
    if (way.length >= limit_) return;
    offers_[offered_++] = way;
    limit_ = std::min(limit_, way.length + reach_);
  }
  Way take() { return join(false); }
  Way take(std::uint32_t operation, Time end, Length own) {
    const Way way = join(true);
    visits_.push_back({way.vertex, operation, end});
    return {way.length + own, way.vertex};
  }

  /// Calls use(operation, end, share) with the share of all ways from `source` that run it then.
  template <class Use>
  void for_each_visit(Way source, const Use& use) {
    shares_.assign(vertices_.size(), 0);
    shares_[source.vertex] = 1;
    for (std::uint32_t vertex = source.vertex; vertex > 0; --vertex) {
      if (shares_[vertex] < kNegligible) continue;
      const float share = shares_[vertex] / vertices_[vertex].weight;
      for (std::uint32_t arc = vertices_[vertex - 1].arcs_end; arc < vertices_[vertex].arcs_end;
           ++arc)
        shares_[arcs_[arc].head] += share * arcs_[arc].weight;
    }
    for (const Visit& visit : visits_) {
      if (shares_[visit.vertex] >= kNegligible)
        use(visit.operation, visit.end, shares_[visit.vertex]);
    }
  }

  [[nodiscard]] std::size_t arcs() const { return arcs_.size(); }
  [[nodiscard]] std::size_t bytes() const {
    return arcs() * sizeof(Arc) + vertices_.size() * sizeof(Vertex) +
           visits_.size() * sizeof(Visit);
  }

 private:
  /// An offer that is so many temperatures above the least is dropped.
  static constexpr double kReach = 8;
  static constexpr float kNegligible = 1e-9F;

  struct Arc {
    std::uint32_t head;
    float weight;
  };
  struct Vertex {
    std::uint32_t arcs_end = 0;
    float weight = 0;  ///< Of its arcs together.
  };
  struct Visit {
    std::uint32_t vertex;
    std::uint32_t operation;
    Time end;
  };

  Way join(bool needs_vertex) {
    const Length limit = std::exchange(limit_, kUnreachable / 2);
    const std::size_t count = std::exchange(offered_, 0);
    if (count <= 1 && !needs_vertex) return count == 0 ? Way{} : offers_[0];
    const Length least = limit - reach_;
    float sum = 0;
    for (const Way way : std::span(offers_).first(count)) {
      if (way.length >= limit) continue;
      const auto above = static_cast<float>(way.length - least);
      const float weight = way.length == least ? 1 : std::exp(-above * coldness_);
      arcs_.push_back({way.vertex, weight});
      sum += weight;
    }
    vertices_.push_back({static_cast<std::uint32_t>(arcs_.size()), sum});
    return {sum == 1 ? least : least - static_cast<Length>(temperature_ * std::log(sum)),
            static_cast<std::uint32_t>(vertices_.size() - 1)};
  }

  float temperature_ = 0;
  float coldness_ = 0;
  Length reach_ = 0;
  Length limit_ = kUnreachable / 2;
  std::vector<Way> offers_;
  std::size_t offered_ = 0;
  std::vector<Vertex> vertices_;
  std::vector<Arc> arcs_;
  std::vector<Visit> visits_;
  std::vector<float> shares_;
};

}  // namespace mega::exact::general
