#!/usr/bin/env bash
# Runs the CPU tests under ASan and UBSan, then each fuzzer for SECONDS (default 10). With --readers
# it leaves out all tests but those of the files, and builds without optimisation, which is quicker.
# With --threads it runs the tests of all that has threads under ThreadSanitizer instead.
#   tools/sanitize.sh [--readers] [SECONDS]
#   tools/sanitize.sh --threads
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

need_packages "${product_packages[@]}" "${test_packages[@]}"
common=(-DCMAKE_BUILD_TYPE=None -DMEGA_WERROR=ON -DMEGA_CUDA=OFF)
# These runtimes can crash at start-up under the address randomisation of newer kernels.
fixed_addresses=(setarch --addr-no-randomize)
"${fixed_addresses[@]}" true 2>/dev/null || fixed_addresses=()

run_tests() {
  "${fixed_addresses[@]}" ctest --parallel "$(nproc)" --no-tests=error --output-on-failure -R "$1"
}

if [[ ${1:-} == --threads ]]; then
  need_python_tools
  build build-threads threaded "${common[@]}" "-DCMAKE_CXX_FLAGS=-O1 -g1" -DMEGA_SANITIZE=thread \
    -DMEGA_VECTOR_TARGETS=native "${python_options[@]}"
  cd "$root/build-threads"
  TSAN_OPTIONS=halt_on_error=1 run_tests ^threaded
  exit
fi

folder=build-sanitize target=all flags=-O1 tests=.
if [[ ${1:-} == --readers ]]; then
  folder=build-readers target=readers flags="-O0 -DHWY_COMPILE_ONLY_STATIC" tests=file_tests
  shift
fi
seconds=${1:-10}
need_packages clang-14 libclang-rt-14-dev
build "$folder" "$target" "${common[@]}" -DCMAKE_CXX_COMPILER=clang++-14 -DMEGA_SANITIZE=ON \
  "-DCMAKE_CXX_FLAGS=$flags -gline-tables-only" -DMEGA_MPI=OFF
cd "$root/$folder"
run_tests "$tests"

started=()
for seeds in "$root"/tests/fuzz/seeds/*; do
  if ((${#started[@]} == $(nproc))); then
    wait "${started[0]}"
    started=("${started[@]:1}")
  fi
  reader=${seeds##*/}
  mkdir -p "corpus/$reader"
  say "fuzzing $reader for $seconds s"
  quietly "${fixed_addresses[@]}" "./fuzz_$reader" -max_total_time="$seconds" -max_len=2000 -timeout=20 \
    -dict="$root/tests/fuzz/words.dict" "corpus/$reader" "$seeds" &
  started+=($!)
done
for process in "${started[@]}"; do wait "$process"; done
