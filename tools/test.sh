#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. Arguments go to CMake.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

need_packages "${product_packages[@]}" "${test_packages[@]}"
if may_install; then
  need_packages "${mpi_packages[@]}"
elif ! command -v mpirun >/dev/null; then
  say "MPI cannot be installed without root, so its tests are skipped"
fi
if may_install || { is_installed python3-venv && is_installed python3-dev; }; then
  need_python_tools
  set -- "${python_options[@]}" "$@"
else
  say "python3-venv and python3-dev cannot be installed without root, so the Python tests are skipped"
fi
build build all -DMEGA_VECTOR_TARGETS=all -DMEGA_CUDA_CARDS=native "$@"
ctest --test-dir "$root/build" --parallel "$(nproc)" --no-tests=error --verbose |
  sed -E '/^[0-9]+: *$|Test command:|Working Directory:|Test timeout|Environment var|Running main/d'
