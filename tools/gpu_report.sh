#!/usr/bin/env bash
# For a GPU's owner: the verdict on the first visible card and its speed, as Markdown on standard
# output. Arguments go to bench_throughput, and the words of MEGA_SEARCH to bench_search.
# MEGA_PROGRAMS names a folder of programs already built.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

if [[ -z ${MEGA_PROGRAMS:-} ]]; then
  need_packages "${product_packages[@]}" "${test_packages[@]}"
  for program in mega_gpu parity_tests bench_throughput bench_search; do build build "$program"; done
fi
cd "${MEGA_PROGRAMS:-$root/build}"

# check TITLE TESTS [WRAPPER...] runs those parity tests on the GPU, and exits unless they pass.
check() {
  local title=$1 tests=$2 output passed=0
  shift 2
  say "$title"
  if output=$("$@" ./parity_tests --gtest_filter="$tests" --gtest_brief=1 2>&1) &&
    [[ $output != *SKIPPED* ]]; then
    passed=$(sed -n 's/^\[  PASSED  \] \([0-9]*\).*/\1/p' <<<"$output")
  fi
  if ((passed == 0)); then
    printf '**%s: FAILED**\n\n~~~\n%s\n~~~\n' "$title" "$output"
    exit 4
  fi
  printf '**%s: passed**, %s tests\n\n' "$title" "$passed"
}

check_gpu() {
  check "Parity on the GPU" '*gpu:DeviceArrays.*'
  local sanitizer tool
  if ! sanitizer=$(PATH=$PATH:${CUDA_HOME:-/usr/local/cuda}/bin command -v compute-sanitizer); then
    printf '**compute-sanitizer: not run**, since it is not installed.\n\n'
    return
  fi
  # Between them these tests run every kernel. The largest would take hours under a sanitizer.
  local tests='*.WholeRuns*gpu:*.LargePop*gpu:*.CostsPast*gpu:*.SizesBeyond*gpu:*Memetic*gpu'
  tests+=':*.MachinesWindows*gpu:*.PlantsWith*gpu'
  for tool in memcheck racecheck synccheck; do
    check "compute-sanitizer $tool" "$tests" "$sanitizer" --tool "$tool" --error-exitcode 1
  done
}

devices=$(./mega_gpu devices)
printf '## %s on this machine\n\n~~~\n%s\n~~~\n\n' "$(./mega_gpu --version)" "$devices"
status=0
if [[ $devices =~ ^cuda[\ 0]*usable ]]; then
  check_gpu
else
  printf '**Parity on the GPU: not run**, since there is no usable GPU.\n\n'
  status=3
fi
say "measuring, which takes a few minutes"
./bench_throughput "$@"
read -ra search <<<"${MEGA_SEARCH:-}"
./bench_search "${search[@]}"
exit "$status"
