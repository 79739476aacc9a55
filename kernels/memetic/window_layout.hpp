#pragma once

// A window's arrays. The host only needs their sizes.

#include <cstddef>

#include "mega/options.hpp"
#include "search/annealing/pricing.hpp"

namespace mega::cuda {

/// A breakpoint in a falling list. The lists of all of a segment's positions share their nodes.
template <class Number>
struct alignas(16) Node {
  timing::Breakpoint<Number> point;
  Node* below;
};

/// A job of the window or next to it. The first are numbered by family and then by index.
template <class Number>
struct alignas(16) WindowJob {
  struct alignas(8) Place {
    Gene segment;
    Gene position;
    Gene batch_first;
    Gene batch_end;
  };

  Number due_from;
  Number due;
  Number alpha;
  Number beta;
  Number p;  ///< On identical machines.
  Number release;
  unsigned index;
  unsigned family;
  Place place;
  Gene first_relative;
  Gene relatives;
  Number latest_end;
};

/// What lies at the cut before a position of a segment, or after its last.
template <class Number>
struct Cut {
  Node<Number> top;
  search::Pass<Number> pass;
  search::Tangents<Number> rest;
  Node<Number>* first_later;  ///< The nodes from this one on belong to later positions.
  unsigned job;
  unsigned previous;
  Number time;        ///< When the previous job ends, or else the first one starts.
  unsigned old_job;   ///< Before the move that is being tried.
  unsigned best_job;  ///< In the best schedule, if that was found in this window.
};

template <class Number>
constexpr std::size_t window_bytes(std::size_t jobs, std::size_t cuts, std::size_t nodes) {
  return jobs * sizeof(WindowJob<Number>) + cuts * sizeof(Cut<Number>) +
         nodes * sizeof(Node<Number>);
}

}  // namespace mega::cuda
