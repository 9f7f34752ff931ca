# The static libraries that tools/packaging/libraries installs, from the unpacked packages in SOURCES.
# Most are plain C that needs no configuring. Their own build systems differ, and would also build
# programs and encoders that the tool does not use.
cmake_minimum_required(VERSION 3.21)
project(gifsnug_archives C)
include(ExternalProject)

set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Fused multiply-adds round differently, and Little CMS must give the same colours everywhere.
set(CMAKE_C_FLAGS "-O2 -DNDEBUG -ffp-contract=off -ffunction-sections -w")
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  string(APPEND CMAKE_C_FLAGS " -fstack-protector-strong")
elseif(APPLE)
  # These versions of zlib and libpng take TARGET_OS_MAC to mean the Mac OS of the 1990s.
  string(APPEND CMAKE_C_FLAGS " -fno-define-target-os-macros")
endif()

# Adds and installs the library `name` from the folder `package`. FILES are patterns, of which those
# that match the regular expression EXCEPT are left out. HEADERS are installed.
function(add_archive name package)
  cmake_parse_arguments(ARG "" "EXCEPT" "FILES;HEADERS;DEFINE" ${ARGN})
  set(folder ${SOURCES}/${package})
  list(TRANSFORM ARG_FILES PREPEND ${folder}/)
  list(TRANSFORM ARG_HEADERS PREPEND ${folder}/)
  file(GLOB files ${ARG_FILES})
  if(ARG_EXCEPT)
    list(FILTER files EXCLUDE REGEX "/(${ARG_EXCEPT})[^/]*$")
  endif()
  add_library(${name} STATIC ${files})
  target_include_directories(${name} PUBLIC ${folder} ${folder}/include ${PROJECT_BINARY_DIR})
  target_compile_definitions(${name} PRIVATE ${ARG_DEFINE})
  install(TARGETS ${name} DESTINATION lib)
  install(FILES ${ARG_HEADERS} DESTINATION include)
endfunction()

add_archive(z zlib FILES *.c EXCEPT gz HEADERS zlib.h zconf.h)

add_archive(deflate libdeflate FILES lib/*.c lib/*/*.c HEADERS libdeflate.h)

configure_file(${SOURCES}/libpng1.6/scripts/pnglibconf.h.prebuilt pnglibconf.h COPYONLY)
add_archive(png libpng1.6 FILES png*.c arm/*.c intel/*.c EXCEPT pngtest HEADERS png.h pngconf.h
            DEFINE PNG_INTEL_SSE)
target_link_libraries(png PRIVATE z)

# Only src/: the plug-ins beside it are under the GPL.
add_archive(lcms2 lcms2 FILES src/*.c HEADERS include/lcms2.h
            DEFINE $<$<NOT:$<PLATFORM_ID:Windows>>:HAVE_GMTIME_R=1>)

add_archive(webp libwebp FILES src/dec/*.c src/dsp/*.c src/utils/*.c
            EXCEPT "enc|lossless_enc|cost|ssim|[^/]*_(mips|msa)")
install(FILES ${SOURCES}/libwebp/src/webp/decode.h ${SOURCES}/libwebp/src/webp/types.h
        DESTINATION include/webp)

set(INCFILE "#include <inttypes.h>")
set(SAUCHAR_TYPE uint8_t)
set(SAINT32_TYPE int32_t)
set(SAINDEX_TYPE int32_t)
set(SAINT_PRId PRId32)
set(SAINDEX_PRId PRId32)
configure_file(${SOURCES}/libdivsufsort/include/divsufsort.h.cmake divsufsort.h @ONLY)
add_archive(divsufsort libdivsufsort FILES lib/*.c
            DEFINE HAVE_STDLIB_H=1 HAVE_STRING_H=1 HAVE_INTTYPES_H=1 INLINE=inline
                   PROJECT_VERSION_FULL="")

# Only its own build knows which vector code suits a platform.
set(jpeg ${SOURCES}/libjpeg-turbo)
ExternalProject_Add(jpeg SOURCE_DIR ${jpeg} BINARY_DIR jpeg
  CMAKE_ARGS -DCMAKE_TOOLCHAIN_FILE=${CMAKE_TOOLCHAIN_FILE} -DCMAKE_C_FLAGS=${CMAKE_C_FLAGS}
             -DCMAKE_BUILD_TYPE=None -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DENABLE_SHARED=OFF
             -DWITH_TURBOJPEG=OFF -DREQUIRE_SIMD=ON -DCMAKE_INSTALL_PREFIX=${CMAKE_INSTALL_PREFIX}
  BUILD_COMMAND ${CMAKE_COMMAND} --build . --target jpeg-static
  INSTALL_COMMAND "")
install(FILES ${PROJECT_BINARY_DIR}/jpeg/libjpeg.a DESTINATION lib)
install(FILES ${jpeg}/jpeglib.h ${jpeg}/jerror.h ${jpeg}/jmorecfg.h
              ${PROJECT_BINARY_DIR}/jpeg/jconfig.h ${PROJECT_BINARY_DIR}/pnglibconf.h
              ${PROJECT_BINARY_DIR}/divsufsort.h
        DESTINATION include)
