#pragma once

#include <string>

#include "text/json.hpp"

// A sweep's summary for people and for spreadsheets. Each row of `summary` has its swept keys, then
// "runs" and the other measures.

namespace mega {

std::string summary_text(const Json& summary);
std::string summary_csv(const Json& summary);
std::string summary_html(const std::string& title, const Json& summary);

}  // namespace mega
