// Any bytes are refused with InputError, or give an instance that can be solved and written out.

#include <cstdlib>

#include "input/job_file.hpp"
#include "input/scaling.hpp"
#include "mega/dated_solve.hpp"
#include "output/report.hpp"
#include "output/result.hpp"
#include "text/text_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) try {
  using namespace mega;
  const JobList list = read_jobs(decode_text("jobs", {data, size}), size % 7 == 0 ? 2 : 1);
  const bool has_dates = list.due_date || !list.dates[kDue].empty();
  const Instance instance = make_instance(
      list, has_dates ? std::nullopt : std::optional(Decimal{4, 1}), {}, size % 5 == 0 ? 3 : 1);
  const Solution solution =
      instance.dated() != nullptr
          ? solve_dated(*instance.dated(), {.hardware = {Backend::kCpu, 1},
                                            .ga = {.population = 4, .generations = 2},
                                            .validate = Validate::kAll})
          : solve(std::get<Problem>(instance.problem),
                  {.algorithm = Algorithm::kExact, .stop = {.seconds = 0.01}});
  if (!Json::accept(dump_pretty(result_json({instance, solution, {}})))) std::abort();
  if (report_html(instance, solution, {}).find("<script") != std::string::npos) std::abort();
  return 0;
} catch (const mega::InputError&) {
  return 0;
}
