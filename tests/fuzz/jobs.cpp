// Any bytes are refused with InputError, or give an instance that can be solved and written out.

#include <cstdlib>

#include "input/job_file.hpp"
#include "mega/solve.hpp"
#include "output/report.hpp"
#include "output/result.hpp"
#include "text/text_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  using namespace mega;
  const JobList list = read_jobs(decode_text("jobs", {data, size}), size % 7 == 0 ? 2 : 1);
  const auto h = list.due_date ? std::nullopt : std::optional(Decimal{4, 1});
  const Instance instance = make_instance(list, h, {});
  const Solution solution =
      solve(instance.problem, {.algorithm = Algorithm::kExact, .stop = {.seconds = 0.01}});
  if (!Json::accept(dump_pretty(result_json({instance, solution, {}})))) std::abort();
  if (report_html(instance, solution, {}).find("<script") != std::string::npos) std::abort();
  return 0;
} catch (const mega::InputError&) {
  return 0;
}
