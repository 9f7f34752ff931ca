# shellcheck shell=bash
# Sourced by the scripts that set a machine up and build. It prints only to standard error, and
# leaves standard input unread. This file, tools/run and tools/test must work in macOS's bash 3.2.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=${GIFSNUG_BUILD_DIR:-$root/build-auto}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# shellcheck disable=SC2034
{
  tool_packages=(g++ make cmake libhwy-dev libpng-dev zlib1g-dev libdeflate-dev libstb-dev
    liblcms2-dev libjpeg-dev libwebp-dev libdivsufsort-dev libcli11-dev nlohmann-json3-dev)
  test_packages=(doctest-dev libgif-dev python3 python3-pil python3-numpy ffmpeg imagemagick)
  cache_packages=(ccache ninja-build)
  arm64_packages=(g++-aarch64-linux-gnu qemu-user)
  windows_packages=(g++-mingw-w64-x86-64-posix wine wine64)
  # Debian's packages are for its own Python, which need not be the first on PATH.
  python=/usr/bin/python3
  [[ -e /etc/debian_version ]] || python=python3
}

say() { echo "gifsnug: $*" >&2; }

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" </dev/null 2>&1) && return
  echo "$output" >&2
  say "failed: $*"
  return 1
}

# Installs those of the named Debian packages that are missing. Elsewhere, CMake says what is.
install_missing() {
  command -v apt-get >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Abbrev}' "$package" 2>/dev/null) == *[ih]i* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "packages are missing, and so is sudo; as root, run: apt-get install ${missing[*]}"
      return 1
    fi
    as_root=(sudo)
  fi
  say "installing missing packages: ${missing[*]}"
  # One broken source fails the update, though the others may well have the packages.
  quietly "${as_root[@]}" apt-get update || true
  # It waits for another install, such as the one that .ci/run starts in the background.
  quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -o DPkg::Lock::Timeout=900 install -y --no-install-recommends "${missing[@]}"
}

# Usage: conda_environment NAME PACKAGE...
# Prints the folder of an environment with these packages from conda-forge, which it makes once.
# It needs micromamba, so it is for CI and tools/package, and not for tools/run or tools/test.
conda_environment() {
  local folder=${XDG_CACHE_HOME:-$HOME/.cache}/gifsnug/$1
  shift
  if [[ $(cat "$folder/packages.txt" 2>/dev/null) != "$*" ]]; then
    command -v micromamba >/dev/null || { say "install micromamba, to get: $*" && return 1; }
    say "installing from conda-forge: $*"
    rm -rf "$folder"
    quietly micromamba create --yes --prefix "$folder" --override-channels --channel conda-forge \
      "$@" || return
    echo "$*" >"$folder/packages.txt"
  fi
  echo "$folder"
}

# Lets the build folders under build-ci/ reuse each other's objects, where their flags are the same.
# Ninja runs every compiler in the top folder, so relative paths agree. It needs cache_packages.
share_objects() {
  export CMAKE_CXX_COMPILER_LAUNCHER=ccache CMAKE_GENERATOR=Ninja CCACHE_BASEDIR=$root
  # A miss then costs no extra run of the preprocessor.
  export CCACHE_DEPEND=1
}

# Builds that have these options in common share their objects.
# shellcheck disable=SC2034
release_options=(-DGIFSNUG_WERROR=ON)

# Usage: build TARGET [CMAKE_OPTION...]
# It takes a lock, since both ends of a pipeline may be tools/run.
build() (
  target=$1
  shift
  command -v cmake >/dev/null || { say "install CMake and a C++20 compiler" && exit 1; }
  mkdir -p "$build_dir"
  exec 9>"$build_dir/lock"
  if command -v flock >/dev/null; then flock 9; fi
  [[ -e $build_dir/CMakeCache.txt ]] || say "building in $build_dir, which takes a few minutes"
  if (($# > 0)) || [[ ! -e $build_dir/cmake_install.cmake ]]; then
    quietly cmake -S "$root" -B "$build_dir" "$@" || exit
  fi
  quietly cmake --build "$build_dir" --target "$target" --parallel "$jobs"
)
