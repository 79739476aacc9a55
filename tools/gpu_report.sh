#!/usr/bin/env bash
# For a GPU's owner: the parity verdict and the speed table, as Markdown on standard output.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

need_packages "${product_packages[@]}" "${test_packages[@]}"
build build all
cd "$root/build"

printf '## %s on this machine\n\n' "$(./mega_gpu --version)"
./mega_gpu devices | sed 's/^/    /'
if ./mega_gpu devices | grep -Eq '^cuda[ 0-9]*usable'; then
  if ! parity=$(./parity_tests --gtest_filter='*/gpu' --gtest_brief=1 2>&1); then
    printf '\n**Parity on the GPU: FAILED**\n\n~~~\n%s\n~~~\n' "$parity"
    exit 4
  fi
  printf '\n**Parity on the GPU: passed**, %s\n\n' "$(sed -n 's/^\[  PASSED  \] //p' <<<"$parity")"
  status=0
else
  printf '\n**Parity on the GPU: not run**, since there is no usable GPU.\n\n'
  status=3
fi
say "measuring, which takes a few minutes"
./bench_throughput "$@"
exit "$status"
