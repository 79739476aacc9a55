#pragma once

#include "model/portable.hpp"

namespace mega {

/// Pairs the machines of two schedules. partner(k) refers to the one that machine k wishes for, or
/// to `none`. The first wish for each is granted, and the others get the rest in order. taken(k)
/// refers to a number for each machine to work with.
template <class Partner, class Taken>
MEGA_PORTABLE void settle_wishes(unsigned machines, unsigned none, const Partner& partner,
                                 const Taken& taken) {
  for (unsigned machine = 0; machine < machines; ++machine) taken(machine) = 0;
  for (unsigned machine = 0; machine < machines; ++machine) {
    if (partner(machine) != none && taken(partner(machine))++ != 0) partner(machine) = none;
  }
  for (unsigned machine = 0, spare = 0; machine < machines; ++machine) {
    if (partner(machine) != none) continue;
    while (taken(spare) != 0) ++spare;
    partner(machine) = spare++;
  }
}

}  // namespace mega
