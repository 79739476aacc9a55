#include "input/job_file.hpp"

#include <fmt/core.h>

#include "input/job_json.hpp"
#include "input/job_table.hpp"
#include "input/weighted_tardiness.hpp"
#include "text/strings.hpp"

namespace mega {
namespace {

bool looks_like_json(const Text& text) {
  const std::string_view start = trimmed(text.content);
  if (lower_case(text.name).ends_with(".json") || start.starts_with('{') || start.starts_with("/*"))
    return true;
  return start.starts_with('[') && trimmed(start.substr(1)).starts_with('{');
}

JobList read_any(const Text& text, std::uint32_t k) {
  if (looks_like_json(text)) return read_json_jobs(text);
  std::optional<JobList> tardiness = read_weighted_tardiness(text, k);
  return tardiness ? *std::move(tardiness) : read_job_table(text, k);
}

}  // namespace

JobList read_jobs(const Text& text, std::uint32_t k) {
  JobList list = read_any(text, k);
  if (k < 1 || k > list.sets) {
    text.fail(
        fmt::format("there is no job set k = {}: the file has {}, numbered from 1", k, list.sets));
  }
  list.source =
      list.sets > 1 ? fmt::format("{}, k = {} of {}", text.name, k, list.sets) : text.name;
  return list;
}

}  // namespace mega
