// Any bytes are refused with InputError, or give an instance that can be solved and written out.

#include <cstdlib>

#include "input/job_file.hpp"
#include "output/report.hpp"
#include "output/result.hpp"
#include "mega/solve.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  using namespace mega;
  const io::JobList list =
      io::read_jobs(io::decode_text("jobs", {data, size}), size % 7 == 0 ? 2 : 1);
  const auto h = list.due_date ? std::nullopt : std::optional(io::Decimal{4, 1});
  const io::Instance instance = io::make_instance(list, h, {});
  const Solution solution =
      solve(instance.problem, {.algorithm = Algorithm::kExact, .stop = {.seconds = 0.01}});
  if (!io::Json::accept(io::dump_pretty(io::result_json(instance, solution, {})))) std::abort();
  if (io::report_html(instance, solution, {}).find("<script") != std::string::npos) std::abort();
  return 0;
} catch (const mega::InputError&) {
  return 0;
}
