// Any bytes are refused with InputError, or give permutations.

#include "input/sequences.hpp"

#include <cstdlib>

#include "mega/errors.hpp"
#include "problem/permutation.hpp"
#include "text/text_file.hpp"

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
  return 0;
}
