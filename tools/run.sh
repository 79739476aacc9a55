#!/usr/bin/env bash
# Installs what is missing, builds build/mega_gpu and runs it with these arguments. The first build
# is for this machine's processor and card. CMAKE_ARGS may give CMake other options.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

need_packages "${product_packages[@]}"
read -ra options <<<"${CMAKE_ARGS:-}"
[[ -e $root/build/cmake_install.cmake ]] ||
  options=(-DMEGA_VECTOR_TARGETS=native -DMEGA_CUDA_CARDS=native "${options[@]}")
build build mega_gpu "${options[@]}"
exec "$root/build/mega_gpu" "$@"
