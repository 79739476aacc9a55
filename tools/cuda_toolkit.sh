# shellcheck shell=bash disable=SC2154  # tools/setup.sh sets root.
# Sourced by tools/setup.sh: finds a CUDA toolkit that suits the driver, or fetches one from PyPI.

# pip_unpack FOLDER PIP_ARGUMENT... fills the folder completely or not at all.
pip_unpack() {
  local folder=$1
  shift
  python3 -m pip --version >/dev/null 2>&1 || need_packages python3-pip
  rm -rf "$folder.partial"
  quietly python3 -m pip install --no-deps --only-binary :all: --target "$folder.partial" "$@" &&
    mv "$folder.partial" "$folder"
}

# The newest major version of CUDA that the NVIDIA driver runs; nothing without a driver.
driver_cuda() {
  local version
  version=$(nvidia-smi --query-gpu=driver_version --format=csv,noheader 2>/dev/null) || return 0
  [[ $version =~ ^[0-9]+ ]] || return 0
  echo $((BASH_REMATCH[0] >= 580 ? 13 : BASH_REMATCH[0] >= 525 ? 12 : 11))
}

# Prints the major version of an nvcc that can build the kernels, which takes C++20 with this
# machine's g++.
nvcc_cuda() {
  [[ $("$1" --version 2>/dev/null) =~ release\ ([0-9]+) ]] && ((BASH_REMATCH[1] >= 12)) &&
    "$1" -std=c++20 -x cu -E /dev/null >/dev/null 2>&1 && echo "${BASH_REMATCH[1]}"
}

# Prints the path of the nvcc to build with; nothing for a build without CUDA.
choose_nvcc() {
  local driver nvcc version too_new='' fetched=$root/.deps/cuda/nvidia/cu13
  driver=$(driver_cuda)
  for nvcc in "${CUDACXX:-}" "${CUDA_HOME:+$CUDA_HOME/bin/nvcc}" "${CUDA_PATH:+$CUDA_PATH/bin/nvcc}" \
    "$(command -v nvcc)" /usr/local/cuda/bin/nvcc "$fetched/bin/nvcc"; do
    version=$(nvcc_cuda "$nvcc") || continue
    if ((version <= ${driver:-version})); then echo "$nvcc" && return; fi
    too_new=${too_new:-$nvcc}
  done
  if [[ $driver == 13 && ! -e $fetched ]]; then
    say "there is an NVIDIA driver and no toolkit for it: fetching CUDA 13 from PyPI into .deps/"
    if pip_unpack "$root/.deps/cuda" -r "$root/tools/cuda_toolkit.txt"; then
      ln -s lib "$fetched/lib64" # Where nvcc looks.
      if nvcc_cuda "$fetched/bin/nvcc" >/dev/null; then echo "$fetched/bin/nvcc" && return; fi
    fi
    say "that gave no working toolkit, so the GPU stays unused"
  elif [[ $driver == 1[12] ]]; then
    say "the GPU stays unused: its driver runs CUDA $driver, and PyPI has a compiler only for 13." \
      "Update the driver to 580 or later, or install CUDA 12 with a driver from 525 on"
  fi
  echo "$too_new"
}
