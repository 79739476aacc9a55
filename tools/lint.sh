#!/usr/bin/env bash
# Every linter on every file. With --fix it only rewrites the formatting.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

need_packages "${product_packages[@]}" "${test_packages[@]}" "${mpi_packages[@]}" shellcheck git
need_python_tools
files() { git ls-files --cached --others --exclude-standard -- "$@"; }
mapfile -t cxx < <(files '*.cpp' '*.hpp' '*.cu' '*.cuh')

if [[ ${1:-} == --fix ]]; then
  clang-format -i "${cxx[@]}"
  ruff check --quiet --select I --fix
  exec ruff format --quiet
fi

clang-format --dry-run --Werror "${cxx[@]}"
files '*.sh' '*.sbatch' .ci/run | xargs shellcheck --external-sources
ruff format --quiet --check
ruff check --quiet
mypy --no-error-summary
tools/check_layers.py
tools/tidy.py
say "the linters found nothing"
