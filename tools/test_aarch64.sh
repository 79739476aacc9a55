#!/usr/bin/env bash
# Builds for aarch64, and under QEMU runs the parity suite and the main job.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

need_packages make cmake ninja-build g++-aarch64-linux-gnu qemu-user
use_ccache
sysroot=$root/.deps/aarch64
if [[ ! -e $sysroot/.unpacked ]]; then
  say "unpacking the libraries for aarch64 into .deps/"
  unpack_packages "$sysroot" -oAPT::Architecture=arm64 -oAPT::Architectures::=arm64 \
    -oDir::State::status=/dev/null "${product_libraries[@]}" libc6-dev libgtest-dev libgmock-dev ||
    die "apt-get could not download the libraries for aarch64"
  # Absolute links would lead out of the folder.
  find "$sysroot" -lname '/*' -exec sh -c 'ln -sfn "$0$(readlink "$1")" "$1"' "$sysroot" {} ';'
  touch "$sysroot/.unpacked"
fi

build build-aarch64 mega_gpu --toolchain "$root/cmake/aarch64.cmake" "-DCMAKE_SYSROOT=$sysroot" \
  -DMEGA_WERROR=ON -DMEGA_CUDA=OFF -DMEGA_MPI=OFF
build build-aarch64 parity_tests
ctest --test-dir "$root/build-aarch64" --no-tests=error --output-on-failure -R parity_tests
"$root/tools/main_job.sh" qemu-aarch64 -L "$sysroot" "$root/build-aarch64/mega_gpu"
say "aarch64 gives the same answers under QEMU"
