#!/usr/bin/env bash
# Installs what is missing, builds build/mega_gpu and runs it with these arguments.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

need_packages "${product_packages[@]}"
build build mega_gpu
exec "$root/build/mega_gpu" "$@"
