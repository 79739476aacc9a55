#pragma once

// The queues of timing/breakpoints.hpp on a window's nodes.
//
// A segment's nodes are made in the order of its positions, and a new one is linked in between two
// old ones without copying any. So an earlier position finds its own list by passing over the nodes
// that were made after it, and a segment needs room for no more nodes than it has breakpoints.

#include "memetic/window_layout.hpp"
#include "team.cuh"

namespace mega::cuda {

/// The queue of the last position so far.
template <class Number>
struct SegmentQueue {
  using Point = timing::Breakpoint<Number>;

  [[nodiscard]] __device__ Point& top() { return node.point; }
  __device__ void pop() { node = *node.below; }
  __device__ void push(Point point) {
    Node<Number>* const made = first_later++;
    if (point.idle >= node.point.idle) {
      *made = node;
      node = {point, made};
      return;
    }
    Node<Number> next = *node.below;
    if (next.point.idle <= point.idle) {
      *made = {point, node.below};
      node.below = made;
      return;
    }
    Node<Number>* above = node.below;
    for (Node<Number> lower; (lower = *next.below).point.idle > point.idle; next = lower)
      above = next.below;
    *made = {point, next.below};
    above->below = made;
    first_relinked = std::min(first_relinked, above);
  }

  Node<Number> node;
  Node<Number>* first_later;
  Node<Number>* first_relinked;  ///< No node before it has been linked to a later one.
};

/// A lane's own breakpoints. Beyond so many the lowest are dropped, which can only lower a bound.
inline constexpr unsigned kLanePoints = 8;

/// The queue of any position, with what one lane adds to it. It changes no node.
template <class Number>
class LaneQueue {
  using Point = timing::Breakpoint<Number>;

 public:
  /// `own` has kLanePoints points for each lane, from this lane's first on.
  __device__ LaneQueue(const Cut<Number>& cut, Array<Point, true> own)
      : node_(cut.top), first_later_(cut.first_later), own_(own) {}

  [[nodiscard]] __device__ Point& top() { return node_.point; }
  __device__ void pop() {
    Node<Number> next = *node_.below;
    while (node_.below >= first_later_) next = *(node_.below = next.below);
    if (highest_.idle > next.point.idle) {
      node_.point = highest_;
      highest_ = end_ == first_ ? Point{-1, 0} : at(--end_);
    } else {
      node_ = next;
    }
  }
  __device__ void push(Point point) {
    if (point.idle >= node_.point.idle) std::swap(point, node_.point);
    if (point.idle >= highest_.idle) std::swap(point, highest_);
    if (point.weight == 0) return;
    unsigned i = end_++;
    first_ = max(first_, end_ - kLanePoints);
    for (; i > first_ && at(i - 1).idle > point.idle; --i) at(i) = at(i - 1);
    at(i) = point;
  }

 private:
  [[nodiscard]] __device__ Point& at(unsigned i) const {
    return own_[i % kLanePoints * kWarpThreads];
  }

  Node<Number> node_;
  const Node<Number>* first_later_;
  Point highest_{-1, 0};  ///< Of its own, below the top. The others are a ring, and rise.
  Array<Point, true> own_;
  unsigned first_ = kLanePoints;
  unsigned end_ = kLanePoints;
};

}  // namespace mega::cuda
