#pragma once

#include <span>
#include <string>

#include "io/input/scaling/instance.hpp"
#include "mega/general_solve.hpp"

namespace mega {

/// Job names as read_population() reads them back: with spaces between, or with commas if a name
/// holds a space.
std::string sequence_text(const JobNames& names, std::span<const JobIndex> sequence);

/// "cpu (AVX2, 4 threads)"
std::string platform_text(const Platform& platform);

/// A few lines for people. A long sequence is cut short unless `whole_sequence`.
std::string run_summary(const Instance& instance, const Options& options,
                        const GeneralSolution& solution, bool whole_sequence);

}  // namespace mega
