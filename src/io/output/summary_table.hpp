#pragma once

#include <span>
#include <string>

#include "io/output/sweep_summary.hpp"

// A sweep's summary in each format: a row for each group, with its swept keys and its statistics.

namespace mega {

using Summary = std::span<const GroupSummary>;

Json summary_json(Summary summary);
std::string summary_text(Summary summary);
std::string summary_csv(Summary summary);
std::string summary_html(const std::string& title, Summary summary);

}  // namespace mega
