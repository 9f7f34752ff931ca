# For arm64 macOS 11 and later, with the Zig 0.15 on PATH, which brings the system's C headers and
# its own libc++. Nothing here can run what it builds.
set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
find_program(GIFSNUG_ZIG zig REQUIRED)
set(CMAKE_C_COMPILER ${GIFSNUG_ZIG} cc --target=aarch64-macos.11.0)
set(CMAKE_CXX_COMPILER ${GIFSNUG_ZIG} c++ --target=aarch64-macos.11.0)
foreach(language C CXX)
  # Zig adds debugging information unless told otherwise, and GNU ar cannot index Mach-O files.
  set(CMAKE_${language}_FLAGS_INIT -g0)
  set(CMAKE_${language}_ARCHIVE_CREATE "\"${GIFSNUG_ZIG}\" ar qcs <TARGET> <OBJECTS>")
  set(CMAKE_${language}_ARCHIVE_FINISH "")
endforeach()
# CMake would run it on each archive that it installs.
set(CMAKE_RANLIB true CACHE FILEPATH "")

list(APPEND CMAKE_FIND_ROOT_PATH /nonexistent)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
