#!/usr/bin/env bash
# Writes the .deb and a wheel to dist/. Arguments go to CMake, such as -DMEGA_CUDA=OFF.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

need_packages "${product_packages[@]}" ccache file
if may_install; then need_packages "${mpi_packages[@]}"; fi
need_python_tools
use_ccache
make_scratch_folder

nvcc=$(choose_nvcc)
[[ -n $nvcc || $* == *MEGA_CUDA=OFF* ]] ||
  die "the packages hold the kernels, and there is no CUDA toolkit; give -DMEGA_CUDA=OFF to do without"
rm -rf build-deb build-wheel  # They would keep the last call's options.
mkdir -p dist

build build-deb all -DMEGA_TESTS=OFF "$@"
quietly cpack --config build-deb/CPackConfig.cmake -B "$work/deb"

say "building the wheel"
CMAKE_ARGS="-DMEGA_NVCC=$nvcc $*" quietly pip wheel --no-deps --no-build-isolation \
  --config-settings build-dir=build-wheel --wheel-dir "$work/plain" .
# auditwheel copies in the shared libraries that a Linux system may lack. Their licences go along.
quietly auditwheel repair --wheel-dir "$work/repaired" "$work"/plain/*.whl
quietly wheel unpack --dest "$work/open" "$work"/repaired/*.whl
licences=$(echo "$work"/open/*/*.dist-info)/licenses
mkdir -p "$licences"
for library in "$work"/open/*/*.libs/*; do
  name=$(basename "$library" | sed -E 's/-[0-9a-f]{8}\././')
  package=$(dpkg -S "*/$name" | cut -d: -f1 | sort -u) || true
  cp "/usr/share/doc/$package/copyright" "$licences/$package" ||
    say "found no licence for $name; add it before you pass the wheel on"
done
quietly wheel pack --dest-dir "$work" "$work"/open/*

mv "$work"/deb/*.deb "$work"/*.whl dist/
ls dist/*
