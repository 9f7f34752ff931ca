# shellcheck shell=bash
# Sourced, after tools/setup.sh, by the scripts that run another platform's programs.

# QEMU's default processor signs every return address, which is very slow to emulate.
# shellcheck disable=SC2034
qemu=(qemu-aarch64 -cpu cortex-a72)

# Readies `wine`. The caller ends it with stop_wine.
# shellcheck disable=SC2154 # tools/setup.sh sets root.
start_wine() {
  # Without Mono and Gecko, Wine does not offer to download them. The locale lets it name any file.
  export WINEPREFIX=$root/build-ci/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=' \
    LC_ALL=C.UTF-8
  unset DISPLAY
  mkdir -p "$WINEPREFIX"
  # One server for all runs, which would else each start their own. Its services must not hold a
  # test's pipes, or the test would seem to last as long as they do.
  wineserver --persistent=600 &>/dev/null
  wineboot &>"$WINEPREFIX/boot.log" </dev/null || { cat "$WINEPREFIX/boot.log" >&2 && return 1; }
}

stop_wine() { wineserver --kill || true; }
