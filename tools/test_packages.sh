#!/usr/bin/env bash
# Tests what is shipped, outside the checkout: the .deb, the wheel, a project that uses the library,
# and the last commit installed by its git URL. Arguments go to CMake.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

"$root/tools/package.sh" "$@"
need_packages git
need_python_tools
use_ccache
make_scratch_folder
cd "$work"
version=$("$root/build-deb/mega_gpu" --version | cut -d' ' -f2)

say "the .deb"
dpkg -x "$root"/dist/mega-gpu_"$version"_*.deb .
shipped=usr/share/mega_gpu
"$root/tools/main_job.sh" "$work/usr/bin/mega_gpu"
expect "1156.50 (proven optimal)" usr/bin/mega_gpu solve -q --due-date 480 "$shipped/examples/jobs.csv"
if ldd usr/bin/mega_gpu | grep -E 'cuda|mpi' >&2; then die "the program needs CUDA or MPI to start"; fi
if [[ -e usr/lib/mega_gpu/libmega_mpi.so ]]; then
  expect "1000  0.8" mpirun -n 2 --oversubscribe --allow-run-as-root --mca btl self,vader \
    --mca oob_tcp_if_include lo usr/bin/mega_gpu -q --config "$shipped/configs/benchmark_exact.json"
fi

install_and_run() {
  python3 -m venv --clear venv
  quietly venv/bin/pip install "$1"
  "$root/tools/main_job.sh" "$work/venv/bin/mega_gpu"
  expect 1936 venv/bin/python -c "import mega_gpu as m; print(m.solve(*m.benchmark(10), h=0.2).cost)"
}

say "the wheel"
install_and_run "$root"/dist/mega_gpu-"$version"-*.whl
if ldd venv/lib/python*/site-packages/mega_gpu/{bin/mega_gpu,_core*.so} | grep '=>' |
  grep -vE "$work/|lib(c|m|z|stdc\+\+|gcc_s)\.so" >&2; then
  die "the wheel needs a library that it does not hold"
fi

say "the git URL"
CMAKE_ARGS="$*" install_and_run "git+file://$root"

say "find_package(mega)"
quietly cmake -S "$root/examples/consumer" -B consumer "-DCMAKE_PREFIX_PATH=$work/usr"
quietly cmake --build consumer
expect $'optimum 1936\nevaluated 1936 from 0' consumer/consumer

say "add_subdirectory"
# Without kernels, vector targets or optimisation, which saves minutes.
quietly cmake -S "$root/examples/consumer" -B embedded -G Ninja "-DMEGA_SOURCE_DIR=$root" \
  -DMEGA_CUDA=OFF -DMEGA_WERROR=ON "-DCMAKE_CXX_FLAGS_RELEASE=-O0 -DHWY_COMPILE_ONLY_STATIC"
quietly cmake --build embedded
expect "optimum 1936" embedded/consumer
