# shellcheck shell=bash disable=SC2034  # The lists of packages are for the scripts that source it.
# Sourced by the other scripts: installs Debian packages that are missing, and builds.
# Everything that it says goes to standard error, so that the program's own output stays clean.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Where a user without root or sudo gets the packages unpacked.
own_prefix=$root/.deps/root

# shellcheck source=tools/cuda_toolkit.sh
source "$root/tools/cuda_toolkit.sh"

product_libraries=(libfmt-dev libhwy-dev libtbb-dev librandom123-dev libxxhash-dev
  nlohmann-json3-dev libcli11-dev libzip-dev libpugixml-dev libxlsxwriter-dev)
product_packages=(g++ make cmake ninja-build "${product_libraries[@]}")
test_packages=(libgtest-dev libgmock-dev libbenchmark-dev python3-pytest python3-openpyxl
  python3-xlsxwriter procps)
mpi_packages=(libopenmpi-dev openmpi-bin libmpich-dev mpich pkgconf)

say() { echo "mega_gpu set-up: $*" >&2; }

die() {
  say "$*"
  exit 3
}

# Shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || {
    echo "$output" >&2
    return 1
  }
}

step() {
  say "== $* (at $SECONDS s)"
  "$@"
}

# expect TEXT COMMAND... fails unless the command succeeds and prints that text.
expect() {
  local wanted=$1 output
  shift
  output=$("$@" 2>&1) || die "$* failed: $output"
  [[ $output == *"$wanted"* ]] || die "$* printed no '$wanted' but: $output"
}

# It sets `work` to a new folder, which is removed when the script ends.
make_scratch_folder() {
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
}

is_installed() {
  [[ $(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null) == installed* ]] ||
    [[ -e $own_prefix/.unpacked/$1 ]]
}

may_install() { [[ $EUID == 0 ]] || sudo -n true 2>/dev/null; }

use_own_prefix() {
  [[ -d $own_prefix/usr && ${CMAKE_PREFIX_PATH:-} != "$own_prefix"* ]] || return 0
  local libraries
  libraries=$own_prefix/usr/lib/$(uname -m)-linux-gnu
  export CMAKE_PREFIX_PATH=$own_prefix/usr${CMAKE_PREFIX_PATH:+:$CMAKE_PREFIX_PATH}
  export PATH=$own_prefix/usr/bin:$PATH
  export LD_LIBRARY_PATH=$libraries:${libraries/\/usr\/lib\//\/lib\/}${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
  export PYTHONPATH=$own_prefix/usr/lib/python3/dist-packages${PYTHONPATH:+:$PYTHONPATH}
}

install_for_everyone() {
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  [[ $EUID == 0 ]] || apt=(sudo "${apt[@]}")
  quietly "${apt[@]}" update || say "some package lists could not be updated"
  quietly "${apt[@]}" install -y --no-install-recommends "$@"
}

# unpack_packages FOLDER APT_ARGUMENT... unpacks packages, and those that they need, without root.
unpack_packages() {
  local folder=$1 state=$1.apt archive
  shift
  mkdir -p "$state/lists/partial" "$state/cache/archives/partial" "$folder"
  local apt=(apt-get -qq -o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state/cache"
    -o Debug::NoLocking=true)
  while [[ $1 == -o* ]]; do
    apt+=("$1")
    shift
  done
  quietly "${apt[@]}" update || say "some package lists could not be updated"
  quietly "${apt[@]}" install -y --download-only --no-install-recommends "$@" || return
  for archive in "$state"/cache/archives/*.deb; do dpkg -x "$archive" "$folder"; done
  rm -f "$state"/cache/archives/*.deb
}

unpack_for_this_user() {
  unpack_packages "$own_prefix" "$@" || return
  mkdir -p "$own_prefix/.unpacked"
  # A development package links to its library, which the system may hold already.
  local link target package
  while IFS= read -r -d '' link; do
    target=$(readlink -m "$link")
    target=${target#"$own_prefix"}
    if [[ -e $target ]]; then ln -sf "$target" "$link"; fi
  done < <(find "$own_prefix/usr/lib" -xtype l -print0)
  for package in "$@"; do touch "$own_prefix/.unpacked/$package"; done
}

need_packages() {
  local missing=() package
  if ! command -v apt-get >/dev/null; then
    say "this is not Debian or Ubuntu, so nothing is installed; the build needs: $*"
    return
  fi
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  if ((${#missing[@]} > 0)) && may_install; then
    say "installing ${missing[*]}"
    install_for_everyone "${missing[@]}" || die "apt-get could not install ${missing[*]}"
  elif ((${#missing[@]} > 0)); then
    # A compiler does not work from another prefix.
    command -v g++ >/dev/null || die "there is no compiler; run: sudo apt-get install ${missing[*]}"
    say "without root, unpacking ${missing[*]} into .deps/"
    unpack_for_this_user "${missing[@]}" || die "apt-get could not download ${missing[*]}"
  fi
  use_own_prefix
}

# With ccache, the packages are made of the objects that the tests have compiled already.
use_ccache() {
  command -v ccache >/dev/null || return 0
  export CMAKE_CXX_COMPILER_LAUNCHER=ccache CMAKE_CUDA_COMPILER_LAUNCHER=ccache
  export CXX=${CXX:-c++}  # pip would call the same compiler by another name.
  export CCACHE_DIR=${CCACHE_DIR:-$root/.deps/ccache} CCACHE_BASEDIR=/ CCACHE_NOHASHDIR=1
}

# with_progress COMMAND... runs a build. A terminal gets one line that is kept up to date, and a log
# a line now and then. The command's own output is shown only if it fails.
with_progress() {
  local output='' line partial='' step='starting' began=$SECONDS said=$SECONDS status
  while true; do
    status=0
    IFS= read -r -t 1 line || status=$?
    partial+=$line
    if ((status == 0)); then
      # Ninja's steps begin with [3/20], and Make's with [ 15%].
      if [[ $partial =~ ^\[\ *([0-9]+)/([0-9]+)\] ]]; then
        step="${BASH_REMATCH[1]} of ${BASH_REMATCH[2]} steps done"
      elif [[ $partial =~ ^\[\ *([0-9]+%)\] ]]; then
        step="${BASH_REMATCH[1]} done"
      fi
      output+=$partial$'\n' partial=''
    elif ((status <= 128)); then # The end, and not a second's silence.
      break
    fi
    if [[ -t 2 ]]; then
      ((SECONDS - began < 2)) ||
        printf '\r\033[Kmega_gpu set-up: building, %s, %d s' "$step" $((SECONDS - began)) >&2
    elif ((SECONDS - said >= ${MEGA_PROGRESS_SECONDS:-20})); then
      said=$SECONDS
      say "building, $step, $((SECONDS - began)) s"
    fi
  done < <("$@" 2>&1)
  wait $! && status=0 || status=$?
  if [[ -t 2 ]]; then printf '\r\033[K' >&2; fi
  ((status == 0)) || printf '%s\n' "$output$partial" >&2
  return "$status"
}

# build FOLDER TARGET [CMAKE OPTION...]. Runs that start together take turns.
build() {
  local folder=$root/$1 target=$2
  shift 2
  mkdir -p "$folder"
  (
    flock 9
    # A folder keeps its toolkit. One without looks again each time: a driver may have come since.
    if [[ ! -d $folder/kernels && "$* $(cat "$folder/CMakeCache.txt" 2>/dev/null)" != *MEGA_CUDA?(:BOOL)=OFF* ]]; then
      nvcc=$(choose_nvcc)
      if [[ -n $nvcc || ! -e $folder/cmake_install.cmake ]]; then set -- "-DMEGA_NVCC=$nvcc" "$@"; fi
    fi
    if [[ ! -e $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then set -- -G Ninja "$@"; fi
    if [[ ! -e $folder/cmake_install.cmake || $target == all || $# -gt 0 ]]; then
      say "building in ${folder#"$root"/}/, which takes a few minutes the first time"
      quietly cmake -S "$root" -B "$folder" "$@" || exit 3
    fi
    [[ -d $folder/kernels ]] || say "without the CUDA toolkit (12 or later): CPU back ends only"
    with_progress cmake --build "$folder" --target "$target" --parallel "$(nproc)" || exit 3
  ) 9>"$folder/.lock"
}

# Python tools from PyPI, in .deps/venv. It sets python_options, with which CMake builds the module.
need_python_tools() {
  local venv=$root/.deps/venv list=$root/tools/requirements.txt
  need_packages python3-venv python3-dev
  if ! cmp -s "$list" "$venv/requirements.txt"; then
    say "installing the tools of tools/requirements.txt into .deps/venv"
    /usr/bin/python3 -m venv "$venv"
    quietly "$venv/bin/pip" install -r "$list"
    cp "$list" "$venv/"
  fi
  export PATH=$venv/bin:$PATH
  python_options=(-DMEGA_PYTHON=ON "-DPython_EXECUTABLE=$venv/bin/python"
    "-Dnanobind_DIR=$(python -m nanobind --cmake_dir)")
}
