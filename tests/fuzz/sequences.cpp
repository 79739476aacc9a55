// Any bytes are refused with a mega::Error, or give permutations, or a time for each job.

#include "io/input/sequences.hpp"

#include <cstdlib>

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
    Instance instance = make_instance(benchmark_list(3, 1), {}, Decimal{9}, 2);
    if (size % 2 == 0) instance.timeline = {Unit::kHour, {0, WorkingHours("Mon-Fri 8-16"), {}}};
    const auto timed = read_timed_schedule(decode_text("schedule", {data, size}), instance, {});
    if (timed && timed->entries.size() != 3) std::abort();
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
