#!/usr/bin/env bash
# Tests what is shipped, outside the checkout: the installed tree, the .deb, a project that uses the
# library, and the Python package from its git URL (so, as committed) by way of a wheel.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

need_packages "${product_packages[@]}" git file
need_python_tools
build build all
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

expect() {
  local wanted=$1 output
  shift
  output=$("$@")
  [[ $output == *"$wanted"* ]] || die "$* printed no '$wanted' but: $output"
}

say "the installed tree and the .deb"
quietly cmake --install "$root/build" --prefix installed
quietly cpack --config "$root/build/CPackConfig.cmake" -B packaged
dpkg -x packaged/*.deb unpacked
for prefix in installed unpacked/usr; do
  expect "1156.5 (proven optimal)" "$prefix/bin/mega_gpu" solve -q --due-date 480 \
    "$prefix/share/mega_gpu/examples/jobs.csv"
  if ldd "$prefix/bin/mega_gpu" | grep -E 'cuda|mpi' >&2; then die "the program needs CUDA or MPI to start"; fi
done
if [[ -e installed/lib/mega_gpu/libmega_mpi.so ]]; then
  expect "1000  0.8" mpirun -n 2 --oversubscribe --allow-run-as-root --mca btl self,vader \
    --mca oob_tcp_if_include lo installed/bin/mega_gpu -q \
    --config installed/share/mega_gpu/configs/benchmark_exact.json
fi

say "find_package(mega)"
quietly cmake -S "$root/examples/consumer" -B consumer "-DCMAKE_PREFIX_PATH=$work/installed"
quietly cmake --build consumer
expect $'optimum 1936\nevaluated 1936 from 0' consumer/consumer

# The two builds from source leave the kernels out and optimise little, which saves minutes.
quick=(-DMEGA_CUDA=OFF -DMEGA_WERROR=ON -DCMAKE_CXX_FLAGS_RELEASE=-O0)

say "add_subdirectory"
quietly cmake -S "$root/examples/consumer" -B embedded -G Ninja "-DMEGA_SOURCE_DIR=$root" "${quick[@]}"
quietly cmake --build embedded
expect "optimum 1936" embedded/consumer

say "the Python package"
CMAKE_ARGS="${quick[*]}" quietly pip wheel --no-deps --wheel-dir wheels "git+file://$root"
python3 -m venv venv
quietly venv/bin/pip install --constraint "$root/tools/requirements.txt" wheels/*.whl pytest pymoo
venv/bin/python -B -m pytest -q "$root/tests/python/test_package.py"

if [[ -d $root/build/kernels ]]; then
  say "the Python package's device arrays, on the simulator"
  build build _core -DMEGA_PYTHON_SIM=ON "-DPython_EXECUTABLE=$(command -v python)" \
    "-Dnanobind_DIR=$(python -m nanobind --cmake_dir)"
  cp "$root"/build/src/python/_core*.so venv/lib/python*/site-packages/mega_gpu/
  venv/bin/python -B -m pytest -q "$root/tests/python/test_device_arrays.py"
fi
