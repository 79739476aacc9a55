#pragma once

#include <stop_token>
#include <string>

#include "exact/general/incumbent.hpp"
#include "mega/general_problem.hpp"

namespace mega {

/// The memetic search on a GPU, beside the exact solver's work on the CPU. It fills the card with
/// members, gives the solver what they gain, and takes the solver's best into each new cooling.
class GpuSearch {
 public:
  GpuSearch(const GeneralProblem& problem, const Options& options, const Stopper& stopper)
      : problem_(problem), options_(options), stopper_(stopper) {}

  /// Whether the options allow a GPU, and the problem's rows fit one.
  [[nodiscard]] bool is_wanted() const;

  /// Until the stop is requested. Without a GPU, or at a fault of it, it just ends.
  void run(exact::general::Incumbent& incumbent, const std::stop_token& stop);

  /// Afterwards, adds what ran or why it did not.
  void describe(Platform& platform) const;

 private:
  const GeneralProblem& problem_;
  const Options& options_;
  const Stopper& stopper_;
  std::string gpu_;  ///< Its name, once it has been opened.
  std::string note_;
};

/// Whether the note tells of a fault during a run, and not just that there was no GPU. Platform has
/// no flag for that, since programs built against 1.0 know its size.
bool has_gpu_fault(const Platform& platform);

}  // namespace mega
