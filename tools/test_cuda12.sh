#!/usr/bin/env bash
# Tries the CUDA back end against a CUDA 12 release, as far as PyPI has one: its CCCL, its runtime's
# headers and its ptxas. PyPI has no nvcc 12, so the front end is this machine's.
#   tools/test_cuda12.sh [VERSION]    (12.9 unless given)
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"
version=${1:-12.9}

need_packages "${product_packages[@]}"
nvcc=$(choose_nvcc)
[[ -n $nvcc ]] || die "this needs a CUDA toolkit"
[[ -d .deps/cuda-$version ]] ||
  pip_unpack ".deps/cuda-$version" nvidia-{cuda-cccl,cuda-runtime,cuda-nvcc,nvtx}-cu12=="$version.*"
wheels=$root/.deps/cuda-$version/nvidia
make_scratch_folder

IFS=';' read -ra cards < <(cmake "-DVERSION=$version" -P cmake/cuda_cards.cmake 2>&1)
own=(-std=c++20 -Iinclude -Isrc -Ikernels)
try_kernel() {
  local source=$1 out=$work/${1##*/}
  "$nvcc" "${own[@]}" "-I$wheels/cuda_cccl/include" -arch=compute_75 --expt-relaxed-constexpr \
    --fmad=false -ptx -MD -MF "$out.headers" -o "$out.ptx" "$source"
  # A header that CUDA 12 lacks would quietly come from the newer toolkit.
  if grep include/cccl/ "$out.headers" >&2; then die "$source needs a newer CCCL than $version's"; fi
  # As CUDA 12.0 spells PTX, without the one hint that it does not know.
  sed -i 's/^\.version .*/.version 8.0/; /\.pragma "used_bytes_mask/d' "$out.ptx"
  "$wheels/cuda_nvcc/bin/ptxas" "-arch=sm_${cards[-1]}" -o "$out.cubin" "$out.ptx"
}
started=()
for source in kernels/*.cu kernels/*/*.cu; do
  try_kernel "$source" &
  started+=($!)
done
for process in "${started[@]}"; do wait "$process"; done

find kernels -name '*.cpp' -printf '#include "%P"\n' |
  g++ "${own[@]}" -isystem"$wheels"/{cuda_runtime,cuda_nvcc,nvtx}/include -Wall -Wextra -Werror \
    -fsyntax-only -x c++ -
say "the kernels compile against CUDA $version, for sm_${cards[-1]}"
