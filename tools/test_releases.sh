#!/usr/bin/env bash
# Checks that what was written against an earlier release works with this one, and gives the same
# answers: a C++ program, with and without building it again, and that release's own tests of the
# command line and of Python. It needs the git history.
set -euo pipefail
# shellcheck source=tools/setup.sh
source "$(dirname "$0")/setup.sh"

need_packages "${product_packages[@]}" "${test_packages[@]}" git
need_python_tools
build build mega "${python_options[@]}"
build build mega_gpu
build build _core
if [[ -e $root/build/libmega_mpi.so ]]; then build build mpi_without_threads; fi
make_scratch_folder

# These expect a message's words, or a cost with more decimals than cents in a summary.
reworded=(
  test_commands.py::test_a_spreadsheet_gives_a_schedule_in_its_own_units
  'test_due_dates.py::test_verify_names_what_is_wrong['{'C,2,20,24','D,2,20,'}
  'test_guides.py::test_a_guide[planner'
  'test_planners_files.py::test_the_right_cost_and_what_was_assumed[one_weight'
)
# These expect a refusal or a warning for a file that is now planned as it says.
now_honoured=(
  'test_due_dates.py::test_refusals[,,11,'
  'test_planners_files.py::test_warnings_come_even_with_quiet[machine_column'
)
left_out=("${reworded[@]}" "${now_honoured[@]}" test_toolkit.py test_gpu_report.py)

# check_release COMMIT [COMPILER FLAG...]
check_release() {
  local old=$work/$1
  say "programs written against $1"
  mkdir "$old"
  git -C "$root" archive "$1" | tar -x -C "$old"
  shift
  cd "$old"
  quietly cmake -B build -G Ninja -DMEGA_{CUDA,MPI,CLI,TESTS}=OFF \
    "-DCMAKE_CXX_FLAGS_RELEASE=-O0 -DHWY_COMPILE_ONLY_STATIC"
  quietly cmake --build build --target mega

  local compile=(g++ -std=c++20 -Wall -Werror "$@" "$root/tests/released/program.cpp" -lmega)
  "${compile[@]}" -Iinclude -Lbuild/src -o built_then
  "${compile[@]}" "-I$root/include" "-L$root/build/src" -o built_now
  LD_LIBRARY_PATH=build/src ./built_then >answers
  for program in built_then built_now; do
    LD_LIBRARY_PATH=$root/build/src "./$program" | diff answers - >&2 || die "$program gives other answers"
  done

  MEGA_BUILD_DIR=$root/build /usr/bin/python3 -B -m pytest -q tests/cli \
    "${left_out[@]/#/--deselect=tests/cli/}"
  PYTHONPATH=$root/build/python python -B -m pytest -q tests/python --ignore tests/python/test_device_arrays.py
}

check_release a7a9455 -DONLY_1_0
check_release f7c7064
say "programs written against 1.0.0 and 1.1.0 give the same answers"
