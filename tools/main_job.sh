#!/usr/bin/env bash
# Runs the README's two examples with a shipped program, in an empty folder outside the checkout.
#   tools/main_job.sh PROGRAM [ARGUMENT...]
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"
make_scratch_folder
cd "$work"
cp "$root/configs/run.json" .

expect 405d9ccd465b2ff0 "$@" -q --json --config run.json

hours=(--from "2027-01-04 08:00" --hours "Mon-Fri 08:00-16:00")
quietly "$@" template plant.xlsx
expect "342.30 (proven optimal)" "$@" solve -q plant.xlsx "${hours[@]}" --schedule plan.xlsx \
  --report plan.html
expect 342.30 "$@" verify plant.xlsx --solution plan.xlsx "${hours[@]}"
expect "Mixer 2" cat plan.html
