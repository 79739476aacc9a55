// Any bytes are refused with InputError, or give permutations.

#include "input/sequences.hpp"

#include <cstdlib>

#include "mega/errors.hpp"
#include "problem/permutation.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace mega;
  for (const io::JobNames& names : {io::JobNames{}, io::JobNames{{"a b", "2", "c,\"d"}, false}}) {
    for (const bool many : {false, true}) {
      try {
        const io::Text text = io::decode_text("sequences", {data, size});
        const auto rows =
            many ? io::read_population(text, names, 3) : io::read_claim(text, names, 3).sequence;
        if (rows.empty() || rows.size() % 3 != 0 || permutation_fault(std::span(rows).last(3), 3))
          std::abort();
      } catch (const InputError&) {
        continue;
      }
    }
  }
  return 0;
}
