#!/usr/bin/env bash
# Runs the CPU tests under ASan and UBSan, then each fuzzer for SECONDS (default 10). With --readers
# it leaves out all tests but those of the files, and builds without optimisation, which is quicker.
#   tools/sanitize.sh [--readers] [SECONDS]
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
folder=build-sanitize target=all flags=-O1 tests=.
if [[ ${1:-} == --readers ]]; then
  folder=build-readers target=readers flags="-O0 -DHWY_COMPILE_ONLY_STATIC" tests=file_tests
  shift
fi
seconds=${1:-10}

need_packages "${product_packages[@]}" "${test_packages[@]}" clang-14 libclang-rt-14-dev
build "$folder" "$target" -DCMAKE_CXX_COMPILER=clang++-14 -DCMAKE_BUILD_TYPE=None \
  "-DCMAKE_CXX_FLAGS=$flags -gline-tables-only" -DMEGA_SANITIZE=ON -DMEGA_WERROR=ON -DMEGA_CUDA=OFF \
  -DMEGA_MPI=OFF
cd "$root/$folder"
# Clang 14's runtime can crash at start-up under the address randomisation of newer kernels.
fixed_addresses=(setarch --addr-no-randomize)
"${fixed_addresses[@]}" true 2>/dev/null || fixed_addresses=()
"${fixed_addresses[@]}" ctest --parallel "$(nproc)" --no-tests=error --output-on-failure -R "$tests"

for seeds in "$root"/tests/fuzz/seeds/*; do
  reader=${seeds##*/}
  mkdir -p "corpus/$reader"
  say "fuzzing $reader for $seconds s"
  quietly "${fixed_addresses[@]}" "./fuzz_$reader" -max_total_time="$seconds" -max_len=2000 -timeout=20 \
    -dict="$root/tests/fuzz/words.dict" "corpus/$reader" "$seeds"
done
