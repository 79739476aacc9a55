#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "input/job_list.hpp"
#include "text/json.hpp"
#include "text/text.hpp"

namespace mega {

/// Names a place within a list of jobs, for a message.
using JsonPlacer = std::function<std::string(const JsonPath&)>;

/// From a list of {"id", "p", "alpha", "beta"}. Throws InputError.
JobList jobs_from_json(const Json& jobs, const JsonPlacer& place);

/// Job set `k`, from 1, of a file in any format; its content says which. Throws InputError.
JobList read_jobs(const Text& text, std::uint32_t k);

bool looks_like_json(const Text& text);

}  // namespace mega
