#pragma once

#include <cstdint>
#include <initializer_list>

namespace mega {

/// The ways in which a problem can go beyond one machine and one due date.
enum class Feature : std::uint8_t {
  kOwnDates,  ///< Due dates that differ, due windows, or release times.
  kSeveralMachines,
  kDurationsByMachine,
  kBarredMachines,
  kSetups,
  kAvailability,  ///< A machine is not available from time 0.
  kLatestEnds,
};

class Features {
 public:
  constexpr Features() = default;
  constexpr Features(std::initializer_list<Feature> features) {
    for (const Feature feature : features) add(feature);
  }

  constexpr void add(Feature feature, bool present = true) { bits_ |= present ? bit(feature) : 0; }
  [[nodiscard]] constexpr bool has(Feature feature) const { return (bits_ & bit(feature)) != 0; }
  [[nodiscard]] constexpr bool within(Features others) const {
    return (bits_ & ~others.bits_) == 0;
  }
  bool operator==(const Features&) const = default;

 private:
  static constexpr unsigned bit(Feature feature) { return 1U << static_cast<unsigned>(feature); }

  unsigned bits_ = 0;
};

}  // namespace mega
