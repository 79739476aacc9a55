#!/usr/bin/env bash
# What a release needs beyond .ci/run, and is too slow for every change: all tests under the
# sanitizers, longer fuzzing, CUDA 12, aarch64, the packages, and the earlier releases' programs.
# It runs in a new clone of the last commit.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
need_packages git
make_scratch_folder

git clone --quiet "$root" "$work/clone"
cd "$work/clone"

step tools/main_job.sh "$PWD/tools/run.sh"
if [[ -n $(choose_nvcc) ]]; then
  step tools/test_cuda12.sh
  step tools/test_packages.sh -DMEGA_WERROR=ON
else
  step tools/test_packages.sh -DMEGA_WERROR=ON -DMEGA_CUDA=OFF
fi
step tools/test_releases.sh
step tools/test_aarch64.sh
step tools/sanitize.sh 120
say "$(git rev-parse --short HEAD) passed the release check in $SECONDS s"
