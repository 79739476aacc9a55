#!/usr/bin/env bash
# What a release needs beyond .ci/run, and is too slow for every change: longer fuzzing, CUDA 12, the
# packages, and a first run from a new clone of the last commit.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"
need_packages git
make_scratch_folder

git clone --quiet . "$work/clone"
"$work/clone/tools/run.sh" -q --json --config configs/run.json | grep 405d9ccd465b2ff0 ||
  die "configs/run.json does not give its released digest"

tools/sanitize.sh 120
if [[ -n $(choose_nvcc) ]]; then
  tools/test_cuda12.sh
  tools/test_packages.sh -DMEGA_WERROR=ON
else
  tools/test_packages.sh -DMEGA_WERROR=ON -DMEGA_CUDA=OFF
fi
say "the release check passed in $SECONDS s"
