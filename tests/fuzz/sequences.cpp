// Any bytes are refused with a mega::Error, or give permutations, or a time for each job.

#include "io/input/sequences.hpp"

#include <cstdlib>

#include "io/input/previous_plan.hpp"
#include "io/input/scaling/scaling.hpp"
#include "io/input/timed_schedule.hpp"
#include "io/text/text_file.hpp"
#include "mega/errors.hpp"
#include "model/permutation.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace mega;
  for (const JobNames& names : {JobNames{}, JobNames{{"a b", "2", "c,\"d"}, false}}) {
    for (const bool many : {false, true}) {
      try {
        const Text text = decode_text("sequences", {data, size});
        const auto rows =
            many ? read_population(text, names, 3) : read_claimed_schedule(text, names, 3).sequence;
        if (rows.empty() || rows.size() % 3 != 0 || permutation_fault(std::span(rows).last(3), 3))
          std::abort();
      } catch (const InputError&) {
        continue;
      }
    }
  }
  try {
    JobList list = benchmark_list(3, 1);
    if (size % 2 == 0) list.timeline = {Unit::kHour, {0, WorkingHours("Mon-Fri 8-16"), {}}};
    const Instance instance = make_instance(list, {}, Decimal{9}, 2);
    const auto timed = read_timed_schedule("schedule", {data, size}, instance, {});
    if (!timed) return 0;
    if (timed->entries.size() + timed->missing.size() > 3) std::abort();
    follow_previous_plan(list, instance, *timed, "schedule");
    if (make_instance(list, {}, Decimal{9}, 2).own_jobs() > 3) std::abort();
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
