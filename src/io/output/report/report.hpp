#pragma once

#include <span>
#include <string>

#include "io/input/scaling/instance.hpp"
#include "mega/general_solve.hpp"

namespace mega {

/// One self-contained page. Beyond some hundreds of jobs or generations its charts group or sample
/// them, so its size is bounded.
std::string report_html(const Instance& instance, const GeneralSolution& solution,
                        std::span<const Progress> history);

/// The report's figures and its chart of the schedule, as part of a page.
std::string chart_html(const Instance& instance, const GeneralSolution& solution);

}  // namespace mega
