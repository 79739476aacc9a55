#include "exact/general/proofs/bounds.hpp"

#include <utility>

#include "model/bound_check.hpp"
#include "search/iterated/construction.hpp"

namespace mega::exact::general {

Bounds::Bounds(search::Timetable first, const Limits& limits, Listener listener)
    : limits_(limits), listener_(std::move(listener)), best_(std::move(first)) {
  listener_.on_schedule(best_);
}

void Bounds::throw_if_done() const {
  require_sound(lower_, upper());
  if (lower_ == upper()) throw Proven{};
  limits_.check();
}

void Bounds::raise(Cost bound) {
  require_sound(bound, upper());
  if (bound > lower_) listener_.on_bound(lower_ = bound);
  throw_if_done();
}

void Bounds::offer(const Sequences& sequences) {
  search::Timetable other(best_.problem(), sequences);
  search::Timetable both = search::recombine(best_, other);
  if (search::Timetable& cheaper = other.cost() < both.cost() ? other : both;
      cheaper.cost() < upper()) {
    best_ = std::move(cheaper);
    listener_.on_schedule(best_);
  }
  throw_if_done();
}

}  // namespace mega::exact::general
