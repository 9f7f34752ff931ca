# shellcheck shell=bash
# Sourced by the scripts that build the tool for one of the platforms of a release.

# shellcheck source=tools/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../setup.sh"

platforms=(linux-x86_64 linux-arm64 windows-x86_64 macos-arm64)

# Usage: use_platform PLATFORM
# Installs the platform's compiler, and sets platform_options to the CMake options that choose it.
# shellcheck disable=SC2034
use_platform() {
  if [[ $(uname -m) != x86_64 || ! -e /etc/debian_version ]]; then
    say "releases are built on x86-64 Debian"
    exit 1
  fi
  # nasm assembles libjpeg-turbo's vector code.
  install_missing "${tool_packages[@]}" "${cache_packages[@]}" dpkg-dev nasm
  share_objects
  local toolchains=$root/cmake/toolchains zig
  case $1 in
    linux-x86_64) platform_options=() ;;
    linux-arm64)
      install_missing "${arm64_packages[@]}"
      platform_options=(--toolchain "$toolchains/arm64-linux.cmake")
      ;;
    windows-x86_64)
      install_missing "${windows_packages[@]}"
      platform_options=(--toolchain "$toolchains/windows.cmake")
      ;;
    macos-arm64)
      zig=$(conda_environment zig zig=0.15)
      PATH+=:$zig/bin
      # Zig has a cache of its own.
      unset CMAKE_CXX_COMPILER_LAUNCHER
      platform_options=(--toolchain "$toolchains/macos.cmake")
      ;;
    *) say "the platforms are: ${platforms[*]}" && exit 2 ;;
  esac
}

# Starts a section of a file of licences.
heading() { printf '\n\n======== %s ========\n\n' "$1"; }

# Usage: build_static PLATFORM TARGET [CMAKE_OPTION...]. It sets build_dir and libraries.
# The release and the platform's tests share this folder, so that each platform is compiled once.
build_static() {
  libraries=$("$root/tools/packaging/libraries" "$1")
  use_platform "$1"
  local search=CMAKE_FIND_ROOT_PATH linking
  case $1 in
    # As a position-independent program, it still gets random addresses.
    linux-*) linking='-static-pie -Wl,--gc-sections,--fatal-warnings' ;;
    windows-*) linking='-static -Wl,--gc-sections' ;;
    # macOS allows no static copy of its C library.
    macos-*) linking=-Wl,-dead_strip ;;
  esac
  if [[ $1 == linux-x86_64 ]]; then search=CMAKE_PREFIX_PATH; fi
  build_dir=$root/build-ci/$1
  # The linker strips the programs, since a later change would break the signature that macOS needs.
  build "$2" "${platform_options[@]}" "${release_options[@]}" -DGIFSNUG_HIGHWAY_HEADERS_ONLY=ON \
    "-D$search=$libraries" -DCMAKE_EXE_LINKER_FLAGS="-s $linking" "${@:3}"
}
