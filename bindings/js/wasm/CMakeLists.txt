# The core library and its C API as one WebAssembly module, without emscripten's JavaScript.
cmake_minimum_required(VERSION 3.21)
project(gifsnug_wasm LANGUAGES C CXX)

# Every engine with SIMD and exceptions has the others. They spare a range check at each conversion
# from float, and a loop for each copy.
add_compile_options(-msimd128 -fwasm-exceptions -mnontrapping-fptoint -msign-ext -mbulk-memory)
# Not -O3, whose unrolling and inlining make the download larger.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

set(GIFSNUG_HIGHWAY_HEADERS_ONLY ON)
# The precompiled header below saves the same time.
set(GIFSNUG_UNITY_BUILD OFF)
# The module has one thread, so there is no thread library to look for.
set(CMAKE_DISABLE_FIND_PACKAGE_Threads ON)
add_library(Threads::Threads INTERFACE IMPORTED)
add_subdirectory(../../.. core EXCLUDE_FROM_ALL)
set_target_properties(gifsnug PROPERTIES POSITION_INDEPENDENT_CODE OFF)
target_precompile_headers(gifsnug PRIVATE standard_library.hpp)
# Without the header's date in it, ccache can serve another checkout.
target_compile_options(gifsnug PRIVATE "SHELL:-Xclang -fno-pch-timestamp")

set(exports malloc free)
foreach(name new free set open_memory next info metadata message)
  list(APPEND exports gifsnug_decoder_${name})
endforeach()
foreach(name new free set set_palette add_metadata open_to_host add add_indexed finish optimize
             report note message)
  list(APPEND exports gifsnug_encoder_${name})
endforeach()
list(TRANSFORM exports PREPEND _)
list(JOIN exports , exports)

add_executable(module callbacks.c)
target_link_libraries(module PRIVATE gifsnug)
set_target_properties(module PROPERTIES OUTPUT_NAME gifsnug SUFFIX .wasm)
target_link_options(module PRIVATE -fwasm-exceptions --no-entry -sEXPORTED_FUNCTIONS=${exports}
  -sWASM_BIGINT -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -sTOTAL_STACK=1MB -sINITIAL_MEMORY=4MB
  # Emscripten takes the imports of callbacks.c for undefined.
  -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0)
